//! What `ipg`, `ipg-unzip` and `ipg-readelf` share. This is no public API.
#![doc(hidden)]

pub mod audit;
pub mod demangle;
pub mod generate;
pub mod input;
pub mod output;
pub mod unix;
