//! What a grammar and its host's functions pass between them.

use core::fmt;

/// Where a blackbox streams its output.
///
/// A `Vec<u8>` is a sink, and so is a closure with the signature of [`Sink::write`].
pub trait Sink {
    /// Takes the next piece of output. A blackbox passes any error on to its caller at once.
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError>;
}

impl<F: FnMut(&[u8]) -> Result<(), BlackboxError>> Sink for F {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError> {
        self(bytes)
    }
}

#[cfg(feature = "alloc")]
impl Sink for alloc::vec::Vec<u8> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError> {
        self.try_reserve(bytes.len()).map_err(|_| BlackboxError::new("out of memory"))?;
        self.extend_from_slice(bytes);
        Ok(())
    }
}

/// Why a blackbox did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlackboxError {
    message: &'static str,
}

impl BlackboxError {
    /// What a sink returns to stop a blackbox, keeping the reason to itself.
    pub const STOPPED: Self = Self::new("the output was refused");

    /// An error that says what is wrong.
    pub const fn new(message: &'static str) -> Self {
        Self { message }
    }

    /// What is wrong.
    pub const fn message(self) -> &'static str {
        self.message
    }
}

impl fmt::Display for BlackboxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)
    }
}

impl core::error::Error for BlackboxError {}

impl From<crate::Error> for BlackboxError {
    fn from(error: crate::Error) -> Self {
        Self::new(error.message())
    }
}

/// An argument of a [`Blackbox`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument<'a> {
    /// An integer.
    Int(i128),
    /// A slice.
    Bytes(&'a [u8]),
}

type Run = fn(&[u8], &[Argument<'_>], &mut [i128], &mut dyn Sink) -> Result<usize, BlackboxError>;

/// A blackbox for the interpreter, which learns the signature only when it loads a grammar.
///
/// A generated module lists its own in `BLACKBOXES`.
#[derive(Clone, Copy, Debug)]
pub struct Blackbox {
    name: &'static str,
    run: Run,
}

impl Blackbox {
    /// `run` is given the interval, the arguments, a place for each declared attribute, and the
    /// output. It returns how many bytes it read.
    pub const fn new(name: &'static str, run: Run) -> Self {
        Self { name, run }
    }

    /// The name under which a grammar declares it.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Calls the function.
    pub fn run(
        self,
        input: &[u8],
        arguments: &[Argument<'_>],
        attributes: &mut [i128],
        output: &mut dyn Sink,
    ) -> Result<usize, BlackboxError> {
        (self.run)(input, arguments, attributes, output)
    }
}
