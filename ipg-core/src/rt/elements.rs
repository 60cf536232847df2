//! A loop of a grammar, as a state machine that generated code implements.

use super::{Context, Extent};
use crate::Error;

/// A value, and what its term touched.
#[derive(Clone, Copy, Debug)]
pub struct Placed<T> {
    /// The value.
    pub value: T,
    /// Counted from the start of the input that the term's interval refers to.
    pub extent: Extent,
}

/// The state of a loop between two elements.
pub trait Elements: Clone {
    /// An element as generated code holds it.
    type Raw;
    /// An element as the user sees it.
    type Item;
    /// The grammar's memo tables.
    type Tables;

    /// Parses the next element.
    fn advance(
        &mut self,
        cx: &mut Context<Self::Tables>,
    ) -> Result<Option<Placed<Self::Raw>>, Error>;

    /// Gives an element its public type.
    fn present(raw: Self::Raw) -> Self::Item;

    /// The size of the largest slice that the loop can read.
    fn reach(&self) -> usize;

    /// Calls `run` from one of several places, each of which knows the loop's flags as constants.
    #[inline(always)]
    fn specialised<R>(self, run: impl FnOnce(Self) -> R) -> R {
        run(self)
    }

    /// Passes over `n` elements, or all that are left.
    #[inline]
    fn skip(&mut self, cx: &mut Context<Self::Tables>, n: u64) -> Result<(), Error> {
        for _ in 0..n {
            if self.advance(cx)?.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Parses all the elements, and counts them.
    fn count(mut self, cx: &mut Context<Self::Tables>) -> Result<usize, Error> {
        let mut count = 0;
        while self.advance(cx)?.is_some() {
            count += 1;
        }
        Ok(count)
    }

    /// Parses the element that follows `n` others.
    #[inline(always)]
    fn nth(
        mut self,
        cx: &mut Context<Self::Tables>,
        n: u64,
    ) -> Result<Option<Placed<Self::Raw>>, Error> {
        self.skip(cx, n)?;
        self.advance(cx)
    }
}

/// A loop that knows its length before it has parsed anything.
pub trait Counted: Elements {
    /// How many elements are left.
    fn remaining(&self) -> u64;
}

/// An array that has been parsed and not kept: the loop before its first element, and its length.
#[derive(Clone, Copy)]
pub struct Checked<E> {
    /// The loop.
    pub elements: E,
    /// How many elements it gave.
    pub len: usize,
}
