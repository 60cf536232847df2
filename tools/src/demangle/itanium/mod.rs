//! C++ names, by the Itanium C++ ABI, section 5.1. A name is parsed to a tree, which is then printed.

mod parse;
mod print;
mod tables;
mod tree;

use super::cursor::Output;

/// readelf leaves longer names alone unless it is given `--no-recurse-limit`.
const LONGEST_LIMITED_NAME: usize = 1024;

/// A tree takes memory in proportion to its name.
const LONGEST_NAME: usize = 1 << 18;

/// The language whose notation is printed. GCJ encoded Java's names by the C++ ABI.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Cxx,
    Java,
}

pub fn demangle(name: &[u8], language: Language, limited: bool, out: &mut Output) -> Option<()> {
    let longest = if limited { LONGEST_LIMITED_NAME } else { LONGEST_NAME };
    if name.len() > longest || !(name.starts_with(b"_Z") || name.starts_with(b"_GLOBAL_")) {
        return None;
    }
    let (tree, root) = parse::symbol(name, language)?;
    print::symbol(&tree, root, language, out)
}
