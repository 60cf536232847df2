//! `ipg-unzip`'s listings, zipinfo, funzip and the codecs.

mod codecs;
mod compare;
mod funzip;
mod known_output;
mod matrix;
mod sweeps;
