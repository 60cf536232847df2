//! Memo tables, which record only the calls that were worth remembering.

use core::mem::ManuallyDrop;

use super::Context;
use crate::{Error, Input};

/// A call that took fewer steps is simply made again, which costs a constant factor at most. So a
/// parse of ordinary records never allocates a table.
#[cfg(feature = "alloc")]
const WORTH_RECORDING: u64 = 256;

/// A slice as a memo key: which bytes it is, not what they hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    address: usize,
    len: usize,
    offset: usize,
}

impl Identity {
    /// The identity of a slice.
    #[inline]
    pub fn of(input: Input<'_>) -> Self {
        Self { address: input.bytes().as_ptr().addr(), len: input.len(), offset: input.offset() }
    }
}

/// The results of one rule, each with how deep its parse went.
pub struct Memo<K, V, E = Error> {
    #[cfg(feature = "alloc")]
    results: alloc::collections::BTreeMap<K, (Result<V, E>, usize)>,
    #[cfg(not(feature = "alloc"))]
    results: core::marker::PhantomData<(K, V, E)>,
}

impl<K, V, E> Default for Memo<K, V, E> {
    fn default() -> Self {
        Self { results: Default::default() }
    }
}

/// A parse's tables, once there are any. They are dropped out of line and by value.
pub(super) struct Tables<T>(ManuallyDrop<Option<Heap<T>>>);

#[cfg(feature = "alloc")]
type Heap<T> = alloc::boxed::Box<T>;
#[cfg(not(feature = "alloc"))]
type Heap<T> = core::marker::PhantomData<T>;

impl<T> Tables<T> {
    #[inline(always)]
    pub const fn none() -> Self {
        Self(ManuallyDrop::new(None))
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        #[cold]
        #[inline(never)]
        fn free<T>(_: Heap<T>) {}

        if let Some(tables) = self.0.take() {
            free(tables);
        }
    }
}

impl<T> Drop for Tables<T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.clear();
    }
}

impl<T: Default> Context<T> {
    /// Gives the recorded result for `key`, or else that of `parse`.
    ///
    /// A limit may be recorded like any failure, since it ends the parse that owns the tables.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn memoised<K: Ord, V: Clone, E: Clone + From<Error>>(
        &mut self,
        offset: usize,
        table: impl Fn(&mut T) -> &mut Memo<K, V, E>,
        key: impl Fn() -> K,
        parse: impl FnOnce(&mut Self) -> Result<V, E>,
    ) -> Result<V, E> {
        if let Some(tables) = &mut *self.tables.0
            && let Some((result, height)) = look_up(table(tables), key())
        {
            // Reuse must not build a deeper tree than parsing could.
            self.reach_down(height, offset)?;
            return result;
        }
        let before = self.budget;
        self.budget.least_depth_left = before.depth_left;
        let result = parse(self);
        let height = before.depth_left - self.budget.least_depth_left;
        self.budget.least_depth_left = self.budget.least_depth_left.min(before.least_depth_left);
        if self.budget.steps_taken() - before.steps_taken() >= WORTH_RECORDING {
            *self.tables.0 =
                Some(record(self.tables.0.take(), table, key(), (result.clone(), height)));
        }
        result
    }

    /// Without `alloc` there are no tables, and only the work budget bounds a parse.
    #[cfg(not(feature = "alloc"))]
    #[inline]
    pub fn memoised<K, V, E>(
        &mut self,
        _offset: usize,
        _table: impl Fn(&mut T) -> &mut Memo<K, V, E>,
        _key: impl Fn() -> K,
        parse: impl FnOnce(&mut Self) -> Result<V, E>,
    ) -> Result<V, E> {
        parse(self)
    }
}

#[cfg(feature = "alloc")]
#[cold]
#[inline(never)]
fn look_up<K: Ord, V: Clone, E: Clone>(
    table: &Memo<K, V, E>,
    key: K,
) -> Option<(Result<V, E>, usize)> {
    table.results.get(&key).cloned()
}

#[cfg(feature = "alloc")]
#[cold]
#[inline(never)]
fn record<T: Default, K: Ord, V, E>(
    tables: Option<Heap<T>>,
    table: impl Fn(&mut T) -> &mut Memo<K, V, E>,
    key: K,
    entry: (Result<V, E>, usize),
) -> Heap<T> {
    let mut tables = tables.unwrap_or_default();
    table(&mut tables).results.insert(key, entry);
    tables
}
