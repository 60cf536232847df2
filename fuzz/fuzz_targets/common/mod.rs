//! What the targets share, with each other and with the tests. Each target uses a part of it.
#![allow(dead_code)]

#[path = "../../../compat-tests/tests/bad_input/engines.rs"]
pub mod engines;

/// A temporary file that holds `input`.
pub fn file_of(input: &[u8]) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, input).expect("room for the input");
    file
}
