use std::fmt;

use ipg_core::{BlackboxError, Error};

/// Why a [`Document`](super::Document) could not be read. A `u64` is the number of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DocumentError {
    /// The header, a cross-reference table or a trailer does not parse.
    File(Error),
    /// An object does not parse. Inside a decoded stream, the offset counts from its start.
    Object(u64, Error),
    /// A stream could not be decoded.
    Filter(u64, BlackboxError),
    /// An object parses, but is not what the file needs in its place. The text says why.
    Invalid(u64, &'static str),
    /// A stream that is needed is encrypted.
    Encrypted(u64),
    /// The trailer leads to no page tree.
    NoPageTree,
}

impl From<Error> for DocumentError {
    fn from(error: Error) -> Self {
        Self::File(error)
    }
}

impl fmt::Display for DocumentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(error) => error.fmt(f),
            Self::Object(number, error) => write!(f, "object {number}: {error}"),
            Self::Filter(number, error) => write!(f, "object {number}: {error}"),
            Self::Invalid(number, problem) => write!(f, "object {number}: {problem}"),
            Self::Encrypted(number) => write!(f, "object {number}: the stream is encrypted"),
            Self::NoPageTree => f.write_str("the trailer's /Root leads to no page tree"),
        }
    }
}

impl std::error::Error for DocumentError {}
