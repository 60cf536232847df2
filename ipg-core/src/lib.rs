//! The run time of parsers generated from Interval Parsing Grammars.
//!
//! A crate that generates a parser with `ipg-gen` depends on this one, and includes the result with
//! [`include_grammar!`]. The [`combinators`] write interval parsers by hand.
//!
//! The crate is `no_std`. The feature `alloc` adds recursive nodes and memo tables. The feature
//! `std`, on by default, adds a stack that grows.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod array;
mod blackbox;
pub mod combinators;
mod error;
mod input;
mod limits;
mod order;
#[doc(hidden)]
pub mod rt;
#[cfg(feature = "alloc")]
mod stored;

pub use array::{Array, LazyArray};
pub use blackbox::{Argument, Blackbox, BlackboxError, Sink};
pub use error::{Error, ErrorKind};
pub use input::Input;
pub use limits::Limits;
pub use order::Order;
#[cfg(feature = "alloc")]
pub use stored::StoredArray;

/// Includes the parser that `ipg_gen::build` generated from `NAME.ipg`.
///
/// ```ignore
/// mod png {
///     ipg_core::include_grammar!("png");
/// }
/// ```
#[macro_export]
macro_rules! include_grammar {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".ipg.rs"));
    };
}
