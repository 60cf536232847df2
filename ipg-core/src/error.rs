//! Why a parse failed, in two words.

use core::fmt;

/// What kind of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An interval lies outside the input, or the input ends too soon.
    OutOfBounds,
    /// The bytes are not the expected ones, or no arm of a switch applies.
    Mismatch,
    /// A `check` does not hold.
    Check,
    /// An expression has no value: it overflows, divides by 0 or uses something absent.
    Arithmetic,
    /// A blackbox refused its input.
    Blackbox,
    /// The work budget ran out. The input may well be valid.
    WorkLimit,
    /// Rules are nested deeper than the limit. The input may well be valid.
    DepthLimit,
    /// The system has no memory for the stack that the input needs. It may well be valid.
    MemoryLimit,
}

impl ErrorKind {
    /// Whether the parse gave up, as opposed to rejecting the input.
    #[inline]
    pub const fn is_limit(self) -> bool {
        matches!(self, Self::WorkLimit | Self::DepthLimit | Self::MemoryLimit)
    }
}

/// A place in a grammar that can fail.
#[derive(Debug, PartialEq, Eq)]
pub struct Site {
    kind: ErrorKind,
    rule: &'static str,
    message: &'static str,
}

impl Site {
    /// `message` says what is wrong when the place fails.
    pub const fn new(kind: ErrorKind, rule: &'static str, message: &'static str) -> Self {
        Self { kind, rule, message }
    }

    /// The failure of this place at a file offset.
    #[inline]
    pub const fn at(&'static self, offset: usize) -> Error {
        Error { site: self, offset }
    }
}

/// A failed parse: where in the file, where in the grammar, and why.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    site: &'static Site,
    offset: usize,
}

impl Error {
    /// What kind of failure this is.
    #[inline]
    pub const fn kind(self) -> ErrorKind {
        self.site.kind
    }

    /// The file offset at which the parse failed.
    #[inline]
    pub const fn offset(self) -> usize {
        self.offset
    }

    /// The innermost rule that failed. It is empty for a limit, and for a combinator.
    pub const fn rule(self) -> &'static str {
        self.site.rule
    }

    /// The text of a failed `check`, or what was expected.
    pub const fn message(self) -> &'static str {
        self.site.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rule() {
            "" => write!(f, "{} (at offset {})", self.message(), self.offset),
            rule => write!(f, "{} (in {rule}, at offset {})", self.message(), self.offset),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for Error {}

/// Of two failed alternatives, the one that explains more.
///
/// That is the one that got further. At one offset it is the later one, since an early alternative
/// often only tests whether it applies.
#[inline]
pub fn furthest(earlier: Error, later: Error) -> Error {
    if earlier.offset > later.offset && !later.kind().is_limit() { earlier } else { later }
}
