//! The command line.

mod flags;
mod help;
mod response_file;
mod scanner;

use std::ffi::OsString;
use std::path::PathBuf;

use ipg_tools::demangle::{self, Style};
use ipg_tools::unix::files;

use self::flags::Action;
pub use self::help::{VERSION, command, help};
use self::scanner::{Scanner, Token};
use crate::console::Console;
use crate::text::{NameStyle, Unicode};

/// What a command line comes to.
pub enum Request {
    Show(Box<Options>),
    Help,
    Version,
    /// The manual page, or completions for this shell.
    Generate(String),
    /// The reason has been given; help should follow.
    Invalid,
}

/// What to show, and how.
#[derive(Default)]
pub struct Options {
    pub files: Vec<PathBuf>,
    pub file_header: bool,
    pub segments: bool,
    pub sections: bool,
    pub section_details: bool,
    pub groups: bool,
    pub symbols: bool,
    pub dynamic_symbols: bool,
    pub lto_symbols: bool,
    pub relocations: bool,
    pub dynamic: bool,
    pub notes: bool,
    pub versions: bool,
    pub histogram: bool,
    pub architecture: bool,
    pub unwind: bool,
    pub archive_index: bool,
    pub dumps: Vec<(DumpKind, SectionChoice)>,
    pub decompress: bool,
    pub use_dynamic: bool,
    pub wide: bool,
    pub lint: bool,
    /// `-L` stood alone, which makes readelf check the debugging information too.
    pub lint_everything: bool,
    /// 8, 10 or 16; anything else means decimal for small sizes and hexadecimal for large ones.
    pub symbol_base: u64,
    /// The dumps that were asked for in vain, each as a subject and verb.
    pub unsupported: Vec<&'static str>,
    silent_truncation: bool,
    demangle: bool,
    demangling: demangle::Options,
    unicode: Unicode,
}

/// How a section's contents are shown. Several dumps of one section come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum DumpKind {
    Hex,
    Relocated,
    Strings,
}

pub enum SectionChoice {
    Index(u64),
    Name(Vec<u8>),
}

pub fn parse(arguments: impl Iterator<Item = OsString>, out: &mut Console) -> Request {
    let mut options = Options::default();
    let scanned = response_file::expand(arguments.map(OsString::into_encoded_bytes).collect())
        .map_err(String::from)
        .and_then(|arguments| options.scan(arguments, out));
    match scanned {
        Ok(Some(request)) => return request,
        Ok(None) => {}
        Err(message) => {
            out.complain(format!("readelf: {message}\n"));
            return Request::Invalid;
        }
    }
    if !options.reads_members() && !options.archive_index && options.unsupported.is_empty() {
        if !options.lint {
            return Request::Invalid;
        }
        options.apply(Action::All, None, out);
        (options.lto_symbols, options.dynamic_symbols, options.lint_everything) =
            (true, true, true);
    }
    if options.files.is_empty() {
        out.warn("Nothing to do.");
        return Request::Invalid;
    }
    Request::Show(Box::new(options))
}

impl Options {
    /// Whether anything is asked of ELF files themselves, and not only of an archive.
    pub fn reads_members(&self) -> bool {
        let tables = [self.file_header, self.segments, self.sections, self.groups, self.dynamic];
        let symbols = [self.symbols, self.dynamic_symbols, self.lto_symbols, self.histogram];
        let others = [self.relocations, self.notes, self.versions, self.architecture, self.unwind];
        tables.iter().chain(&symbols).chain(&others).any(|&asked| asked) || !self.dumps.is_empty()
    }

    pub fn name_style(&self) -> NameStyle {
        NameStyle {
            wide: self.wide,
            silent_truncation: self.silent_truncation,
            demangle: self.demangle.then_some(self.demangling),
            unicode: self.unicode,
        }
    }

    /// Takes in all arguments, or stops at one that is a request of its own.
    fn scan(&mut self, all: Vec<Vec<u8>>, out: &mut Console) -> Result<Option<Request>, String> {
        for token in Scanner::new(all) {
            match token? {
                Token::File(name) => self.files.push(files::path(&name).into()),
                Token::Flag { action: Action::Help, .. } => return Ok(Some(Request::Help)),
                Token::Flag { action: Action::Version, .. } => return Ok(Some(Request::Version)),
                Token::Flag { action: Action::Generate, value, .. } => {
                    let kind = String::from_utf8_lossy(&value.unwrap_or_default()).into();
                    return Ok(Some(Request::Generate(kind)));
                }
                Token::Flag { action: Action::DebugDump, value, is_short } => {
                    if !value.is_some_and(|value| only_sets_link_following(&value, is_short)) {
                        self.refuse("DWARF dumps (-w, --debug-dump) are");
                    }
                }
                Token::Flag { action, value, .. } => self.apply(action, value, out),
            }
        }
        Ok(None)
    }

