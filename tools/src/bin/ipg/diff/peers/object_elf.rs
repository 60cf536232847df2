//! ELF by the crate object.

use object::read::elf::{ElfFile, FileHeader, ProgramHeader, SectionHeader, Sym, SymbolTable};
use object::{Endianness, FileKind, Object, elf};
use serde_json::{Value, json};

use super::Outcome;
use crate::escape::{hex, text};

pub fn facts(input: &[u8]) -> Outcome {
    match FileKind::parse(input)? {
        FileKind::Elf32 => facts_of::<elf::FileHeader32<Endianness>>(input),
        _ => facts_of::<elf::FileHeader64<Endianness>>(input),
    }
}

fn facts_of<Elf: FileHeader>(input: &[u8]) -> Outcome {
    let file = ElfFile::<Elf>::parse(input)?;
    let (header, endian, table) = (file.elf_header(), file.endian(), file.elf_section_table());
    let wide = |word: Elf::Word| -> u64 { word.into() };
    let sections = table.iter().map(|section| {
        Ok(json!({
            "name": text(table.section_name(endian, section)?),
            "type": section.sh_type(endian).0,
            "flags": section.sh_flags(endian).0,
            "address": wide(section.sh_addr(endian)),
            "offset": wide(section.sh_offset(endian)),
            "size": wide(section.sh_size(endian)),
            "link": section.sh_link(endian),
            "info": section.sh_info(endian),
            "align": wide(section.sh_addralign(endian)),
            "entry_size": wide(section.sh_entsize(endian)),
        }))
    });
    let segments = file.elf_program_headers().iter().map(|segment| {
        json!({
            "type": segment.p_type(endian).0,
            "flags": segment.p_flags(endian).0,
            "offset": wide(segment.p_offset(endian)),
            "address": wide(segment.p_vaddr(endian)),
            "file_size": wide(segment.p_filesz(endian)),
            "memory_size": wide(segment.p_memsz(endian)),
            "align": wide(segment.p_align(endian)),
        })
    });
    let mut facts = json!({
        "bits": if file.is_64() { 64 } else { 32 },
        "endian": if file.is_little_endian() { "little" } else { "big" },
        "type": header.e_type(endian).0,
        "machine": header.e_machine(endian).0,
        "entry": file.entry(),
        "segments": segments.collect::<Value>(),
        "build_id": file.build_id()?.map(hex),
    });
    facts["sections"] = sections.collect::<Outcome>()?;
    facts["symbols"] = symbols(file.elf_symbol_table(), endian)?;
    // It finds the dynamic tables through sections only.
    if !table.is_empty() {
        facts["dynamic_symbols"] = symbols(file.elf_dynamic_symbol_table(), endian)?;
        let dynamic = table.dynamic_table(endian, input)?;
        let strings = |tag| -> Outcome<Vec<String>> {
            let entries = dynamic.iter().filter(|entry| entry.tag == tag);
            entries.map(|entry| Ok(text(dynamic.string(entry)?))).collect()
        };
        facts["needed"] = strings(elf::DT_NEEDED)?.into();
        facts["soname"] = strings(elf::DT_SONAME)?.into_iter().next().into();
    }
    Ok(facts)
}

fn symbols<Elf: FileHeader>(table: &SymbolTable<Elf>, endian: Elf::Endian) -> Outcome {
    let symbols = table.enumerate().map(|(index, symbol)| {
        let section = table.symbol_section(endian, symbol, index)?;
        Ok(json!({
            "name": text(table.symbol_name(endian, symbol)?),
            "value": Into::<u64>::into(symbol.st_value(endian)),
            "size": Into::<u64>::into(symbol.st_size(endian)),
            "info": symbol.st_info().0,
            "other": symbol.st_other().0,
            "section": section.map_or(symbol.st_shndx(endian).0.into(), |section| section.0),
        }))
    });
    symbols.collect()
}
