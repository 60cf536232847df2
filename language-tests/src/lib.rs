//! Runs a grammar in both engines, and gives results that can be compared.
//!
//! A case is a grammar in `cases/`, whose lines that start with `//=` say what it must do:
//!
//! ```text
//! //= "INPUT" {"key": value}     it accepts, and the root has at least these keys and values
//! //= "INPUT" rejected           it rejects
//! //= refused CODE               the static checks give this error
//! ```

pub mod blackboxes;
mod expectations;
mod interpreted;
mod tree;

pub use expectations::{Case, Expectation};
pub use interpreted::interpreted;
pub use tree::{Outcome, Tree, generated};

/// The generated parser of each case.
pub mod cases {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}
