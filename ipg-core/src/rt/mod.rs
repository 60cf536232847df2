//! What generated code and the interpreter run on.
//!
//! This is no public API: it changes with `ipg-gen`, whose version must be this crate's.

mod arithmetic;
mod context;
mod elements;
mod extent;
mod memo;
mod read;
mod search;
mod stack;
mod walk;

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;

pub use arithmetic::*;
pub use context::Context;
pub use elements::{Checked, Counted, Elements, Placed};
pub use extent::Extent;
pub use memo::{Identity, Memo};
pub use read::*;
pub use search::search;
pub use stack::{try_with_stack, with_stack};
pub use walk::{Event, Text, Validator, Visitor, Walk, walk_lazy, walk_lazy_array};

pub use crate::error::{Site, furthest};
#[cfg(feature = "alloc")]
pub use crate::stored::{Shared, Stored};

use crate::{BlackboxError, Error};

/// The result of a parse. A grammar may have a rule named `Result`.
pub type Parsed<T> = Result<T, Error>;

/// A failure of either engine.
pub trait Failure: From<Error> {
    /// Whether the parse gave up, so that nothing else may be tried.
    fn is_limit(&self) -> bool;
}

impl Failure for Error {
    #[inline(always)]
    fn is_limit(&self) -> bool {
        self.kind().is_limit()
    }
}

/// Runs a part of a parse, and turns its failure into absence. A limit stays an error.
#[inline(always)]
pub fn optional<T, E: Failure>(parse: impl FnOnce() -> Result<T, E>) -> Result<Option<T>, E> {
    match parse() {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.is_limit() => Err(error),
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
