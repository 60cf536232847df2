//! What the differential tests share: our commands, the system's, and the corpora.
//!
//! A test that needs more than Rust and a C compiler is marked `#[ignore = "needs …"]`, and fails
//! when it is run without that. `.ci/run` installs everything and runs them all.

mod commands;
mod corpus;
pub mod heap;
pub mod writers;

pub use commands::{ours, system};
pub use corpus::{corpus_files, corpus_folder, debian_files};
