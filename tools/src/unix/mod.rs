//! All code that needs Unix.

pub mod bus_error;
pub mod stdout;
