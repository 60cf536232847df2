//! Memo tables, which record only the calls that were worth remembering.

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

impl<T: Default> Context<T> {
    /// Gives the recorded result for `key`, or else that of `parse`.
    ///
    /// A limit may be recorded like any failure, since it ends the parse that owns the tables.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn memoised<K: Ord, V: Clone, E: Clone + From<Error>>(
        &mut self,
        offset: usize,
        table: impl Fn(&mut T) -> &mut Memo<K, V, E>,
        key: impl Fn() -> K,
        parse: impl FnOnce(&mut Self) -> Result<V, E>,
    ) -> Result<V, E> {
        if let Some(tables) = &mut self.tables
            && let Some((result, height)) = table(tables).results.get(&key()).cloned()
        {
            // Reuse must not build a deeper tree than parsing could.
            self.reach_down(height, offset)?;
            return result;
        }
        let steps_before = self.steps_left;
        let least_before = core::mem::replace(&mut self.least_depth_left, self.depth_left);
        let result = parse(self);
        if steps_before.saturating_sub(self.steps_left) >= WORTH_RECORDING {
            let height = self.depth_left - self.least_depth_left;
            record(table(self.tables.get_or_insert_default()), key(), &result, height);
        }
        self.least_depth_left = self.least_depth_left.min(least_before);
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
fn record<K: Ord, V: Clone, E: Clone>(
    table: &mut Memo<K, V, E>,
    key: K,
    result: &Result<V, E>,
    height: usize,
) {
    table.results.insert(key, (result.clone(), height));
}
