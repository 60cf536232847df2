//! Bytes that know where in the file they are.

use core::fmt;
use core::ops::Range;

/// The bytes that a parser sees, and the file offset of the first.
///
/// Any `&[u8]` converts to an input at offset 0.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Input<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Input<'a> {
    /// A whole file.
    #[inline]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0 }
    }

    /// Bytes that start at `offset` in their file. Spans and errors count from the file's start.
    #[inline]
    pub const fn at(bytes: &'a [u8], offset: usize) -> Self {
        let highest = usize::MAX - bytes.len();
        Self { bytes, offset: if offset < highest { offset } else { highest } }
    }

    /// The bytes.
    #[inline]
    pub const fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The file offset of the first byte.
    #[inline]
    pub const fn offset(self) -> usize {
        self.offset
    }

    /// How many bytes there are: a grammar's `EOI`.
    #[inline]
    pub const fn len(self) -> usize {
        self.bytes.len()
    }

    /// Whether there are no bytes.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.bytes.is_empty()
    }

    /// The file offsets that the bytes cover.
    #[inline]
    pub const fn span(self) -> Range<usize> {
        self.offset..self.offset + self.bytes.len()
    }

    /// The interval `[left, right]`, unless it is invalid.
    #[inline]
    pub fn interval(self, left: usize, right: usize) -> Option<Self> {
        Some(Self { bytes: self.bytes.get(left..right)?, offset: self.offset + left })
    }

    /// Gives a slice that a parser returned its offset back, if it was borrowed from this input.
    ///
    /// ```
    /// let file = ipg_core::Input::new(b"head body");
    /// assert_eq!(file.locate(&file.bytes()[5..]).map(|body| body.span()), Some(5..9));
    /// ```
    pub fn locate(self, part: &[u8]) -> Option<Self> {
        let left = part.as_ptr().addr().checked_sub(self.bytes.as_ptr().addr())?;
        self.interval(left, left.checked_add(part.len())?)
    }
}

impl<'a, T: AsRef<[u8]> + ?Sized> From<&'a T> for Input<'a> {
    #[inline]
    fn from(bytes: &'a T) -> Self {
        Self::new(bytes.as_ref())
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {}", crate::rt::Text(self.bytes), self.offset)
    }
}
