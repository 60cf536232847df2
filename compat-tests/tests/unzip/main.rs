//! `ipg-unzip` as `unzip`: extracting, testing and piping, alone and beside UnZip 6.00.

mod allocations;
mod extraction;
mod huge;
mod lenient;
mod matrix;
mod names;
mod oddities;
mod safety;
mod scene;
mod terminal;
