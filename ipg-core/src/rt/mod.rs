//! What generated code and the interpreter run on.
//!
//! This is no public API: it changes with `ipg-gen`, whose version must be this crate's.

mod arithmetic;
mod context;
mod elements;
mod extent;
mod memo;
mod read;
mod walk;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;

pub use arithmetic::*;
pub use context::{Context, with_stack};
pub use elements::{Checked, Counted, Elements, Placed};
pub use extent::Extent;
pub use memo::{Identity, Memo};
pub use read::*;
pub use walk::{Event, Text, Validator, Visitor, Walk, walk_lazy, walk_lazy_array};

pub use crate::error::{Site, furthest};
#[cfg(feature = "alloc")]
pub use crate::stored::{Shared, Stored};

use crate::{BlackboxError, Error};

/// Turns a failure into absence. A limit stays an error.
#[inline(always)]
pub fn optional<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.kind().is_limit() => Err(error),
        Err(_) => Ok(None),
    }
}

/// The error for a grammar that declares a blackbox differently than its host defines it.
pub const WRONG_SIGNATURE: BlackboxError =
    BlackboxError::new("the blackbox has other parameters or attributes than the grammar declares");

/// A sink that drops everything.
pub fn discard(_: &[u8]) -> Result<(), BlackboxError> {
    Ok(())
}
