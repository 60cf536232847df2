//! All that `ipg-unzip` reads: as `unzip`, `zipinfo` and `funzip`. It writes no files.
#![no_main]
#![allow(dead_code)]

mod common;

include!(concat!(env!("OUT_DIR"), "/ipg-unzip.rs"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let file = common::file_of(input);
    let path = file.path().as_os_str().as_encoded_bytes();
    let arguments =
        |line: &str| line.split(' ').map(str::as_bytes).chain([path]).map(Vec::from).collect();
    for line in ["-t -P secret", "-ca -P secret", "-v", "--strict -l"] {
        unzip::main(arguments(line));
    }
    for line in ["-v", "-l"] {
        zipinfo::main(arguments(line));
    }
    funzip::main(arguments("-secret"));
});
