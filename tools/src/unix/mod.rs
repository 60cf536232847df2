//! All code that needs Unix.

pub mod bus_error;
pub mod confined;
pub mod files;
pub mod interrupt;
pub mod stdout;
pub mod terminal;
