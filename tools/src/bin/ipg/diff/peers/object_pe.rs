//! PE by the crate object.

use object::read::pe::{
    ExportTable, ImageNtHeaders, ImageOptionalHeader, Import, ImportThunkList, PeFile,
    ResourceDirectory, ResourceDirectoryEntryData, ResourceDirectoryTable,
};
use object::{FileKind, LittleEndian as LE, Object, pe};
use serde_json::{Value, json};

use super::{ExportSlot, Outcome, before_nul, exports};
use crate::escape::text;

/// The crate leaves walking the resource tree, and so its cycles, to the caller.
const DEEPEST_RESOURCE: u32 = 8;

pub fn facts(input: &[u8]) -> Outcome {
    match FileKind::parse(input)? {
        FileKind::Pe32 => facts_of::<pe::ImageNtHeaders32>(input),
        _ => facts_of::<pe::ImageNtHeaders64>(input),
    }
}

fn facts_of<Pe: ImageNtHeaders>(input: &[u8]) -> Outcome {
    let file = PeFile::<Pe>::parse(input)?;
    let (table, directories) = (file.section_table(), file.data_directories());
    let optional = file.nt_headers().optional_header();
    let sections = table.iter().map(|section| {
        json!({
            "name": text(before_nul(&section.name)),
            "address": section.virtual_address.get(LE),
            "virtual_size": section.virtual_size.get(LE),
            "offset": section.pointer_to_raw_data.get(LE),
            "size": section.size_of_raw_data.get(LE),
            "flags": section.characteristics.get(LE).0,
        })
    });
    let mut relocations = 0;
    for block in directories.relocation_blocks(input, &table)?.into_iter().flatten() {
        relocations += block?.filter(|relocation| relocation.typ.0 != 0).count();
    }
    let resources = match directories.resource_directory(input, &table)? {
        Some(directory) => leaves(directory, &directory.root()?, DEEPEST_RESOURCE)?,
        None => 0,
    };
    Ok(json!({
        "bits": if file.is_64() { 64 } else { 32 },
        "machine": file.nt_headers().file_header().machine.get(LE).0,
        "subsystem": optional.subsystem().0,
        "image_base": optional.image_base(),
        "entry": optional.address_of_entry_point(),
        "sections": sections.collect::<Value>(),
        "imports": imports(&file)?,
        "delay_imports": delay_imports(&file)?,
        "exports": exports(file.export_table()?.map_or(Ok(vec![]), |table| export_slots(&table))?),
        "relocations": relocations,
        "resources": resources,
    }))
}

fn imports<Pe: ImageNtHeaders>(file: &PeFile<Pe>) -> Outcome {
    let Some(table) = file.import_table()? else { return Ok(json!([])) };
    let libraries = table.descriptors()?.map(|descriptor| {
        let descriptor = descriptor?;
        // Borland's linker writes only the address table.
        let thunks = match descriptor.original_first_thunk.get(LE) {
            0 => table.thunks(descriptor.first_thunk.get(LE)),
            address => table.thunks(address),
        };
        library::<Pe>(table.name(descriptor.name.get(LE))?, thunks?, |thunk| {
            table.import::<Pe>(thunk)
        })
    });
    libraries.collect()
}

fn delay_imports<Pe: ImageNtHeaders>(file: &PeFile<Pe>) -> Outcome {
    let Some(table) = file.delay_load_import_table()? else { return Ok(json!([])) };
    let libraries = table.descriptors()?.map(|descriptor| {
        let descriptor = descriptor?;
        let name = table.name(descriptor.dll_name_rva.get(LE))?;
        let thunks = table.thunks(descriptor.import_name_table_rva.get(LE))?;
        library::<Pe>(name, thunks, |thunk| table.import::<Pe>(thunk))
    });
    libraries.collect()
}

fn library<'a, Pe: ImageNtHeaders>(
    name: &[u8],
    mut thunks: ImportThunkList,
    import: impl Fn(Pe::ImageThunkData) -> object::Result<Import<'a>>,
) -> Outcome {
    let mut symbols = Vec::new();
    while let Some(thunk) = thunks.next::<Pe>()? {
        symbols.push(match import(thunk)? {
            Import::Ordinal(ordinal) => json!(ordinal),
            Import::Name(_, name) => text(name).into(),
        });
    }
    Ok(json!({ "library": text(name), "symbols": symbols }))
}

fn export_slots(table: &ExportTable) -> Outcome<Vec<ExportSlot>> {
    let mut slots = Vec::new();
    for (_, ordinal, address) in table.address_iter() {
        let forward = Some(table.forward_string(address)?.map(text).into());
        slots.push(ExportSlot { ordinal: ordinal.0.into(), address, forward, names: vec![] });
    }
    for (pointer, index) in table.name_iter() {
        table.address_by_index(index)?;
        slots[usize::from(index.0)].names.push(text(table.name_from_pointer(pointer)?));
    }
    Ok(slots)
}

fn leaves(
    directory: ResourceDirectory,
    table: &ResourceDirectoryTable,
    depth: u32,
) -> Outcome<u64> {
    let depth = depth.checked_sub(1).ok_or("the resource tree is too deep")?;
    let counts = table.entries.iter().map(|entry| match entry.data(directory)? {
        ResourceDirectoryEntryData::Table(table) => leaves(directory, &table, depth),
        ResourceDirectoryEntryData::Data(_) => Ok(1),
    });
    counts.sum()
}
