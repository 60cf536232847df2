//! The IPv4 and DNS grammars in both engines.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    common::engines::ipv4(input);
    common::engines::dns(input);
});
