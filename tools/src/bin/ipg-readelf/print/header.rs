//! `-h`: the file header.

use std::fmt::Display;

use ipg_grammars::elf::{Class, DynamicTag, Encoding, FileType};

use crate::console::Console;
use crate::context::Context;
use crate::file::{Elf, SHN_XINDEX};
use crate::names::{self, Name};

const DF_1_PIE: u64 = 0x0800_0000;

pub fn print(cx: &mut Context) {
    let (header, target) = (cx.elf.header, cx.elf.target);
    let ident = header.ident();
    cx.out.print("ELF Header:\n  Magic:   ");
    for &byte in header.e_ident() {
        cx.out.hex(byte, 2).byte(b' ');
    }
    cx.out.newline();

    let mut row = |label: &str, value: &dyn Display| writeln!(cx.out, "  {label:34} {value}");
    let in_bytes = |size: u16| format!("{size} (bytes)");
    let into_file = |offset: u64| format!("{} (bytes into file)", offset.cast_signed());
    row("Class:", &class(ident.ei_class()));
    row("Data:", &encoding(ident.ei_data()));
    row("Version:", &version(ident.ei_version()));
    row("OS/ABI:", &target.os_abi_name());
    row("ABI Version:", &ident.ei_abiversion());
    row("Type:", &file_type(cx.elf));
    row("Machine:", &target.machine_name());
    row("Version:", &format_args!("{:#x}", header.e_version()));
    row("Entry point address:", &format_args!("{:#x}", header.e_entry()));
    row("Start of program headers:", &into_file(header.e_phoff()));
    row("Start of section headers:", &into_file(header.e_shoff()));
    row("Flags:", &format_args!("{:#x}{}", header.e_flags(), target.header_flags()));
    row("Size of this header:", &in_bytes(header.e_ehsize()));
    row("Size of program headers:", &in_bytes(header.e_phentsize()));
    let is_extended = header.segment_count() != u32::from(header.e_phnum());
    row(
        "Number of program headers:",
        &count(header.e_phnum(), header.segment_count(), is_extended),
    );
    row("Size of section headers:", &in_bytes(header.e_shentsize()));
    let is_extended = header.extended() && header.e_shnum() == 0;
    row(
        "Number of section headers:",
        &count(header.e_shnum(), header.section_count(), is_extended),
    );
    let is_extended = header.extended() && header.e_shstrndx() == SHN_XINDEX;
    let mut names_index = count(header.e_shstrndx(), header.names_index(), is_extended);
    if header.names_index() != 0 && u64::from(header.names_index()) >= cx.elf.declared_sections() {
        names_index += " <corrupt: out of range>";
    }
    row("Section header string table index:", &names_index);
}

/// The type of the file, which tells a position-independent program from a library.
pub fn file_type(elf: &Elf) -> Name {
    let kind = elf.header.e_type();
    let flags = || elf.loaded_dynamic_entries().find(|entry| entry.d_tag() == DynamicTag::FLAGS1);
    let is_pie = kind == FileType::DYN && flags().is_some_and(|it| it.d_val() & DF_1_PIE != 0);
    names::file_type(kind.0, is_pie)
}

/// Says that a file is not ELF, and what it is if it is a common mistake.
pub fn wrong_magic(bytes: &[u8], out: &mut Console) {
    const OTHER_FORMATS: [(&[u8], &str); 2] = [
        (b"BC\xc0\xde", "This is a LLVM bitcode file - try using llvm-bcanalyzer"),
        (b"go object ", "This is a GO binary file - try using 'go tool objdump' or 'go tool nm'"),
    ];
    let known = OTHER_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic));
    let unknown = "Not an ELF file - it has the wrong magic bytes at the start";
    out.fatal(known.map_or(unknown, |(_, advice)| advice));
}

/// A field, and the value that extended numbering puts in its place.
fn count(field: u16, value: impl Display, is_extended: bool) -> String {
    if is_extended { format!("{field} ({value})") } else { field.to_string() }
}

fn class(class: Class) -> Name {
    match class {
        Class::NONE => "none".into(),
        Class::ELF32 => "ELF32".into(),
        Class::ELF64 => "ELF64".into(),
        Class(other) => format!("<unknown: {other:x}>").into(),
    }
}

fn encoding(encoding: Encoding) -> Name {
    match encoding {
        Encoding::NONE => "none".into(),
        Encoding::LSB => "2's complement, little endian".into(),
        Encoding::MSB => "2's complement, big endian".into(),
        Encoding(other) => format!("<unknown: {other:x}>").into(),
    }
}

fn version(version: u8) -> Name {
    match version {
        0 => "0".into(),
        1 => "1 (current)".into(),
        other => format!("{other} <unknown>").into(),
    }
}
