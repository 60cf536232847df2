//! The work on one member that any thread can do, and the words for how it went.

use std::sync::atomic::{AtomicBool, Ordering};

use ipg_grammars::zip::Method;
use ipg_grammars::zip_content::{ContentError, Member};
use ipg_tools::input::describe;

use super::answers::Password;
use super::attributes::Attributes;
use super::check::{self, Fault};
use super::progress::Progress;
use super::transcript::{Audience, Kind, Outcome};
use super::write::{self, Existing};
use crate::console::{Column, Shown, text};
use crate::options::Options;
use crate::status::Status;

/// What all jobs of an archive share.
pub struct Context<'a> {
    pub options: &'a Options,
    pub threads: usize,
    pub progress: Progress,
    /// Set when a write fails. The disk is probably full, so no further member is begun.
    pub halted: AtomicBool,
}

impl Context<'_> {
    pub fn is_halted(&self) -> bool {
        self.halted.load(Ordering::Relaxed)
    }
}

pub struct Job<'a> {
    /// The path of the file, or else the member's name.
    pub name: Vec<u8>,
    pub content: Member<'a>,
    pub password: Option<Password>,
    pub size_may_wrap: bool,
    pub converts_text: bool,
    pub target: Target,
}

pub enum Target {
    /// A test. `overrun` is the size of an extra field that does not fit, and the room it has.
    Nowhere {
        overrun: Option<(u16, u16)>,
    },
    Stdout,
    File {
        attributes: Attributes,
        existing: Existing,
    },
}

impl Job<'_> {
    pub fn run(self, context: &Context, audience: &mut dyn Audience) -> Outcome {
        let result = match &self.target {
            Target::File { attributes, existing } => {
                return write::file(&self, attributes, existing, context, audience);
            }
            Target::Stdout => {
                self.announce(context, audience);
                check::deliver(&self, context, &mut |bytes| {
                    audience.tell(Kind::Data, bytes);
                    Ok(())
                })
            }
            Target::Nowhere { overrun } => {
                self.announce(context, audience);
                let overrun =
                    overrun.map(|(size, available)| Fault::ExtraField { size, available });
                check::deliver(&self, context, &mut |_| Ok(())).and(overrun.map_or(Ok(()), Err))
            }
        };
        self.conclude(result, context, audience).into()
    }

    fn method(&self) -> Method {
        Method(self.content.aes.map_or(self.content.method, |aes| aes.method))
    }

    /// Starts the member's line.
    pub fn announce(&self, context: &Context, audience: &mut dyn Audience) {
        let options = context.options;
        if options.quiet > 0 {
            return;
        }
        let is_link = matches!(&self.target, Target::File { attributes, .. } if attributes.is_link);
        let verb = match self.method() {
            _ if options.test => "    testing: ",
            Method::STORED if is_link => "    linking: ",
            Method::DEFLATE | Method::DEFLATE64 => "  inflating: ",
            Method::SHRINK => "unshrinking: ",
            Method::IMPLODE => "  exploding: ",
            Method::BZIP2 => " bunzipping: ",
            _ => " extracting: ",
        };
        let conversion = match self.method() {
            _ if options.text != 1 || options.test => "",
            Method::STORED if is_link => "",
            Method::STORED if self.content.size == 0 => "[empty] ",
            _ if self.converts_text => "[text]  ",
            _ => "[binary]",
        };
        let end = if options.to_stdout { "\n" } else { "" };
        audience.tell(Kind::Message, &text!(verb, Column(&self.name), "  ", conversion, end));
    }

    /// Ends the member's line.
    pub fn conclude(
        &self,
        result: Result<(), Fault>,
        context: &Context,
        audience: &mut dyn Audience,
    ) -> Status {
        let (name, is_quiet) = (&self.name[..], context.options.quiet > 0);
        let Err(fault) = result else {
            if !is_quiet {
                audience.tell(Kind::Message, if context.options.test { b" OK\n" } else { b"\n" });
            }
            return Status::Success;
        };
        let on_its_line = |problem: String| match is_quiet {
            true => text!(Column(name), " ", problem),
            false => problem.into_bytes(),
        };
        let below = |problem: &str| match is_quiet {
            true => text!("  error:  ", problem, " ", Shown(name), "\n"),
            false => text!("\n  error:  ", problem, "\n"),
        };
        let message = match &fault {
            Fault::Checksum(found) => {
                let is_weak = self.content.is_encrypted() && self.content.aes.is_none();
                let hint = if is_weak { "   (may instead be incorrect password)\n" } else { "" };
                let expected = self.content.crc32;
                on_its_line(format!(" bad CRC {found:08x}  (should be {expected:08x})\n{hint}"))
            }
            Fault::ExtraField { size, available } => on_its_line(format!(
                "bad extra-field entry:\n      EF block length ({size} bytes) exceeds remaining \
                 EF data ({available} bytes)\n"
            )),
            Fault::Overgrown => below("more data than the declared size"),
            Fault::Content(error) => below(&self.explain(*error)),
            Fault::Write(error) => {
                context.halted.store(true, Ordering::Relaxed);
                let start = if is_quiet { "" } else { "\n" };
                text!(start, Shown(name), ":  write error (", describe(error), ")\n")
            }
        };
        audience.tell(Kind::Complaint, &message);
        if let Fault::Write(_) = fault { Status::CannotWrite } else { Status::Error }
    }

    fn explain(&self, error: ContentError) -> String {
        let verb = match (error, self.method()) {
            (ContentError::Corrupt(_), Method::DEFLATE | Method::DEFLATE64) => "inflate",
            (ContentError::Corrupt(_), Method::SHRINK) => "unshrink",
            (ContentError::Corrupt(_), Method::IMPLODE) => "explode",
            _ => return error.to_string(),
        };
        format!("invalid compressed data to {verb}")
    }
}
