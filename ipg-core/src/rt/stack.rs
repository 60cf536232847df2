//! A stack that grows with the recursion. Without `std` it cannot, and the depth limit is small.

use crate::Error;

/// The most stack that the rules between two levels take. Unoptimised code takes far more.
#[cfg(feature = "std")]
const LEVEL: usize = if cfg!(debug_assertions) { 1 << 20 } else { 1 << 18 };

/// The stack grows in pieces of this size.
#[cfg(feature = "std")]
const PIECE: usize = 8 << 20;

/// Runs `level` with room on the stack for a level of recursion.
#[inline]
pub fn with_stack<V>(level: impl FnOnce() -> V) -> V {
    #[cfg(feature = "std")]
    return stacker::maybe_grow(LEVEL, PIECE, level);
    #[cfg(not(feature = "std"))]
    level()
}

/// The same, but it fails at a file offset where the other would panic for lack of memory. It grows
/// the stack sooner, so that a [`with_stack`] inside the level need not.
#[inline]
#[cfg_attr(not(feature = "std"), expect(unused_variables))]
pub fn try_with_stack<V, E: From<Error>>(
    offset: usize,
    level: impl FnOnce() -> Result<V, E>,
) -> Result<V, E> {
    #[cfg(feature = "std")]
    if stacker::remaining_stack().is_none_or(|left| left < LEVEL + LEVEL / 2) {
        ensure_memory(offset)?;
        return stacker::grow(PIECE, level);
    }
    level()
}

/// Asks for a piece and for the heap that its levels may take, and gives both back.
#[cfg(feature = "std")]
#[cold]
fn ensure_memory(offset: usize) -> Result<(), Error> {
    use super::Site;
    const MEMORY: &Site =
        &Site::new(crate::ErrorKind::MemoryLimit, "", "there is no memory to nest any deeper");
    let mut probe = alloc::vec::Vec::<u8>::new();
    probe.try_reserve_exact(8 * PIECE).map_err(|_| MEMORY.at(offset))?;
    core::hint::black_box(&mut probe);
    Ok(())
}
