//! What lives on the heap: nodes that can contain themselves, and arrays that keep their elements.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, Range};

use crate::rt::{Placed, with_stack};

/// A counted reference that can be dropped and printed however deep it nests.
pub struct Shared<T>(Option<Arc<T>>);

impl<T> Shared<T> {
    /// Moves a value to the heap.
    pub fn new(value: T) -> Self {
        Self(Some(Arc::new(value)))
    }

    /// Tells this allocation from every other that is alive.
    pub fn address(&self) -> usize {
        core::ptr::from_ref::<T>(self).addr()
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_deref().expect("only `drop` takes the value")
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        let value = self.0.take();
        with_stack(|| drop(value));
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| T::fmt(self, f))
    }
}

/// An array with its elements. Two are equal if they are one allocation, as a memo key needs.
pub struct Stored<T> {
    first_index: i128,
    elements: Shared<Vec<Placed<T>>>,
}

impl<T> Stored<T> {
    /// `first_index` is the loop variable of the first element.
    pub fn new(first_index: i128, elements: Vec<Placed<T>>) -> Self {
        Self { first_index, elements: Shared::new(elements) }
    }

    /// The loop variable of the first element.
    pub fn first_index(&self) -> i128 {
        self.first_index
    }

    /// The elements, in order.
    pub fn elements(&self) -> &[Placed<T>] {
        &self.elements
    }

    /// The element whose loop variable was `index`.
    pub fn get(&self, index: i128) -> Option<&Placed<T>> {
        self.elements.get(usize::try_from(index - self.first_index).ok()?)
    }
}

impl<T> Clone for Stored<T> {
    fn clone(&self) -> Self {
        Self { first_index: self.first_index, elements: self.elements.clone() }
    }
}

impl<T> Ord for Stored<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.elements.address().cmp(&other.elements.address())
    }
}

impl<T> PartialOrd for Stored<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Stored<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Stored<T> {}

/// The elements of an array that keeps them: each is kept as an `S`, and given out as a `T`.
pub struct StoredArray<S, T = S> {
    array: Stored<S>,
    remaining: Range<usize>,
    present: fn(S) -> T,
}

impl<S, T> StoredArray<S, T> {
    #[doc(hidden)]
    pub fn new(array: Stored<S>, present: fn(S) -> T) -> Self {
        Self { remaining: 0..array.elements.len(), array, present }
    }

    /// Whether no element is left.
    pub fn is_empty(&self) -> bool {
        self.remaining.is_empty()
    }
}

impl<S: Clone, T> Iterator for StoredArray<S, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<T> {
        let element = self.array.elements.get(self.remaining.nth(n)?)?;
        Some((self.present)(element.value.clone()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl<S: Clone, T> ExactSizeIterator for StoredArray<S, T> {}

impl<S: Clone, T> FusedIterator for StoredArray<S, T> {}

impl<S, T> Clone for StoredArray<S, T> {
    fn clone(&self) -> Self {
        Self { array: self.array.clone(), remaining: self.remaining.clone(), present: self.present }
    }
}

impl<S: Clone, T: fmt::Debug> fmt::Debug for StoredArray<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| f.debug_list().entries(self.clone()).finish())
    }
}
