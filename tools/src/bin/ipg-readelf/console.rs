//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::{Deref, DerefMut};
use std::process::ExitCode;

use ipg_tools::demangle::demangle;
use ipg_tools::output::Output;

use crate::PROGRAM;
use crate::text::{self, NameStyle};

/// What marks a name that was cut short.
const ELLIPSIS: &str = "[...]";

/// Buffered standard output, to which it dereferences, with messages kept in order beside it.
pub struct Console {
    output: Output,
    pub style: NameStyle,
    is_terminal: bool,
    failed: bool,
    demangled: Vec<u8>,
}

impl Console {
    pub fn new() -> Self {
        Self {
            output: Output::stdout(PROGRAM, 1),
            style: NameStyle::default(),
            is_terminal: io::stdout().is_terminal(),
            failed: false,
            demangled: Vec::new(),
        }
    }

    pub fn print(&mut self, text: &str) {
        self.output.str(text);
    }

    /// Writes to standard error, after all output so far.
    pub fn complain(&mut self, text: String) {
        self.output.flush();
        let mut stderr = io::stderr();
        let text = if stderr.is_terminal() { text::harmless_lines(&text) } else { text };
        // There is nowhere left to report that a report failed.
        let _ = stderr.write_all(text.as_bytes());
    }

    /// Scripts match these messages, so they keep readelf's name.
    #[cold]
    pub fn warn(&mut self, message: impl Display) {
        self.complain(format!("readelf: Warning: {message}\n"));
    }

    /// An error that, as most of readelf's, leaves the exit status alone.
    #[cold]
    pub fn error(&mut self, message: impl Display) {
        self.complain(format!("readelf: Error: {message}\n"));
    }

    /// An error that makes the exit status 1.
    pub fn fatal(&mut self, message: impl Display) {
        self.error(message);
        self.fail();
    }

    /// Says that `size` bytes of `what` are not in the file.
    pub fn past_end(&mut self, size: u64, what: &str) {
        self.error(format_args!("Reading {size} bytes extends past end of file for {what}"));
    }

    /// Makes the exit status 1.
    pub fn fail(&mut self) {
        self.failed = true;
    }

    pub fn exit_code(self) -> ExitCode {
        ExitCode::from(u8::from(self.failed))
    }

    /// Bytes of the file, unchanged unless they could drive a terminal.
    #[inline]
    pub fn text(&mut self, bytes: &[u8]) -> &mut Self {
        if self.is_terminal {
            self.output.str(&text::harmless(bytes));
        } else {
            self.output.bytes(bytes);
        }
        self
    }

    /// A symbol's name, demangled if asked, and unless output is wide cut to `width` columns.
    /// Returns the columns used.
    #[inline]
    pub fn name(&mut self, name: &[u8], width: usize) -> usize {
        if width == 0 {
            return 0;
        }
        // The stored name decides this, even if the demangled one is shown.
        let marked = !self.style.wide && !self.style.silent_truncation && name.len() > width;
        let room = match marked {
            _ if self.style.wide => usize::MAX,
            true => width.saturating_sub(ELLIPSIS.len()),
            false => width,
        };
        let mut name = name;
        if let Some(options) = self.style.demangle {
            self.demangled.clear();
            if demangle(name, options, &mut self.demangled) {
                name = &self.demangled;
            }
        }
        let columns = text::write_name(&mut self.output, name, room, &self.style, self.is_terminal);
        if marked {
            self.output.str(ELLIPSIS);
            return columns + ELLIPSIS.len();
        }
        columns
    }

    /// The same, followed by spaces up to `width` columns.
    pub fn padded_name(&mut self, name: &[u8], width: usize) {
        let columns = self.name(name, width);
        self.output.spaces(width.saturating_sub(columns));
    }
}

impl Deref for Console {
    type Target = Output;

    #[inline]
    fn deref(&self) -> &Output {
        &self.output
    }
}

impl DerefMut for Console {
    #[inline]
    fn deref_mut(&mut self) -> &mut Output {
        &mut self.output
    }
}
