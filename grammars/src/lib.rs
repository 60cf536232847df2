//! Zero-copy parsers for binary formats, each generated from an Interval Parsing Grammar.
//!
//! Each module is one grammar, with a type for each of its rules. `parse` starts at the first.

pub mod ar;
pub mod blackboxes;
pub mod dns;
pub mod elf;
pub mod gif;
pub mod ipv4;
pub mod pcap;
pub mod pdf;
pub mod pe;
pub mod zip;
pub mod zip_content;

// What follows serves ipg's own programs. It is no public API, and may change in any release.

#[doc(hidden)]
pub mod elf_arm;
#[doc(hidden)]
pub mod elf_attributes;
#[doc(hidden)]
pub mod elf_mips;
#[doc(hidden)]
pub mod elf_notes;
#[doc(hidden)]
pub mod gzip;
#[doc(hidden)]
pub mod zip_data;
#[doc(hidden)]
pub mod zip_extra;
#[doc(hidden)]
pub mod zip_unclaimed;

/// Each grammar file's name and text, and all blackboxes.
#[doc(hidden)]
pub mod bundled {
    include!(concat!(env!("OUT_DIR"), "/bundled.rs"));
}
