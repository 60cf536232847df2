//! A member's content on its way out: measured, checked, and converted if it is text.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::Duration;
use std::{io, iter, thread};

use ipg_core::{BlackboxError, Sink};
use ipg_grammars::zip_content::ContentError;

use super::job::{Context, Job, Target};

/// Content is checked and passed on in pieces that stay in the cache.
const PIECE: usize = 256 << 10;

/// A larger member is decompressed as a stream, beside a second thread that checks and writes.
const RELAY_SIZE: u64 = 16 << 20;

/// How many pieces may wait for that thread.
const RELAY_DEPTH: usize = 8;

/// The fastest decoders take longer than this to fill that many.
const RELAY_NAP: Duration = Duration::from_micros(300);

const END_OF_TEXT: u8 = 0x1a;

/// What can go wrong with a member.
pub enum Fault {
    Checksum(u32),
    Overgrown,
    Content(ContentError),
    Write(io::Error),
    ExtraField { size: u16, available: u16 },
}

type Destination<'a> = &'a mut (dyn FnMut(&[u8]) -> io::Result<()> + Send);

/// Passes the job's content to `destination`, never more than its declared size.
pub fn deliver(job: &Job, context: &Context, destination: Destination) -> Result<(), Fault> {
    let mut checker = Checker {
        job,
        context,
        destination,
        size: 0,
        checksum: crc32fast::Hasher::new(),
        lines: job.converts_text.then(LineEnds::default),
        fault: None,
    };
    let decode = |sink: &mut dyn Sink| job.content.write_to(job.password.as_deref(), sink);
    let is_worth_a_thread = context.threads > 1
        && job.content.size > RELAY_SIZE
        && job.content.method != 0
        && !matches!(job.target, Target::Nowhere { .. });
    let relayed = is_worth_a_thread.then(|| relay(&decode, &mut checker)).flatten();
    let decoded = relayed.unwrap_or_else(|| decode(&mut checker));
    if let Some(fault) = checker.fault {
        return Err(fault);
    }
    decoded.map_err(Fault::Content)?;
    if checker.size > job.content.size && checker.size as u32 != job.content.size as u32 {
        return Err(Fault::Overgrown);
    }
    // The second version of WinZip's AES has only its own authentication.
    let is_unchecked =
        job.password.is_some() && job.content.aes.is_some() && job.content.crc32 == 0;
    match checker.checksum.finalize() {
        found if found == job.content.crc32 || is_unchecked => Ok(()),
        found => Err(Fault::Checksum(found)),
    }
}

/// Runs `produce` here and `sink` on another thread. `None` means that there is no other thread.
fn relay<T>(produce: &dyn Fn(&mut dyn Sink) -> T, sink: &mut (dyn Sink + Send)) -> Option<T> {
    let (send_full, full) = mpsc::sync_channel::<Vec<u8>>(RELAY_DEPTH);
    let (send_empty, empty) = mpsc::channel();
    thread::scope(|scope| {
        let consume = move || {
            for piece in iter::from_fn(|| poll(&full)) {
                if sink.write(&piece).is_err() {
                    break;
                }
                // The producer may be done, and need no more.
                let _ = send_empty.send(piece);
            }
        };
        thread::Builder::new().spawn_scoped(scope, consume).ok()?;
        Some(produce(&mut move |bytes: &[u8]| {
            bytes.chunks(PIECE).try_for_each(|bytes| {
                let mut piece: Vec<u8> = empty.try_recv().unwrap_or_default();
                bytes.clone_into(&mut piece);
                send_full.send(piece).map_err(|_| BlackboxError::STOPPED)
            })
        }))
    })
}

/// Waits by sleeping, since waking this thread for each piece would take a tenth of the decoder's
/// time, and draw both onto one core.
fn poll<T>(receiver: &Receiver<T>) -> Option<T> {
    loop {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => thread::sleep(RELAY_NAP),
            received => return received.ok(),
        }
    }
}

struct Checker<'a> {
    job: &'a Job<'a>,
    context: &'a Context<'a>,
    destination: Destination<'a>,
    size: u64,
    checksum: crc32fast::Hasher,
    lines: Option<LineEnds>,
    fault: Option<Fault>,
}

impl Checker<'_> {
    fn take(&mut self, piece: &[u8]) -> Result<(), Fault> {
        let room =
            if self.job.size_may_wrap { u64::MAX } else { self.job.content.size - self.size };
        let kept = &piece[..room.min(piece.len() as u64) as usize];
        self.size += kept.len() as u64;
        self.checksum.update(kept);
        self.context.progress.advance(kept.len() as u64);
        let converted = self.lines.as_mut().map_or(kept, |lines| lines.convert(kept));
        if let Err(error) = (self.destination)(converted) {
            // If the archive has shrunk under a stored member, reading it again reports that.
            std::hint::black_box(crc32fast::hash(kept));
            return Err(Fault::Write(error));
        }
        if kept.len() < piece.len() { Err(Fault::Overgrown) } else { Ok(()) }
    }
}

impl Sink for Checker<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError> {
        bytes.chunks(PIECE).try_for_each(|piece| self.take(piece)).map_err(|fault| {
            self.fault = Some(fault);
            BlackboxError::STOPPED
        })
    }
}

/// Turns the line ends of DOS and the classic Mac OS into line feeds, and drops Ctrl-Z.
#[derive(Default)]
struct LineEnds {
    after_return: bool,
    converted: Vec<u8>,
}

impl LineEnds {
    fn convert(&mut self, text: &[u8]) -> &[u8] {
        self.converted.clear();
        for &byte in text {
            match byte {
                b'\r' => self.converted.push(b'\n'),
                b'\n' if self.after_return => {}
                END_OF_TEXT => {}
                _ => self.converted.push(byte),
            }
            self.after_return = byte == b'\r';
        }
        &self.converted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_may_span_two_pieces() {
        let mut lines = LineEnds::default();
        assert_eq!(lines.convert(b"a\rb\r"), b"a\nb\n");
        assert_eq!(lines.convert(b"\nc\n\x1a"), b"c\n");
    }
}
