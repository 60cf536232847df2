//! Zero-copy parsers for binary formats, each generated from an Interval Parsing Grammar.
//!
//! Each module is one grammar, with a type for each of its rules. `parse` starts at the first.

pub mod ar;
pub mod blackboxes;
pub mod dns;
pub mod elf;
pub mod elf_arm;
pub mod elf_attributes;
pub mod elf_mips;
pub mod elf_notes;
pub mod gif;
pub mod gzip;
pub mod ipv4;
pub mod pcap;
pub mod pdf;
pub mod pe;
pub mod zip;
pub mod zip_content;
pub mod zip_data;
pub mod zip_extra;
pub mod zip_unclaimed;

/// Each grammar file's name and text, and all blackboxes. This serves the `ipg` command alone.
#[doc(hidden)]
pub mod bundled {
    include!(concat!(env!("OUT_DIR"), "/bundled.rs"));
}
