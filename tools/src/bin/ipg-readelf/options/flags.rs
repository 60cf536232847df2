//! The one table of flags, from which come parsing, help, the manual page and completions.

use self::Value::{Attached, Required};

/// What a flag asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    All,
    Headers,
    FileHeader,
    Segments,
    Sections,
    SectionDetails,
    Groups,
    Symbols,
    DynamicSymbols,
    LtoSymbols,
    Relocations,
    Dynamic,
    Notes,
    Versions,
    Histogram,
    Architecture,
    Unwind,
    ArchiveIndex,
    HexDump,
    StringDump,
    RelocatedDump,
    Decompress,
    UseDynamic,
    Wide,
    SilentTruncation,
    Demangle,
    NoDemangle,
    RecurseLimit,
    NoRecurseLimit,
    Unicode,
    SymbolBase,
    Lint,
    DebugDump,
    /// Asks for a dump that is not supported; the text is its subject and verb.
    Unsupported(&'static str),
    /// Adjusts a dump that is not supported.
    Ignored,
    Generate,
    Help,
    Version,
}

/// Whether a flag takes a value, and what help calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    None,
    /// Attached, or else the next argument.
    Required(&'static str),
    /// Optional, so only ever attached.
    Attached(&'static str),
}

pub struct Flag {
    /// Its letters. Help shows the first.
    pub short: &'static str,
    /// Its long names. Help shows the first.
    pub long: &'static [&'static str],
    pub value: Value,
    pub action: Action,
    /// Empty for a flag that is accepted but not advertised.
    pub help: &'static str,
}

const fn flag(
    short: &'static str,
    long: &'static [&'static str],
    action: Action,
    help: &'static str,
) -> Flag {
    Flag { short, long, value: Value::None, action, help }
}

impl Flag {
    const fn taking(self, value: Value) -> Self {
        Self { value, ..self }
    }
}

const SECTION: Value = Required("SECTION");

/// The flags, under the headings that help gives them.
#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Flag])] = &[
    ("What to show", &[
        flag("a", &["all"], Action::All, "The same as -h -l -S -g -s -r -d -n -V -I -A -u"),
        flag("e", &["headers"], Action::Headers, "The same as -h -l -S"),
        flag("h", &["file-header"], Action::FileHeader, "The file header"),
        flag("l", &["program-headers", "segments"], Action::Segments, "Segments, and the sections in each"),
        flag("S", &["section-headers", "sections"], Action::Sections, "Section headers"),
        flag("tN", &["section-details", "full-section-name"], Action::SectionDetails, "Section headers, with whole names and flags"),
        flag("g", &["section-groups"], Action::Groups, "Section groups"),
        flag("s", &["syms", "symbols"], Action::Symbols, "All symbol tables"),
        flag("", &["dyn-syms"], Action::DynamicSymbols, "The dynamic symbol table"),
        flag("", &["lto-syms"], Action::LtoSymbols, "The symbols of GCC's intermediate code"),
        flag("r", &["relocs"], Action::Relocations, "Relocations"),
        flag("d", &["dynamic"], Action::Dynamic, "The dynamic table"),
        flag("n", &["notes"], Action::Notes, "Notes, such as the build id"),
        flag("V", &["version-info"], Action::Versions, "Symbol versions, defined and needed"),
        flag("I", &["histogram"], Action::Histogram, "How full the buckets of the hash tables are"),
        flag("A", &["arch-specific"], Action::Architecture, "Attributes and tables of the machine"),
        flag("u", &["unwind"], Action::Unwind, "Unwind tables"),
        flag("c", &["archive-index"], Action::ArchiveIndex, "The symbol index of an archive"),
    ]),
    ("The contents of a section, given by name or number", &[
        flag("x", &["hex-dump"], Action::HexDump, "Its bytes").taking(SECTION),
        flag("p", &["string-dump"], Action::StringDump, "Its strings").taking(SECTION),
        flag("R", &["relocated-dump"], Action::RelocatedDump, "Its bytes, with relocations applied").taking(SECTION),
        flag("z", &["decompress"], Action::Decompress, "Decompress it first"),
    ]),
    ("How to show it", &[
        flag("W", &["wide"], Action::Wide, "Use long lines, and cut no name short"),
        flag("T", &["silent-truncation"], Action::SilentTruncation, "Leave [...] off names that are cut short"),
        flag("D", &["use-dynamic"], Action::UseDynamic, "Find symbols and relocations as the loader does"),
        flag("C", &["demangle"], Action::Demangle, "Demangle names: auto, gnu-v3, rust or none").taking(Attached("STYLE")),
        flag("", &["no-demangle"], Action::NoDemangle, "Show names as they are stored (the default)"),
        flag("", &["recurse-limit"], Action::RecurseLimit, "Leave very complex names mangled (the default)"),
        flag("", &["no-recurse-limit", "no-recursion-limit"], Action::NoRecurseLimit, "Demangle those too"),
        flag("U", &["unicode"], Action::Unicode, "UTF-8 in names: default, locale, escape, hex, highlight or invalid").taking(Required("MODE")),
        flag("", &["sym-base"], Action::SymbolBase, "The base of symbol sizes: 8, 10, 16, or 0 for mixed").taking(Attached("BASE")),
        flag("L", &["lint", "enable-checks"], Action::Lint, "Also warn of what is legal but suspect"),
    ]),
    ("Other", &[
        flag("H", &["help"], Action::Help, "Show this help"),
        flag("v", &["version"], Action::Version, "Show the version"),
        flag("", &["generate"], Action::Generate, "Write the manual page (man), or completions (bash, zsh, fish)").taking(Required("KIND")),
        flag("w", &["debug-dump"], Action::DebugDump, "").taking(Attached("WHAT")),
        flag("P", &["process-links"], Action::Unsupported("following links to debug files (-P) is"), ""),
        flag("", &["ctf"], Action::Unsupported("CTF dumps (--ctf) are"), "").taking(SECTION),
        flag("", &["sframe"], Action::Unsupported("SFrame dumps (--sframe) are"), "").taking(Attached("SECTION")),
        flag("", &["ctf-parent"], Action::Ignored, "").taking(SECTION),
        flag("", &["ctf-symbols"], Action::Ignored, "").taking(SECTION),
        flag("", &["ctf-strings"], Action::Ignored, "").taking(SECTION),
        flag("", &["dwarf-depth"], Action::Ignored, "").taking(Required("N")),
        flag("", &["dwarf-start"], Action::Ignored, "").taking(Required("N")),
        flag("", &["dwarf-check"], Action::Ignored, ""),
    ]),
];

pub fn all() -> impl Iterator<Item = &'static Flag> {
    GROUPS.iter().flat_map(|(_, flags)| *flags)
}
