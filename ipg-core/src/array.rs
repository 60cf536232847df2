//! Arrays that keep no elements: each is parsed when it is reached.

use core::fmt;
use core::iter::FusedIterator;

use crate::rt::{Checked, Context, Counted, Elements};
use crate::{Error, Limits};

/// The elements of an array that has been checked.
pub struct Array<E: Elements> {
    elements: E,
    remaining: usize,
    context: Context<E::Tables>,
}

impl<E: Elements> Array<E> {
    #[doc(hidden)]
    #[inline]
    pub fn new(array: Checked<E>) -> Self {
        // These elements have been parsed within the limits once already.
        Self { elements: array.elements, remaining: array.len, context: Context::new(Limits::NONE) }
    }

    /// Whether no element is left.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.remaining == 0
    }
}

impl<E: Elements> Iterator for Array<E> {
    type Item = E::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<E::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.context.forget();
        Some(E::present(self.elements.advance(&mut self.context).ok()??.value))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<E::Item> {
        let skipped = n.min(self.remaining);
        self.remaining -= skipped;
        self.elements.skip(&mut self.context, skipped as u64).ok()?;
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<E: Elements> ExactSizeIterator for Array<E> {}

impl<E: Elements> FusedIterator for Array<E> {}

impl<E: Elements> Clone for Array<E> {
    fn clone(&self) -> Self {
        Self::new(Checked { elements: self.elements.clone(), len: self.remaining })
    }
}

impl<E: Elements<Item: fmt::Debug>> fmt::Debug for Array<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The elements of a lazy array, each of which may still fail.
///
/// A failure ends the array, unless its elements are independent of each other.
pub struct LazyArray<E: Elements> {
    first: E,
    next: E,
    limits: Limits,
    context: Context<E::Tables>,
}

impl<E: Elements> LazyArray<E> {
    #[doc(hidden)]
    #[inline]
    pub fn new(elements: E, limits: Limits) -> Self {
        let context = Self::context(&elements, limits);
        Self { first: elements.clone(), next: elements, limits, context }
    }

    #[inline]
    fn context(elements: &E, limits: Limits) -> Context<E::Tables> {
        let mut context = Context::new(limits);
        context.cover(elements.reach());
        context
    }

    /// The `n`th element from the start, or `None` past the end.
    ///
    /// This takes constant time if the elements are independent, and walks the array otherwise.
    #[inline(always)]
    pub fn get(&self, n: usize) -> Option<Result<E::Item, Error>> {
        let mut context = Self::context(&self.first, self.limits);
        let element = self.first.clone().nth(&mut context, n as u64);
        Some(element.transpose()?.map(|element| E::present(element.value)))
    }

    /// As [`Iterator::try_for_each`], but byte orders and other flags are decided once, outside the
    /// loop. That pays for a table of small records and a short `visit`.
    #[inline]
    pub fn try_for_each<F>(
        self,
        mut visit: impl FnMut(Result<E::Item, Error>) -> Result<(), F>,
    ) -> Result<(), F> {
        let Self { next, mut context, .. } = self;
        next.specialised(
            #[inline(always)]
            |mut elements| {
                while let Some(element) = advance(&mut elements, &mut context) {
                    visit(element)?;
                }
                Ok(())
            },
        )
    }

    /// How many elements the whole array declares. Not all of them need be in the file.
    #[inline]
    pub fn total(&self) -> usize
    where
        E: Counted,
    {
        usize::try_from(self.first.remaining()).unwrap_or(usize::MAX)
    }
}

impl<E: Elements> Iterator for LazyArray<E> {
    type Item = Result<E::Item, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        advance(&mut self.next, &mut self.context)
    }
}

#[inline(always)]
fn advance<E: Elements>(
    elements: &mut E,
    context: &mut Context<E::Tables>,
) -> Option<Result<E::Item, Error>> {
    context.forget();
    match elements.advance(context) {
        Ok(element) => Some(Ok(E::present(element?.value))),
        Err(error) => Some(Err(error)),
    }
}

impl<E: Elements> FusedIterator for LazyArray<E> {}

impl<E: Elements> Clone for LazyArray<E> {
    fn clone(&self) -> Self {
        Self { next: self.next.clone(), ..Self::new(self.first.clone(), self.limits) }
    }
}

impl<E: Elements<Item: fmt::Debug>> fmt::Debug for LazyArray<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
