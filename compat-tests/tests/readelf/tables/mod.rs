//! `ipg-readelf` beside GNU readelf on small files that sweep each table of names, and on the
//! notes, attributes and unwind tables of real ones.

mod attributes;
mod mips;
mod names;
mod notes;
mod real_files;
mod unwind;
