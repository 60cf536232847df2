use ipg_grammars::pe::{self, ImportSymbol, RelocationType, ResourceEntryChild};

use super::writer::{Object, Result};
use crate::escape::text;

/// A tree of more entries than the file has room for reaches some of them many times.
const RESOURCE_ENTRY_SIZE: usize = 8;
/// How often over the names of exports may cover the file.
const MAX_NAME_OVERLAP: usize = 16;

pub fn write(facts: &mut Object<'_>, input: &[u8]) -> Result {
    let image = pe::parse(input)?;
    let header = image.header();
    facts.field("bits", if header.wide() { 64 } else { 32 })?;
    facts.field("machine", image.coff().machine().0)?;
    facts.field("subsystem", header.subsystem().0)?;
    facts.field("image_base", header.image_base())?;
    facts.field("entry", header.address_of_entry_point())?;
    facts.objects("sections", image.sections(), |facts, section| {
        let header = section.header();
        facts.field("name", text(section.name()))?;
        facts.field("address", header.virtual_address())?;
        facts.field("virtual_size", header.virtual_size())?;
        facts.field("offset", header.pointer_to_raw_data())?;
        facts.field("size", header.size_of_raw_data())?;
        facts.field("flags", header.characteristics().0)
    })?;
    let imports = image.imports()?.map(|table| table.descriptors()).transpose()?;
    facts.objects("imports", imports.into_iter().flatten(), |facts, descriptor| {
        let descriptor = descriptor?;
        write_library(facts, descriptor.name()?, descriptor.thunks()?)
    })?;
    let delayed = image.delay_imports()?.map(|table| table.descriptors()).transpose()?;
    facts.objects("delay_imports", delayed.into_iter().flatten(), |facts, descriptor| {
        let descriptor = descriptor?;
        write_library(facts, descriptor.name()?, descriptor.thunks()?)
    })?;
    let exports = image.exports()?.map(|table| exports(table, input.len())).transpose()?;
    facts.objects("exports", exports.into_iter().flatten(), |facts, export| {
        facts.field("ordinal", export.ordinal)?;
        facts.field("name", export.name.map(text))?;
        facts.field("address", export.address)?;
        facts.field("forward", export.forward.map(text))
    })?;
    facts.field("relocations", image.relocations()?.map_or(Ok(0), count_relocations)?)?;
    let mut budget = input.len() / RESOURCE_ENTRY_SIZE;
    let leaves = image.resources()?.map_or(Ok(0), |table| count_leaves(table.root(), &mut budget));
    facts.field("resources", leaves?)?;
    facts.field("certificates", image.certificates()?.map_or(0, |it| it.certificates().len()))
}

fn write_library(facts: &mut Object<'_>, name: &[u8], thunks: pe::Thunks<'_>) -> Result {
    facts.field("library", text(name))?;
    facts.list("symbols", |list| {
        thunks.symbols()?.try_for_each(|import| match import?.symbol()? {
            ImportSymbol::Name(symbol) => list.item(text(symbol.name())),
            ImportSymbol::Ordinal(ordinal) => list.item(ordinal),
            _ => Err("an import has neither name nor ordinal".into()),
        })
    })
}

struct Export<'a> {
    ordinal: u64,
    name: Option<&'a [u8]>,
    address: u32,
    forward: Option<&'a [u8]>,
}

/// One for each name of a used slot, and one for a used slot with no name.
fn exports(table: pe::ExportTable<'_>, file_size: usize) -> Result<Vec<Export<'_>>> {
    // They are read and sorted before any is written, so the bound on output comes too late.
    let mut room = file_size.saturating_mul(MAX_NAME_OVERLAP);
    let mut count = |text: &[u8]| {
        room = room.checked_sub(text.len()).ok_or("the names of the exports overlap")?;
        Result::Ok(())
    };
    let mut names = Vec::new();
    for name in table.names()? {
        let (index, name) = name.and_then(|name| Ok((name.index(), name.name()?)))?;
        count(name)?;
        names.push((u64::from(index), name));
    }
    names.sort_unstable();
    let mut exports = Vec::new();
    for (index, slot) in (0..).zip(table.addresses()?) {
        let slot = slot?;
        if slot.rva() == 0 {
            continue;
        }
        let ordinal = u64::from(table.directory().ordinal_base()) + index;
        let unnamed =
            Export { ordinal, name: None, address: slot.rva(), forward: slot.forwarder()? };
        count(unnamed.forward.unwrap_or_default())?;
        let own = &names[names.partition_point(|name| name.0 < index)..];
        match &own[..own.partition_point(|name| name.0 == index)] {
            [] => exports.push(unnamed),
            own => exports.extend(own.iter().map(|name| Export { name: Some(name.1), ..unnamed })),
        }
    }
    Ok(exports)
}

fn count_relocations(table: pe::RelocationTable<'_>) -> Result<usize> {
    let mut count = 0;
    for block in table.blocks()? {
        count += block?.entries().filter(|it| it.r#type() != RelocationType::ABSOLUTE).count();
    }
    Ok(count)
}

fn count_leaves(directory: pe::ResourceDirectory<'_>, budget: &mut usize) -> Result<u64> {
    let mut leaves = 0;
    for entry in directory.entries()? {
        *budget =
            budget.checked_sub(1).ok_or("the resource tree has more entries than fit the file")?;
        leaves += match entry?.child()? {
            ResourceEntryChild::Directory(directory) => count_leaves(directory, budget)?,
            _ => 1,
        };
    }
    Ok(leaves)
}
