//! The language, in both engines.

mod cases;
mod diagnostics;
mod generated_api;
mod limits;
