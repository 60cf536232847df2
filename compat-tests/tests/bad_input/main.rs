//! Bad input and faults, for every grammar and all three programs. `fuzz/` goes further.

mod claims;
mod damage;
mod engines;
mod faults;
mod samples;
mod shell;
mod terminal;

use language_tests as tree;

// The other tests' builders, of which these tests use a part.
#[path = "../readelf/builder.rs"]
#[allow(dead_code)]
mod builder;
#[path = "../readelf/samples.rs"]
#[allow(dead_code)]
mod elf_samples;
#[path = "../zipinfo/legacy_encoders.rs"]
mod legacy_encoders;
#[path = "../formats/network/builder.rs"]
#[allow(dead_code)]
mod network_builder;
#[path = "../formats/pdf/builder.rs"]
#[allow(dead_code)]
mod pdf_builder;
#[path = "../formats/pe/builder.rs"]
#[allow(dead_code)]
mod pe_builder;
