//! The PE grammar in both engines.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    common::engines::pe(input);
});
