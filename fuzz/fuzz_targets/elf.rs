//! The ELF and ar grammars in both engines.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    common::engines::elf(input);
    common::engines::ar(input);
});
