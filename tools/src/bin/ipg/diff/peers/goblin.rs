//! ELF and PE by the crate goblin.

use goblin::elf::{Elf, Symtab, note, section_header};
use goblin::pe::PE;
use goblin::pe::export::{ExportAddressTableEntry, Reexport};
use goblin::pe::import::SyntheticImportLookupTableEntry as Lookup;
use goblin::strtab::Strtab;
use serde_json::{Value, json};

use super::{ExportSlot, Outcome, before_nul, exports};
use crate::escape::{hex, text};

fn text_of(name: &str) -> String {
    text(name.as_bytes())
}

/// A string table that is absent names everything with the empty string.
fn name_at(strings: &Strtab, offset: usize) -> Option<String> {
    strings.get_at(offset).or((offset == 0).then_some("")).map(text_of)
}

pub fn elf(input: &[u8]) -> Outcome {
    let file = Elf::parse(input)?;
    let sections = file.section_headers.iter().map(|section| {
        json!({
            "name": name_at(&file.shdr_strtab, section.sh_name),
            "type": section.sh_type,
            "flags": section.sh_flags,
            "address": section.sh_addr,
            "offset": section.sh_offset,
            "size": section.sh_size,
            "link": section.sh_link,
            "info": section.sh_info,
            "align": section.sh_addralign,
            "entry_size": section.sh_entsize,
        })
    });
    let segments = file.program_headers.iter().map(|segment| {
        json!({
            "type": segment.p_type,
            "flags": segment.p_flags,
            "offset": segment.p_offset,
            "address": segment.p_vaddr,
            "file_size": segment.p_filesz,
            "memory_size": segment.p_memsz,
            "align": segment.p_align,
        })
    });
    let notes = file.iter_note_sections(input, None).or_else(|| file.iter_note_headers(input));
    let build_id = (notes.into_iter().flatten().map_while(Result::ok))
        .find(|note| note.name == "GNU" && note.n_type == note::NT_GNU_BUILD_ID);
    let mut facts = json!({
        "bits": if file.is_64 { 64 } else { 32 },
        "endian": if file.little_endian { "little" } else { "big" },
        "type": file.header.e_type,
        "machine": file.header.e_machine,
        "entry": file.header.e_entry,
        "segments": segments.collect::<Value>(),
        "needed": file.libraries.iter().copied().map(text_of).collect::<Value>(),
        "soname": file.soname.map(text_of),
        "build_id": build_id.map(|note| hex(note.desc)),
    });
    facts["sections"] = sections.collect();
    facts["symbols"] = symbols(&file.syms, &file.strtab);
    facts["dynamic_symbols"] = symbols(&file.dynsyms, &file.dynstrtab);
    Ok(facts)
}

fn symbols(table: &Symtab, strings: &Strtab) -> Value {
    let symbols = table.iter().map(|symbol| {
        let mut facts = json!({
            "name": name_at(strings, symbol.st_name),
            "value": symbol.st_value,
            "size": symbol.st_size,
            "info": symbol.st_info,
            "other": symbol.st_other,
        });
        // It does not claim to resolve extended indexes.
        if symbol.st_shndx != section_header::SHN_XINDEX as usize {
            facts["section"] = symbol.st_shndx.into();
        }
        facts
    });
    symbols.collect()
}

pub fn pe(input: &[u8]) -> Outcome {
    let file = PE::parse(input)?;
    let sections = file.sections.iter().map(|section| {
        json!({
            "name": text(before_nul(&section.name)),
            "address": section.virtual_address,
            "virtual_size": section.virtual_size,
            "offset": section.pointer_to_raw_data,
            "size": section.size_of_raw_data,
            "flags": section.characteristics,
        })
    });
    let imports = file.import_data.iter().flat_map(|data| &data.import_data).map(|library| {
        let symbols = library.import_lookup_table.iter().flatten().map(|entry| match entry {
            Lookup::OrdinalNumber(ordinal) => json!(ordinal),
            Lookup::HintNameTableRVA((_, entry)) => text_of(entry.name).into(),
        });
        json!({ "library": text_of(library.name), "symbols": symbols.collect::<Value>() })
    });
    let mut relocations = 0;
    for block in file.relocation_data.iter().flat_map(|data| data.blocks()) {
        for word in block?.words() {
            relocations += usize::from(word?.reloc_type() != 0);
        }
    }
    let mut facts = json!({
        "bits": if file.is_64 { 64 } else { 32 },
        "machine": file.header.coff_header.machine,
        "subsystem": file.header.optional_header.map(|header| header.windows_fields.subsystem),
        "image_base": file.image_base,
        "entry": file.entry,
        "sections": sections.collect::<Value>(),
        "imports": imports.collect::<Value>(),
        "relocations": relocations,
        "certificates": file.certificates.len(),
    });
    facts["exports"] = exports(export_slots(&file)).into();
    Ok(facts)
}

/// Its list of exports has only those with names, and no ordinals, so they are matched to the
/// address table by address, in the order of the name table.
fn export_slots(file: &PE) -> Vec<ExportSlot> {
    let Some(data) = &file.export_data else { return vec![] };
    let ordinals = u64::from(data.export_directory_table.ordinal_base)..;
    let slots = data.export_address_table.iter().zip(ordinals).map(|(entry, ordinal)| {
        let (address, forward) = match *entry {
            ExportAddressTableEntry::ExportRVA(address) => (address, Some(Value::Null)),
            ExportAddressTableEntry::ForwarderRVA(address) => (address, None),
        };
        ExportSlot { ordinal, address, forward, names: vec![] }
    });
    let mut slots: Vec<_> = slots.collect();
    let mut named = file.exports.iter().peekable();
    for &index in &data.export_ordinal_table {
        let Some(slot) = slots.get_mut(usize::from(index)) else { continue };
        let Some(export) = named.next_if(|export| export.rva == slot.address as usize) else {
            continue;
        };
        slot.names.extend(export.name.map(text_of));
        let forward = export.reexport.as_ref().map(|target| match target {
            Reexport::DLLName { export, lib } => text_of(&format!("{lib}.{export}")),
            Reexport::DLLOrdinal { ordinal, lib } => text_of(&format!("{lib}.#{ordinal}")),
        });
        slot.forward = Some(forward.into());
    }
    slots
}
