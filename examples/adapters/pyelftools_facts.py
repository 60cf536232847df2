#!/usr/bin/env python3
"""ELF facts by pyelftools (`pip install pyelftools`)."""

from typing import Any

from elftools.common.exceptions import ELFError
from elftools.elf import enums
from elftools.elf.dynamic import DynamicSection
from elftools.elf.elffile import ELFFile
from elftools.elf.sections import NoteSection, SymbolTableSection

from facts_lines import Facts, serve, text

# pyelftools gives a constant by its name where it knows one.
NUMBERS: dict[str, int] = {
    name: number
    for table_name, table in vars(enums).items()
    if table_name.startswith("ENUM") and isinstance(table, dict)
    for name, number in table.items()
    if isinstance(number, int)
}


def number(constant: str | int) -> int:
    return NUMBERS[constant] if isinstance(constant, str) else constant


def section_facts(section: Any) -> Facts:
    return {
        "name": text(section.name.encode()),
        "type": number(section["sh_type"]),
        "flags": section["sh_flags"],
        "address": section["sh_addr"],
        "offset": section["sh_offset"],
        "size": section["sh_size"],
        "link": section["sh_link"],
        "info": section["sh_info"],
        "align": section["sh_addralign"],
        "entry_size": section["sh_entsize"],
    }


def segment_facts(segment: Any) -> Facts:
    return {
        "type": number(segment["p_type"]),
        "flags": segment["p_flags"],
        "offset": segment["p_offset"],
        "address": segment["p_vaddr"],
        "file_size": segment["p_filesz"],
        "memory_size": segment["p_memsz"],
        "align": segment["p_align"],
    }


def symbol_facts(symbol: Any) -> Facts:
    info = symbol["st_info"]
    facts = {
        "name": text(symbol.name.encode()),
        "value": symbol["st_value"],
        "size": symbol["st_size"],
        "info": number(info["bind"]) << 4 | number(info["type"]),
    }
    # It leaves extended indexes to its caller.
    if (section := number(symbol["st_shndx"])) != 0xFFFF:
        facts["section"] = section
    return facts


def symbols(sections: list[Any], kind: str) -> list[Facts]:
    for section in sections:
        if isinstance(section, SymbolTableSection) and section["sh_type"] == kind:
            return [symbol_facts(symbol) for symbol in section.iter_symbols()]
    return []


def facts_in_sections(sections: list[Any]) -> Facts:
    tags: list[Any] = [t for s in sections if isinstance(s, DynamicSection) for t in s.iter_tags()]
    notes = (note for s in sections if isinstance(s, NoteSection) for note in s.iter_notes())
    sonames = (text(tag.soname.encode()) for tag in tags if tag["d_tag"] == "DT_SONAME")
    build_ids = (
        note["n_desc"]
        for note in notes
        if note["n_type"] == "NT_GNU_BUILD_ID" and note["n_name"] == "GNU"
    )
    return {
        "symbols": symbols(sections, "SHT_SYMTAB"),
        "dynamic_symbols": symbols(sections, "SHT_DYNSYM"),
        "needed": [text(tag.needed.encode()) for tag in tags if tag["d_tag"] == "DT_NEEDED"],
        "soname": next(sonames, None),
        "build_id": next(build_ids, None),
    }


def read(path: str) -> Facts:
    with open(path, "rb") as stream:
        file = ELFFile(stream)
        sections = list(file.iter_sections())
        return {
            "bits": file.elfclass,
            "endian": "little" if file.little_endian else "big",
            "type": number(file["e_type"]),
            "machine": number(file["e_machine"]),
            "entry": file["e_entry"],
            "sections": [section_facts(section) for section in sections],
            "segments": [segment_facts(segment) for segment in file.iter_segments()],
            **(facts_in_sections(sections) if sections else {}),
        }


if __name__ == "__main__":
    serve("elf", read, (ELFError,))
