//! How much work a parse may do.

/// Bounds on one parse, or on one forcing of a lazy term.
///
/// By default a parse may take a million steps, and 64 more for each byte of input. A step is an
/// element of an array or a call of a rule that is not trivial. Recursive rules may nest 250,000
/// deep, or 128 without the feature `std`, since the stack then cannot grow.
///
/// ```
/// let limits = ipg_core::Limits::new().steps(10_000).depth(50);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) steps: u64,
    pub(crate) steps_per_byte: u64,
    pub(crate) depth: usize,
}

impl Limits {
    pub(crate) const NONE: Self = Self::new().steps(u64::MAX).depth(usize::MAX);

    /// The default limits.
    #[inline]
    pub const fn new() -> Self {
        let depth = if cfg!(feature = "std") { 250_000 } else { 128 };
        Self { steps: 1_000_000, steps_per_byte: 64, depth }
    }

    /// Allows this many steps, whatever the input's size.
    #[must_use]
    pub const fn steps(self, steps: u64) -> Self {
        Self { steps, steps_per_byte: 0, ..self }
    }

    /// Allows recursive rules to nest this deep.
    #[must_use]
    pub const fn depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
