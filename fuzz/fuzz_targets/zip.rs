//! The ZIP and gzip grammars in both engines.
#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    common::engines::zip(input);
    common::engines::zip_extra(input);
    common::engines::zip_unclaimed(input);
    common::engines::gzip(input);
});
