//! Test files of our own making, one module for each format.
#![expect(missing_docs, reason = "fields and constants have their specification's names")]

pub mod elf;
pub mod elf_samples;
pub mod legacy_codecs;
pub mod network;
pub mod pdf;
pub mod pe;
pub mod zip;
pub mod zip_programs;
