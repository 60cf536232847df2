//! Symbol names as `readelf -C` prints them.

use std::io::Write;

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
    let Ok(name) = str::from_utf8(name) else { return false };
    if matches!(options.style, Style::Auto | Style::Rust)
        && let Ok(symbol) = rustc_demangle::try_demangle(name)
    {
        return write!(out, "{symbol:#}").is_ok();
    }
    if matches!(options.style, Style::Auto | Style::GnuV3)
        && name.starts_with("_Z")
        && let Ok(symbol) = cpp_demangle::Symbol::new(name)
        && let Ok(text) = symbol.demangle()
    {
        out.extend_from_slice(text.as_bytes());
        return true;
    }
    false
}