    fn apply(&mut self, action: Action, value: Option<Vec<u8>>, out: &mut Console) {
        use Action::*;
        let text = value.as_deref().map(String::from_utf8_lossy);
        let mut apply_all = |actions: &[Action]| {
            actions.iter().for_each(|&action| self.apply(action, None, out));
        };
        match action {
            All => {
                apply_all(&[Headers, Groups, Symbols, Relocations, Dynamic, Notes, Versions]);
                apply_all(&[Histogram, Architecture, Unwind]);
            }
            Headers => apply_all(&[FileHeader, Segments, Sections]),
            FileHeader => self.file_header = true,
            Segments => self.segments = true,
            Sections => self.sections = true,
            SectionDetails => (self.sections, self.section_details) = (true, true),
            Groups => self.groups = true,
            Symbols => self.symbols = true,
            DynamicSymbols => self.dynamic_symbols = true,
            LtoSymbols => self.lto_symbols = true,
            Relocations => self.relocations = true,
            Dynamic => self.dynamic = true,
            Notes => self.notes = true,
            Versions => self.versions = true,
            Histogram => self.histogram = true,
            Architecture => self.architecture = true,
            Unwind => self.unwind = true,
            ArchiveIndex => self.archive_index = true,
            HexDump => self.dump(DumpKind::Hex, value),
            StringDump => self.dump(DumpKind::Strings, value),
            RelocatedDump => self.dump(DumpKind::Relocated, value),
            Decompress => self.decompress = true,
            UseDynamic => self.use_dynamic = true,
            Wide => self.wide = true,
            SilentTruncation => self.silent_truncation = true,
            Demangle => self.demangle_as(text.as_deref(), out),
            NoDemangle => self.demangle = false,
            RecurseLimit => self.demangling.recurse_limit = true,
            NoRecurseLimit => self.demangling.recurse_limit = false,
            Unicode => self.show_unicode_as(&text.unwrap_or_default(), out),
            SymbolBase => self.symbol_base = text.and_then(|text| c_number(&text)).unwrap_or(0),
            Lint => self.lint = true,
            Unsupported(what) => self.refuse(what),
            Ignored | DebugDump | Generate | Help | Version => {}
        }
    }

    fn refuse(&mut self, what: &'static str) {
        if !self.unsupported.contains(&what) {
            self.unsupported.push(what);
        }
    }

    fn dump(&mut self, kind: DumpKind, section: Option<Vec<u8>>) {
        let section = section.unwrap_or_default();
        let index = str::from_utf8(&section).ok().and_then(c_number);
        self.dumps.push((kind, index.map_or(SectionChoice::Name(section), SectionChoice::Index)));
    }

    fn demangle_as(&mut self, style: Option<&str>, out: &mut Console) {
        self.demangle = true;
        let Some(name) = style else { return };
        match Style::from_name(name) {
            Some(style) => self.demangling.style = style,
            None => out.error(format_args!("unknown demangling style `{name}'")),
        }
    }

    fn show_unicode_as(&mut self, mode: &str, out: &mut Console) {
        self.unicode = match mode {
            "default" | "d" | "locale" | "l" => Unicode::Unchanged,
            "escape" | "e" => Unicode::Escape,
            "highlight" | "h" => Unicode::Highlight,
            "hex" | "x" => Unicode::Hex,
            "invalid" | "i" => Unicode::Invalid,
            _ => return out.error(format_args!("invalid argument to -U/--unicode: {mode}")),
        };
    }
}

/// Whether the value of `-w` or `--debug-dump` asks for no dump.
fn only_sets_link_following(value: &[u8], is_letters: bool) -> bool {
    if is_letters {
        return value.iter().all(|letter| b"KN".contains(letter));
    }
    value
        .split(|&byte| byte == b',')
        .all(|name| matches!(name, b"follow-links" | b"no-follow-links"))
}

/// A number as C's `strtoul` reads it with base 0, for which an empty text is 0.
fn c_number(text: &str) -> Option<u64> {
    let (digits, radix) = match text.as_bytes() {
        [] => return Some(0),
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    u64::from_str_radix(digits, radix).ok()
}
