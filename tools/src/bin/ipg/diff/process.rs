//! One run of a peer: its facts lines as they come, and how it ended.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use ipg_tools::unix::confined::Leash;

/// A longer line is cut, and so is no facts line.
const LONGEST_LINE: u64 = 256 << 20;

/// How much of the end of a peer's standard error is kept.
const ERRORS_KEPT: usize = 16 << 10;

/// How a run ended.
pub struct Ending {
    /// `None` if it was stopped for taking too long.
    pub status: Option<ExitStatus>,
    /// The end of its standard error.
    pub errors: String,
}

enum Event {
    Line(Vec<u8>),
    Errors(Vec<u8>),
    Exit(io::Result<ExitStatus>),
}

/// Hands each line of output to `is_answer`. The peer has `timeout` for each answer, so other
/// output buys it no time.
pub fn watch(
    (mut child, leash): (Child, Leash),
    timeout: Duration,
    mut is_answer: impl FnMut(&[u8]) -> bool,
) -> io::Result<Ending> {
    let (sender, events) = mpsc::sync_channel(1);
    let (stdout, stderr) = child.stdout.take().zip(child.stderr.take()).expect("piped output");
    let (for_lines, for_errors) = (sender.clone(), sender.clone());
    // Never joined: a process that has left the group may hold the pipes open.
    thread::Builder::new().spawn(move || send_lines(stdout, &for_lines))?;
    thread::Builder::new().spawn(move || for_errors.send(Event::Errors(tail(stderr))).is_ok())?;
    thread::Builder::new().spawn(move || sender.send(Event::Exit(child.wait())).is_ok())?;

    let mut leash = Some(leash);
    let mut ending = Ending { status: None, errors: String::new() };
    let mut waiting_since = Instant::now();
    while let Some(left) = timeout.checked_sub(waiting_since.elapsed())
        && let Ok(event) = events.recv_timeout(left)
    {
        match event {
            Event::Line(line) if is_answer(&line) => waiting_since = Instant::now(),
            Event::Line(_) => {}
            Event::Errors(text) => ending.errors = String::from_utf8_lossy(&text).into_owned(),
            Event::Exit(status) => {
                ending.status = Some(status?);
                // Children that it left behind would keep the pipes open.
                drop(leash.take());
            }
        }
    }
    Ok(ending)
}

fn send_lines(stream: impl Read, sender: &SyncSender<Event>) {
    let mut stream = BufReader::new(stream);
    loop {
        let mut line = Vec::new();
        let length = stream.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
        if length.unwrap_or(0) == 0 || sender.send(Event::Line(line)).is_err() {
            return;
        }
    }
}

fn tail(mut stream: impl Read) -> Vec<u8> {
    let mut kept = Vec::new();
    while stream.by_ref().take(ERRORS_KEPT as u64).read_to_end(&mut kept).unwrap_or(0) > 0 {
        kept.drain(..kept.len().saturating_sub(ERRORS_KEPT));
    }
    kept
}
