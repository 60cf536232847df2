//! The dynamic table, and the strings, symbols and hash tables that it names.

use ipg_grammars::elf::{self, DynamicTable, DynamicTag, SectionType, SegmentType};

use super::{Elf, HashTables, Strings, Symbols};

/// What dynamic linking sees of a file.
pub struct Dynamic<'a> {
    /// The table's offset and size in the file, if it has one.
    pub extent: Option<(u64, u64)>,
    table: Option<DynamicTable<'a>>,
    pub strings: Option<Strings<'a>>,
    pub symbols: Option<Symbols<'a>>,
    pub hash_tables: HashTables<'a>,
}

impl<'a> Dynamic<'a> {
    pub(super) fn load(elf: &Elf<'a>) -> Self {
        let extent = locate(elf);
        let data = extent.and_then(|(offset, size)| elf.bytes_at(offset, size));
        let table = data.and_then(|data| elf.dynamic_table(data));
        let value = |tag| last_value(table, tag);

        // Sections come first, as in readelf; the loader's view is for files without them.
        let section = elf.sections_of(SectionType::STRTAB).find(|it| it.name == Some(b".dynstr"));
        let strings = section.and_then(|section| section.data).filter(|data| !data.is_empty());
        let strings = strings.map(Strings).or_else(|| {
            let size = value(DynamicTag::STRSZ).filter(|&size| size != 0)?;
            let offset = elf.offset_or_address(value(DynamicTag::STRTAB)?, size);
            elf.bytes_at(offset, size).map(Strings)
        });
        let hash_tables = elf.hash_tables(value);
        let section = elf.sections_of(SectionType::DYNSYM).next();
        let mut symbols = section
            .and_then(|section| elf.symbols(section))
            .or_else(|| elf.hashed_symbols(value(DynamicTag::SYMTAB)?, &hash_tables, strings));
        if let Some(symbols) = &mut symbols {
            symbols.strings = strings;
        }
        Self { extent, table, strings, symbols, hash_tables }
    }

    /// The entries, up to and including the first `NULL`.
    pub fn entries(&self) -> impl Iterator<Item = elf::Dynamic<'a>> + use<'a> {
        entries(self.table)
    }

    /// The value of the last entry with this tag.
    pub fn value(&self, tag: DynamicTag) -> Option<u64> {
        last_value(self.table, tag)
    }

    /// The same, but 0 counts as absent.
    pub fn nonzero(&self, tag: DynamicTag) -> Option<u64> {
        self.value(tag).filter(|&value| value != 0)
    }

    /// The symbols, if the loader could look them up.
    pub fn hashed_symbols(&self) -> Option<Symbols<'a>> {
        let tags = [DynamicTag::HASH, DynamicTag::GNU_HASH];
        let is_hashed = tags.iter().any(|&tag| self.nonzero(tag).is_some());
        self.symbols.filter(|it| it.strings.is_some() && (is_hashed || self.hash_tables.translated))
    }

    /// A string of the dynamic string table.
    pub fn string(&self, offset: impl Into<u64>) -> Option<&'a [u8]> {
        self.strings?.get(offset)
    }
}

impl<'a> Elf<'a> {
    /// The entries of the DYNAMIC segment, whatever the section headers say.
    pub fn loaded_dynamic_entries(&self) -> impl Iterator<Item = elf::Dynamic<'a>> + use<'a> {
        let segment = self.segments.iter().find(|it| it.header.p_type() == SegmentType::DYNAMIC);
        entries(segment.and_then(|segment| self.dynamic_table(segment.data?)))
    }

    fn dynamic_table(&self, data: &'a [u8]) -> Option<DynamicTable<'a>> {
        DynamicTable::parse(data, self.wide, self.order, &[][..]).ok()
    }
}

fn entries(table: Option<DynamicTable<'_>>) -> impl Iterator<Item = elf::Dynamic<'_>> {
    table.into_iter().flat_map(|table| super::readable(table.entries()))
}

fn last_value(table: Option<DynamicTable>, tag: DynamicTag) -> Option<u64> {
    entries(table).filter(|entry| entry.d_tag() == tag).last().map(|entry| entry.d_val())
}

/// The DYNAMIC segment says whether there is a table, and the `.dynamic` section where it is.
fn locate(elf: &Elf) -> Option<(u64, u64)> {
    let segment = elf.segments.iter().rfind(|it| it.header.p_type() == SegmentType::DYNAMIC)?;
    let extent = match elf.section_named(".dynamic") {
        Some(section) if section.size != 0 && section.kind == SectionType::NOBITS => return None,
        Some(section) if section.size != 0 => (section.offset, section.size),
        _ => (segment.header.p_offset(), segment.header.p_filesz()),
    };
    (extent.1 > 1 && elf.bytes_at(extent.0, extent.1).is_some()).then_some(extent)
}
