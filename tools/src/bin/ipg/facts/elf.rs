use ipg_grammars::elf::{
    self, DynamicTag, SectionContents, SectionType, SegmentContents, SegmentType,
};

use super::writer::{Object, Result};
use crate::escape::{hex, text};

const SHN_XINDEX: u16 = 0xffff;
const NT_GNU_BUILD_ID: u32 = 3;

pub fn write(facts: &mut Object<'_>, input: &[u8]) -> Result {
    let file = elf::parse(input)?;
    let header = file.header();
    facts.field("bits", if header.wide() { 64 } else { 32 })?;
    facts.field("endian", if header.order() == ipg_core::Order::Big { "big" } else { "little" })?;
    facts.field("type", header.e_type().0)?;
    facts.field("machine", header.e_machine().0)?;
    facts.field("entry", header.e_entry())?;
    facts.objects("sections", file.sections()?, |facts, section| write_section(facts, section?))?;
    facts.objects("segments", file.segments()?, |facts, segment| write_segment(facts, segment?))?;
    write_symbols(facts, "symbols", &file, SectionType::SYMTAB)?;
    write_symbols(facts, "dynamic_symbols", &file, SectionType::DYNSYM)?;
    let table = dynamic_table(&file)?;
    let names = |tag| -> Result<_> {
        let entries = table.map(|table| table.entries()).transpose()?.into_iter().flatten();
        Ok(entries.flatten().filter(move |entry| entry.d_tag() == tag).filter_map(|it| it.name()))
    };
    facts
        .list("needed", |list| names(DynamicTag::NEEDED)?.try_for_each(|it| list.item(text(it))))?;
    facts.field("soname", names(DynamicTag::SONAME)?.next().map(text))?;
    facts.field("build_id", build_id(&file)?.map(hex))
}

fn write_section(facts: &mut Object<'_>, section: elf::Section<'_>) -> Result {
    let header = section.header();
    facts.field("name", text(section.name()?))?;
    facts.field("type", header.sh_type().0)?;
    facts.field("flags", header.sh_flags())?;
    facts.field("address", header.sh_addr())?;
    facts.field("offset", header.sh_offset())?;
    facts.field("size", header.sh_size())?;
    facts.field("link", header.sh_link())?;
    facts.field("info", header.sh_info())?;
    facts.field("align", header.sh_addralign())?;
    facts.field("entry_size", header.sh_entsize())
}

fn write_segment(facts: &mut Object<'_>, segment: elf::Segment<'_>) -> Result {
    let header = segment.header();
    facts.field("type", header.p_type().0)?;
    facts.field("flags", header.p_flags().0)?;
    facts.field("offset", header.p_offset())?;
    facts.field("address", header.p_vaddr())?;
    facts.field("file_size", header.p_filesz())?;
    facts.field("memory_size", header.p_memsz())?;
    facts.field("align", header.p_align())
}

/// The sections of one type, with their indexes.
fn sections_of<'a>(
    file: &elf::File<'a>,
    kind: SectionType,
) -> Result<impl Iterator<Item = (u32, elf::Section<'a>)>> {
    let sections = (0..).zip(file.sections()?.map_while(|section| section.ok()));
    Ok(sections.filter(move |(_, section)| section.header().sh_type() == kind))
}

fn write_symbols(
    facts: &mut Object<'_>,
    key: &str,
    file: &elf::File<'_>,
    kind: SectionType,
) -> Result {
    let (mut symbols, mut extended) = (None, None);
    if let Some((index, section)) = sections_of(file, kind)?.next() {
        match section.contents()? {
            SectionContents::Symbols(table) => symbols = Some(table.symbols()?),
            SectionContents::Compressed(_) => return Err("a symbol table is compressed".into()),
            _ => {}
        }
        let mut tables = sections_of(file, SectionType::SYMTAB_SHNDX)?;
        if let Some((_, section)) = tables.find(|(_, it)| it.header().sh_link() == index)
            && let SectionContents::SectionIndexes(table) = section.contents()?
        {
            extended = Some(table.values()?);
        }
    }
    facts.objects(key, symbols.into_iter().flatten().enumerate(), |facts, (index, symbol)| {
        let symbol = symbol?;
        facts.field("name", text(symbol.name()?))?;
        facts.field("value", symbol.st_value())?;
        facts.field("size", symbol.st_size())?;
        facts.field("info", symbol.st_info())?;
        facts.field("other", symbol.st_other())?;
        let extended = extended.as_ref().filter(|_| symbol.st_shndx() == SHN_XINDEX);
        let section = extended.and_then(|table| table.get(index)).transpose()?;
        facts.field("section", section.unwrap_or(symbol.st_shndx().into()))
    })
}

/// From its section, or from its segment in a file with no section headers.
fn dynamic_table<'a>(file: &elf::File<'a>) -> Result<Option<elf::DynamicTable<'a>>> {
    if let Some((_, section)) = sections_of(file, SectionType::DYNAMIC)?.next()
        && let SectionContents::Dynamic(table) = section.contents()?
    {
        return Ok(Some(table));
    }
    if let Some(segment) = bare_segments(file, SegmentType::DYNAMIC)?.next()
        && let SegmentContents::Dynamic(segment) = segment.contents()?
    {
        return Ok(Some(segment.table()));
    }
    Ok(None)
}

/// The segments of one type, if the file has no sections to go by.
fn bare_segments<'a>(
    file: &elf::File<'a>,
    kind: SegmentType,
) -> Result<impl Iterator<Item = elf::Segment<'a>>> {
    let is_bare = file.header().section_count() <= 1;
    Ok(file.segments()?.flatten().filter(move |it| is_bare && it.header().p_type() == kind))
}

fn build_id<'a>(file: &elf::File<'a>) -> Result<Option<&'a [u8]>> {
    let in_sections =
        sections_of(file, SectionType::NOTE)?.filter_map(|(_, it)| match it.contents() {
            Ok(SectionContents::Notes(notes)) => Some(notes),
            _ => None,
        });
    let in_segments =
        bare_segments(file, SegmentType::NOTE)?.filter_map(|it| match it.contents() {
            Ok(SegmentContents::Notes(notes)) => Some(notes),
            _ => None,
        });
    let mut notes = in_sections.chain(in_segments).flat_map(|it| it.notes()).flatten().flatten();
    Ok(notes.find(|it| it.n_type() == NT_GNU_BUILD_ID && it.name() == b"GNU").map(|it| it.desc()))
}
