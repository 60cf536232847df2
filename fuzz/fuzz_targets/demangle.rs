//! The demanglers of `ipg-readelf -C`.
#![no_main]

use ipg_tools::demangle::{Options, Style, demangle};

libfuzzer_sys::fuzz_target!(|name: &[u8]| {
    for style in [Style::Auto, Style::Java, Style::Gnat, Style::Dlang] {
        let mut text = Vec::new();
        let changed = demangle(name, Options { style, ..Options::default() }, &mut text);
        assert!(changed || text.is_empty());
    }
});
