//! Rust names, in both of rustc's encodings. Hashes and suffixes such as `.llvm.123` are not shown.

mod legacy;
mod punycode;
mod v0;

use super::cursor::Output;

pub fn demangle(name: &[u8], out: &mut Output) -> Option<()> {
    match name {
        [b'_', b'R', rest @ ..] => v0::demangle(rest, out),
        [b'_', b'Z', b'N', rest @ ..] => legacy::demangle(rest, out),
        _ => None,
    }
}
