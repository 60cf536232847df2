//! The state of one parse: what is left of its limits, and its memo tables.

use super::memo::Tables;
use super::{Site, try_with_stack};
use crate::{Error, ErrorKind, Limits};

const WORK: &Site = &Site::new(ErrorKind::WorkLimit, "", "the work limit is reached");
const DEPTH: &Site = &Site::new(ErrorKind::DepthLimit, "", "the depth limit is reached");

/// Scanning this many bytes takes about as long as one step.
const BYTES_PER_STEP: usize = 64;

/// `T` is the grammar's set of memo tables.
///
/// Where a parser is inlined this lives in registers, and most of it is optimised away. So no method
/// passes its address to a function that is not inlined.
pub struct Context<T> {
    pub(super) budget: Budget,
    pub(super) tables: Tables<T>,
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    steps_left: u64,
    steps_granted: u64,
    steps_per_byte: u64,
    /// The size of the largest input seen. Steps are granted for it once the others have run out.
    covered: usize,
    granted_for: usize,
    pub depth_left: usize,
    /// The least that `depth_left` has been, which gives the height of a memoised result.
    pub least_depth_left: usize,
}

impl Budget {
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn steps_taken(&self) -> u64 {
        self.steps_granted.wrapping_sub(self.steps_left)
    }

    #[inline(always)]
    fn grant(&mut self) {
        let earned = ((self.covered - self.granted_for) as u64).saturating_mul(self.steps_per_byte);
        let more = earned.min(u64::MAX - self.steps_granted);
        self.steps_left += more;
        self.steps_granted += more;
        self.granted_for = self.covered;
    }
}

impl<T> Context<T> {
    /// A parse that has seen no input yet.
    #[inline(always)]
    pub fn new(Limits { steps, steps_per_byte, depth }: Limits) -> Self {
        let budget = Budget {
            steps_left: steps,
            steps_granted: steps,
            steps_per_byte,
            covered: 0,
            granted_for: 0,
            depth_left: depth,
            least_depth_left: depth,
        };
        Self { budget, tables: Tables::none() }
    }

    /// Grows the budget to suit an input of `size` bytes.
    #[inline(always)]
    pub fn cover(&mut self, size: usize) {
        self.budget.covered = self.budget.covered.max(size);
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
        if steps > self.budget.steps_left {
            core::hint::cold_path();
            self.budget.grant();
        }
        self.budget.steps_left =
            self.budget.steps_left.checked_sub(steps).ok_or(WORK.at(offset))?;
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
        self.budget.depth_left -= 1;
        let result = try_with_stack(offset, || level(self));
        self.budget.depth_left += 1;
        result
    }

    /// Checks that `levels` more levels are allowed.
    #[inline(always)]
    pub fn reach_down(&mut self, levels: usize, offset: usize) -> Result<(), Error> {
        let left = self.budget.depth_left.checked_sub(levels).ok_or(DEPTH.at(offset))?;
        self.budget.least_depth_left = self.budget.least_depth_left.min(left);
        Ok(())
    }

    /// Drops the memo tables, so that streaming lazy parts holds no memory.
    #[inline(always)]
    pub fn forget(&mut self) {
        self.tables.clear();
    }

    /// Runs a call that is not inlined on a copy, so that this stays in the caller's registers.
    #[inline(always)]
    pub fn apart<V>(&mut self, call: impl FnOnce(&mut Self) -> V) -> V {
        let mut copy = Self {
            budget: self.budget,
            tables: core::mem::replace(&mut self.tables, Tables::none()),
        };
        let result = call(&mut copy);
        *self = copy;
        result
    }

    /// Lends what is left of the limits to a parse with other tables.
    pub fn lend<U, V>(&mut self, parse: impl FnOnce(&mut Context<U>) -> V) -> V {
        let mut inner = Context { budget: self.budget, tables: Tables::none() };
        let result = parse(&mut inner);
        self.budget = inner.budget;
        result
    }
}
