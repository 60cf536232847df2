//! All code that needs Unix.

pub mod confined;
pub mod fatal;
pub mod files;
pub mod interrupt;
pub mod stdout;
pub mod terminal;
