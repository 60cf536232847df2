//! Exit statuses, with the numbers that scripts know from UnZip.

use std::process::ExitCode;

/// How a piece of work ended. Of several statuses the greatest is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    Warning = 1,
    Error = 2,
    BadArchive = 3,
    NoMemory = 4,
    NoTerminal = 5,
    NoArchive = 9,
    Usage = 10,
    NoMatch = 11,
    Overlap = 12,
    CannotWrite = 50,
    CutOff = 51,
    Interrupted = 80,
    Unsupported = 81,
    WrongPassword = 82,
}

impl Status {
    /// Keeps the worse of the two.
    pub fn raise(&mut self, other: Self) {
        *self = other.max(*self);
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
