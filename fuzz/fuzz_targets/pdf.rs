//! The PDF grammar in both engines, and the resolver of objects above it.
#![no_main]

mod common;

use ipg_grammars::pdf::Document;

/// A cross-reference stream can list far more.
const OBJECTS: usize = 200;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    common::engines::pdf(input);
    if let Ok(document) = Document::open(input) {
        let _ = document.for_each_page(|_| {});
        for (number, _) in document.locations().iter().take(OBJECTS) {
            let _ = document.object(*number).map(|object| object?.as_string());
            let _ = document.decoded_stream(*number);
        }
    }
});
