//! The compiler and interpreter of Interval Parsing Grammars.
//!
//! [`build`] turns grammars into Rust parsers from a build script. [`Grammar`] checks a grammar at
//! run time, and an [`Interpreter`] parses with it.

mod analysis;
mod build_script;
mod compile;
mod diagnostic;
mod generate;
mod grammar;
mod interpret;
mod ir;
mod lints;
mod load;
mod resolve;
mod source;
mod syntax;
mod termination;
mod types;
mod wording;

pub use build_script::build;
pub use diagnostic::Diagnostics;
pub use grammar::Grammar;
pub use interpret::{Content, Encoding, Event, Field, Integer, Interpreter, Key, ParseError};
