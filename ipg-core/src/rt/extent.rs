//! The `start` and `end` of a rule or term.

use core::ops::Range;

/// What was touched. If nothing was, `start` is the right end of the interval and `end` the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The first byte touched.
    pub start: usize,
    /// One past the last byte touched.
    pub end: usize,
}

impl Extent {
    /// Nothing, of an input of `len` bytes.
    #[inline(always)]
    pub const fn untouched(len: usize) -> Self {
        Self { start: len, end: 0 }
    }

    /// The first `end` bytes of an input of `len`.
    #[inline(always)]
    pub const fn prefix(end: usize, len: usize) -> Self {
        Self { start: if end == 0 { len } else { 0 }, end }
    }

    /// Widens this to cover `other`.
    #[inline(always)]
    pub fn touch(&mut self, other: Self) {
        if other.start < other.end {
            self.start = self.start.min(other.start);
            self.end = self.end.max(other.end);
        }
    }

    /// The same bytes, counted from `by` bytes earlier.
    #[inline(always)]
    pub const fn shifted(self, by: usize) -> Self {
        Self { start: self.start.wrapping_add(by), end: self.end.wrapping_add(by) }
    }

    /// File offsets, counted from `offset`.
    #[inline(always)]
    pub const fn relative_to(self, offset: usize) -> Self {
        self.shifted(offset.wrapping_neg())
    }

    /// The touched bytes, if there are any.
    #[inline]
    pub fn span(self) -> Option<Range<usize>> {
        (self.start < self.end).then_some(self.start..self.end)
    }
}

impl From<Range<usize>> for Extent {
    #[inline(always)]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}
