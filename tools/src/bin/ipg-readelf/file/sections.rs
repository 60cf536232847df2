//! The section header table.

use std::borrow::Cow;
use std::collections::BTreeMap;

use ipg_grammars::elf::{self, SectionFlags, SectionType};

use super::{Elf, Strings};
use crate::text;

/// A section header, with its name and bytes.
pub struct Section<'a> {
    pub index: u32,
    /// `None` if there is no table of names, or `name_offset` lies outside it.
    pub name: Option<&'a [u8]>,
    pub name_offset: u32,
    pub kind: SectionType,
    pub flags: SectionFlags,
    pub address: u64,
    pub offset: u64,
    pub size: u64,
    pub link: u32,
    pub info: u32,
    pub alignment: u64,
    /// The standard size for a table that has one, and else `declared_entry_size`.
    pub entry_size: u64,
    pub declared_entry_size: u64,
    /// `None` if the section lies outside the file. Empty for NOBITS.
    pub data: Option<&'a [u8]>,
    /// For a symbol table, the section that holds its extended section indexes.
    pub(super) extended_indexes: Option<u32>,
    /// The first table of relocations that applies to this section.
    relocated_by: Option<u32>,
}

/// The sections, and the table of their names.
pub(super) fn load<'a>(
    bytes: &'a [u8],
    file: &elf::File<'a>,
) -> (Vec<Section<'a>>, Option<&'a [u8]>) {
    let parsed = file.sections().into_iter().flatten().map_while(Result::ok);
    let wide = file.header().wide();
    let mut sections: Vec<_> =
        (0..).zip(parsed).map(|(index, it)| Section::new(index, it, wide)).collect();

    let names_index = file.header().names_index() as usize;
    let names = sections.get(names_index).filter(|table| names_index != 0 && table.size != 0);
    let names = names.and_then(|table| elf::Extent::parse(bytes, table.offset, table.size).ok());
    let names = names.map(|table| table.data());

    for index in 0..sections.len() {
        let section = &mut sections[index];
        section.name = names.and_then(|names| Strings(names).get(section.name_offset));
        if section.kind == SectionType::SYMTAB_SHNDX {
            let (own, link) = (section.index, section.link as usize);
            if let Some(symbols) = sections.get_mut(link) {
                symbols.extended_indexes = Some(own);
            }
        }
        let table = &sections[index];
        if matches!(table.kind, SectionType::REL | SectionType::RELA)
            && table.size != 0
            && (table.link as usize) < sections.len()
        {
            let (own, info) = (table.index, table.info as usize);
            if let Some(target) = sections.get_mut(info) {
                target.relocated_by.get_or_insert(own);
            }
        }
    }
    (sections, names)
}

/// Each address at which another section, or none, becomes the first that holds it.
fn address_owners(sections: &[Section]) -> BTreeMap<u64, Option<u32>> {
    let mut owners = BTreeMap::new();
    // Backward, so that an earlier section covers the later ones that it overlaps.
    for section in sections.iter().rev().filter(|section| section.size != 0) {
        let (start, end) = (section.address, section.address.saturating_add(section.size));
        let after = owners.range(..=end).next_back().and_then(|(_, &owner)| owner);
        owners.extract_if(start..end, |_, _| true).for_each(drop);
        owners.extend([(start, Some(section.index)), (end, after)]);
    }
    owners
}

impl<'a> Section<'a> {
    fn new(index: u32, section: elf::Section<'a>, wide: bool) -> Self {
        let header = section.header();
        Self {
            index,
            name: None,
            name_offset: header.sh_name(),
            kind: header.sh_type(),
            flags: SectionFlags(header.sh_flags()),
            address: header.sh_addr(),
            offset: header.sh_offset(),
            size: header.sh_size(),
            link: header.sh_link(),
            info: header.sh_info(),
            alignment: header.sh_addralign(),
            entry_size: standard_entry_size(header.sh_type(), wide).unwrap_or(header.sh_entsize()),
            declared_entry_size: header.sh_entsize(),
            data: section.data().ok(),
            extended_indexes: None,
            relocated_by: None,
        }
    }

    pub fn has(&self, flag: SectionFlags) -> bool {
        self.flags.contains(flag)
    }
}

impl<'a> Elf<'a> {
    /// The first section that holds an address.
    pub fn section_at(&self, address: u64) -> Option<&Section<'a>> {
        let owners = self.address_owners.get_or_init(|| address_owners(&self.sections));
        self.section((*owners.range(..=address).next_back()?.1)?)
    }

    /// The REL or RELA table that applies to a section.
    pub fn relocations_against(&self, section: &Section) -> Option<&Section<'a>> {
        self.section(section.relocated_by?)
    }

    /// A section's name as it is stored, or why it has none.
    pub fn section_name<'s>(&self, section: &Section<'s>) -> &'s [u8] {
        let missing = if self.section_names.is_some() { "<corrupt>" } else { "<no-strings>" };
        section.name.unwrap_or(missing.as_bytes())
    }

    /// A section's name in ASCII, for messages and for headings of well-known sections.
    pub fn title<'s>(&self, section: &Section<'s>) -> Cow<'s, str> {
        match text::title(self.section_name(section)) {
            Cow::Borrowed(title) => String::from_utf8_lossy(title),
            Cow::Owned(title) => text::harmless(&title).into(),
        }
    }

    /// The same for the section that a field refers to.
    pub fn title_at(&self, index: u32) -> Cow<'a, str> {
        self.section(index).map_or("<corrupt>".into(), |section| self.title(section))
    }

    /// How many entries a table has.
    pub fn entry_count(&self, section: &Section) -> u64 {
        section.size.checked_div(section.entry_size).unwrap_or(0)
    }
}

/// The size that the entries of a table must have, whatever its header says.
pub(super) fn standard_entry_size(kind: SectionType, wide: bool) -> Option<u64> {
    let word = if wide { 8 } else { 4 };
    match kind {
        SectionType::SYMTAB | SectionType::DYNSYM => Some(8 + 2 * word),
        SectionType::GROUP => Some(4),
        SectionType::REL => Some(2 * word),
        SectionType::RELA => Some(3 * word),
        SectionType::RELR => Some(word),
        _ => None,
    }
}
