//! Symbol versions, as the dynamic table names them, indexed once for all symbols.

use ipg_grammars::elf::{
    DynamicTag, Symbol, Version, VersionDefinitions, VersionFlags, VersionNeeds, VersionTable,
};

use super::{Elf, Strings};

const CORRUPT: &[u8] = b"<corrupt>";

/// The index of symbols that have no version but are visible.
const GLOBAL: u16 = 1;

/// The size of a needed version's record. Records that overlap could else take quadratic time.
pub const VERSION_RECORD_SIZE: usize = 16;

/// The versions of a file's dynamic symbols.
#[derive(Default)]
pub struct Versions<'a> {
    table: Option<VersionTable<'a>>,
    /// By version index.
    defined: Vec<Option<Name<'a>>>,
    /// By version index. `None` if the file needs no versions.
    needed: Option<Vec<Option<Name<'a>>>>,
}

/// The name of a version.
#[derive(Clone, Copy)]
struct Name<'a> {
    offset: u32,
    text: &'a [u8],
    /// Whether this stands for the file itself.
    is_base: bool,
}

/// The version of one symbol.
#[derive(Clone, Copy)]
pub struct SymbolVersion<'a> {
    pub name: &'a [u8],
    pub kind: VersionKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VersionKind {
    /// Defined here, and what new programs link to.
    Default,
    /// Defined here for old programs.
    Hidden,
    /// Defined elsewhere, and known here by this index.
    Needed(u16),
}

impl SymbolVersion<'_> {
    /// What stands between the symbol's name and the version's.
    pub fn separator(&self) -> &'static str {
        if self.kind == VersionKind::Default { "@@" } else { "@" }
    }
}

impl<'a> Versions<'a> {
    pub(super) fn load(elf: &Elf<'a>) -> Self {
        let dynamic = elf.dynamic();
        let strings = dynamic.strings.unwrap_or_default();
        let at = |tag| {
            let offset = elf.offset_or_address(dynamic.nonzero(tag)?, 0);
            Some(elf.bytes_from(offset).unwrap_or_default())
        };
        Self {
            table: at(DynamicTag::VERSYM)
                .and_then(|data| VersionTable::parse(data, elf.order).ok()),
            defined: at(DynamicTag::VERDEF).map_or(Vec::new(), |data| defined(elf, data, strings)),
            needed: at(DynamicTag::VERNEED).map(|data| needed(elf, data, strings)),
        }
    }

    /// The entry of the version table for a dynamic symbol.
    #[inline]
    fn entry(&self, symbol: usize) -> Option<Version<'a>> {
        self.table?.versions().ok()?.get(symbol)?.ok()
    }

    /// The version to show beside dynamic symbol `index`.
    #[inline]
    pub fn of(&self, index: usize, symbol: &Symbol) -> Option<SymbolVersion<'a>> {
        let entry = self.entry(index).filter(|entry| entry.value() != 0)?;
        let kind = if entry.hidden() { VersionKind::Hidden } else { VersionKind::Default };
        // A copy relocation defines a symbol whose version is still another file's.
        let is_defined = symbol.st_shndx() != 0 && !is_hidden_global(entry);
        if is_defined && let Some(name) = find(&self.defined, entry.index()) {
            if name.is_base {
                return None;
            }
            // Each version has a symbol of its own name, which is shown bare.
            if name.offset != symbol.st_name() {
                return Some(SymbolVersion { name: name.text, kind });
            }
        }
        if let Some(name) = find(self.needed.as_ref()?, entry.value()) {
            return Some(SymbolVersion {
                name: name.text,
                kind: VersionKind::Needed(entry.value()),
            });
        }
        let highest = if is_defined { self.defined.len().saturating_sub(1) } else { 0 };
        let is_unknown = entry.index() > GLOBAL && usize::from(entry.index()) > highest;
        is_unknown.then_some(SymbolVersion { name: CORRUPT, kind })
    }

    /// The name that the listing of the version table gives an entry.
    pub fn label(&self, entry: Version) -> Option<&'a [u8]> {
        let needed = self.needed.as_ref().and_then(|needed| find(needed, entry.value()));
        let defined = find(&self.defined, entry.index()).filter(|_| !is_hidden_global(entry));
        match (needed, defined) {
            (Some(needed), Some(_)) if needed.text != CORRUPT => Some(b"*both*"),
            (_, Some(name)) | (Some(name), _) if name.text == CORRUPT => Some(b"*invalid*"),
            (_, Some(name)) | (Some(name), _) => Some(name.text),
            (None, None) => None,
        }
    }
}

fn is_hidden_global(entry: Version) -> bool {
    entry.hidden() && entry.index() == GLOBAL
}

#[inline]
fn find<'a>(names: &[Option<Name<'a>>], index: u16) -> Option<Name<'a>> {
    *names.get(usize::from(index))?
}

/// Keeps the first name that an index is given.
fn record<'a>(
    names: &mut Vec<Option<Name<'a>>>,
    strings: Strings<'a>,
    (index, offset): (u16, u32),
    is_base: bool,
) {
    let index = usize::from(index);
    names.resize(names.len().max(index + 1), None);
    let text = || strings.get(offset).unwrap_or(CORRUPT);
    names[index].get_or_insert_with(|| Name { offset, text: text(), is_base });
}

fn defined<'a>(elf: &Elf, data: &'a [u8], strings: Strings<'a>) -> Vec<Option<Name<'a>>> {
    let mut names = Vec::new();
    let table = VersionDefinitions::parse(data, elf.order, u64::MAX, strings.0);
    for definition in table.and_then(|table| table.definitions()).into_iter().flatten().flatten() {
        let index = definition.vd_ndx();
        let is_base = index == GLOBAL && definition.vd_flags() == VersionFlags::BASE;
        if let Some(Ok(own)) = definition.names().into_iter().flatten().next() {
            record(&mut names, strings, (index, own.vda_name()), is_base);
        }
    }
    names
}

fn needed<'a>(elf: &Elf, data: &'a [u8], strings: Strings<'a>) -> Vec<Option<Name<'a>>> {
    let mut names = Vec::new();
    let table = VersionNeeds::parse(data, elf.order, u64::MAX, strings.0);
    let needs = table.and_then(|table| table.needs()).into_iter().flatten().flatten();
    let versions = needs.flat_map(|need| need.versions().into_iter().flatten().flatten());
    for version in versions.take(data.len() / VERSION_RECORD_SIZE) {
        record(&mut names, strings, (version.vna_other(), version.vna_name()), false);
    }
    names
}
