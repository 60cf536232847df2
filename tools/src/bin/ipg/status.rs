//! The exit status, and the messages that go with one.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use crate::escape::printable;

pub const HELP: &str = "Exit status: 0 yes; 1 no (an input is rejected, a grammar is refused, parsers \
disagree); 2 no answer (usage, I/O, a limit, a bad grammar outside `check`).";

/// Of several, the greatest is the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    Unanswered = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

impl Status {
    /// Says on standard error what is wrong with a file.
    pub fn because(self, path: &Path, problem: impl Display) -> Self {
        complain(format_args!("{}: {problem}", path.display()));
        self
    }
}

/// Says something on standard error.
pub fn complain(problem: impl Display) {
    // There is nowhere to report that this fails.
    let _ = writeln!(std::io::stderr(), "ipg: {}", printable(problem));
}
