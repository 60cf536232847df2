//! Symbol names as `readelf -C` prints them.

mod cursor;
mod dlang;
mod gnat;
mod itanium;
mod rust;
#[cfg(test)]
mod tests;

use cursor::{Budget, Output};
use itanium::Language;

/// The work allowed for one name, in bytes printed and parts visited.
const STEPS: usize = 1 << 20;
const STEPS_WITHOUT_RECURSE_LIMIT: usize = 1 << 24;

/// Which language's encoding to look for, as `--demangle=STYLE` names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// Leave every name as it is.
    None,
    /// Rust, then C++.
    #[default]
    Auto,
    /// C++, by the Itanium ABI.
    GnuV3,
    /// Java, as GCJ encoded it.
    Java,
    /// Ada.
    Gnat,
    /// D.
    Dlang,
    /// Rust, in its legacy and v0 encodings.
    Rust,
}

impl Style {
    /// The style that `--demangle=name` asks for.
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "none" => Self::None,
            "auto" => Self::Auto,
            "gnu-v3" => Self::GnuV3,
            "java" => Self::Java,
            "gnat" => Self::Gnat,
            "dlang" => Self::Dlang,
            "rust" => Self::Rust,
            _ => return None,
        })
    }
}

/// How to demangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Which encodings to look for.
    pub style: Style,
    /// False for `--no-recurse-limit`, which admits longer and deeper names.
    pub recurse_limit: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { style: Style::Auto, recurse_limit: true }
    }
}

/// Appends the readable form of `name` to `out`. Returns false, with `out` as it was, where the
/// name is to be shown unchanged.
pub fn demangle(name: &[u8], options: Options, out: &mut Vec<u8>) -> bool {
    let limited = options.recurse_limit;
    let mut attempt = |demangler: &dyn Fn(&mut Output) -> Option<()>| {
        let start = out.len();
        let budget = Budget::new(if limited { STEPS } else { STEPS_WITHOUT_RECURSE_LIMIT });
        let done = demangler(&mut Output { bytes: out, budget }).is_some();
        if !done {
            out.truncate(start);
        }
        done
    };
    let rust = |out: &mut Output| rust::demangle(name, out);
    let cxx = |out: &mut Output| itanium::demangle(name, Language::Cxx, limited, out);
    match options.style {
        Style::None => false,
        // A legacy Rust name is also a valid C++ name.
        Style::Auto => attempt(&rust) || attempt(&cxx),
        Style::GnuV3 => attempt(&cxx),
        Style::Rust => attempt(&rust),
        Style::Java => attempt(&|out| itanium::demangle(name, Language::Java, true, out)),
        Style::Gnat => !name.is_empty() && attempt(&|out| gnat::demangle(name, out)),
        Style::Dlang => attempt(&|out| dlang::demangle(name, out)),
    }
}
