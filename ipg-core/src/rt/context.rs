//! The state of one parse: what is left of its limits, and its memo tables.

use super::Site;
use crate::{Error, ErrorKind, Limits};

const WORK: &Site = &Site::new(ErrorKind::WorkLimit, "", "the work limit is reached");
const DEPTH: &Site = &Site::new(ErrorKind::DepthLimit, "", "the depth limit is reached");

/// Scanning this many bytes takes about as long as one step.
const BYTES_PER_STEP: usize = 64;

/// `T` is the grammar's set of memo tables.
pub struct Context<T> {
    pub(super) steps_left: u64,
    steps_per_byte: u64,
    covered: usize,
    pub(super) depth_left: usize,
    /// The least that `depth_left` has been, which gives the height of a memoised result.
    pub(super) least_depth_left: usize,
    #[cfg(feature = "alloc")]
    pub(super) tables: Option<alloc::boxed::Box<T>>,
    #[cfg(not(feature = "alloc"))]
    tables: Option<core::marker::PhantomData<T>>,
}

impl<T> Context<T> {
    /// A parse that has seen no input yet.
    #[inline(always)]
    pub fn new(limits: Limits) -> Self {
        Self {
            steps_left: limits.steps,
            steps_per_byte: limits.steps_per_byte,
            covered: 0,
            depth_left: limits.depth,
            least_depth_left: limits.depth,
            tables: None,
        }
    }

    /// Grows the budget to suit an input of `size` bytes.
    #[inline(always)]
    pub fn cover(&mut self, size: usize) {
        if size > self.covered {
            let more = ((size - self.covered) as u64).saturating_mul(self.steps_per_byte);
            self.steps_left = self.steps_left.saturating_add(more);
            self.covered = size;
        }
    }

    /// Takes one step at a file offset.
    #[inline(always)]
    pub fn step(&mut self, offset: usize) -> Result<(), Error> {
        self.spend(1, offset)
    }

    /// Pays for having scanned `bytes` bytes.
    #[inline(always)]
    pub fn scan(&mut self, bytes: usize, offset: usize) -> Result<(), Error> {
        self.spend((bytes / BYTES_PER_STEP) as u64, offset)
    }

    /// Takes several steps.
    #[inline(always)]
    pub fn spend(&mut self, steps: u64, offset: usize) -> Result<(), Error> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(WORK.at(offset))?;
        Ok(())
    }

    /// Runs one level of a recursion.
    #[inline]
    pub fn descend<V, E: From<Error>>(
        &mut self,
        offset: usize,
        level: impl FnOnce(&mut Self) -> Result<V, E>,
    ) -> Result<V, E> {
        self.reach_down(1, offset)?;
        self.depth_left -= 1;
        let result = with_stack(|| level(self));
        self.depth_left += 1;
        result
    }

    /// Checks that `levels` more levels are allowed.
    #[inline]
    pub fn reach_down(&mut self, levels: usize, offset: usize) -> Result<(), Error> {
        let left = self.depth_left.checked_sub(levels).ok_or(DEPTH.at(offset))?;
        self.least_depth_left = self.least_depth_left.min(left);
        Ok(())
    }

    /// Drops the memo tables, so that streaming lazy parts holds no memory.
    #[inline(always)]
    pub fn forget(&mut self) {
        if self.tables.is_some() {
            self.tables = None;
        }
    }

    /// Lends what is left of the limits to a parse with other tables.
    pub fn lend<U, V>(&mut self, parse: impl FnOnce(&mut Context<U>) -> V) -> V {
        let Self { steps_left, steps_per_byte, covered, depth_left, least_depth_left, .. } = *self;
        let mut inner = Context {
            steps_left,
            steps_per_byte,
            covered,
            depth_left,
            least_depth_left,
            tables: None,
        };
        let result = parse(&mut inner);
        self.steps_left = inner.steps_left;
        self.covered = inner.covered;
        result
    }
}

/// Runs `level` with room on the stack for a level of recursion, where the stack can grow.
#[inline]
pub fn with_stack<V>(level: impl FnOnce() -> V) -> V {
    // Unoptimised code takes far more stack for the rules between two levels.
    #[cfg(feature = "std")]
    return stacker::maybe_grow(
        if cfg!(debug_assertions) { 1 << 20 } else { 1 << 18 },
        1 << 23,
        level,
    );
    #[cfg(not(feature = "std"))]
    level()
}
