//! The compiler and interpreter of Interval Parsing Grammars.
#![allow(dead_code, unused_imports)]

mod diagnostic;
mod ir;
mod source;
mod termination;
