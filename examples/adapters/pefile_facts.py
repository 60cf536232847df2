#!/usr/bin/env python3
"""PE facts by pefile (`pip install pefile`)."""

from typing import Any

import pefile  # type: ignore[import-untyped]

from facts_lines import Facts, serve, text


def optional_text(data: bytes | None) -> str | None:
    return None if data is None else text(data)


def section_facts(section: Any) -> Facts:
    return {
        "name": text(section.Name.split(b"\0")[0]),
        "address": section.VirtualAddress,
        "virtual_size": section.Misc_VirtualSize,
        "offset": section.PointerToRawData,
        "size": section.SizeOfRawData,
        "flags": section.Characteristics,
    }


def library_facts(library: Any) -> Facts:
    return {
        "library": text(library.dll),
        "symbols": [
            symbol.ordinal if symbol.import_by_ordinal else text(symbol.name)
            for symbol in library.imports
        ],
    }


def exports(directory: Any) -> list[Facts]:
    symbols = directory.symbols if directory else []
    return [
        {
            "ordinal": symbol.ordinal,
            "name": optional_text(symbol.name),
            "address": symbol.address,
            "forward": optional_text(symbol.forwarder),
        }
        for symbol in sorted(symbols, key=lambda symbol: (symbol.ordinal, symbol.name or b""))
        if symbol.address
    ]


def leaves(directory: Any) -> int:
    entries = directory.entries if directory else []
    return sum(leaves(entry.directory) if hasattr(entry, "directory") else 1 for entry in entries)


def read(path: str) -> Facts:
    with pefile.PE(path) as file:
        header = file.OPTIONAL_HEADER

        def directory(name: str) -> Any:
            return getattr(file, f"DIRECTORY_ENTRY_{name}", [])

        return {
            "bits": 64 if file.PE_TYPE == pefile.OPTIONAL_HEADER_MAGIC_PE_PLUS else 32,
            "machine": file.FILE_HEADER.Machine,
            "subsystem": header.Subsystem,
            "image_base": header.ImageBase,
            "entry": header.AddressOfEntryPoint,
            "sections": [section_facts(section) for section in file.sections],
            "imports": [library_facts(library) for library in directory("IMPORT")],
            "delay_imports": [library_facts(library) for library in directory("DELAY_IMPORT")],
            "exports": exports(directory("EXPORT")),
            "relocations": sum(
                entry.type != 0 for block in directory("BASERELOC") for entry in block.entries
            ),
            "resources": leaves(directory("RESOURCE")),
        }


if __name__ == "__main__":
    serve("pe", read, (pefile.PEFormatError,))
