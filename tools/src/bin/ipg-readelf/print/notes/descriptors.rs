//! What follows the line that names a note.

use ipg_core::Error;
use ipg_grammars::elf_notes::{
    AbiTag, DescribedNote, DescribedNoteDescriptor as Descriptor, Layout, MappedFiles, Probe,
};
use ipg_tools::output::Output;

use super::build_attributes::Regions;
use super::properties;
use crate::context::Context;
use crate::names::{Table, c_hex, table};

const SYSTEMS: Table = table![
    (0, "Linux"),
    (1, "Hurd"),
    (2, "Solaris"),
    (3, "FreeBSD"),
    (4, "NetBSD"),
    (5, "Syllable"),
    (6, "NaCl"),
];

pub fn print<'a>(cx: &mut Context<'a>, note: &DescribedNote, regions: &mut Regions<'a>) {
    if note.layout() == Layout::MAPPED_FILES && cx.elf.wide {
        // What readelf 2.40 says on every host.
        cx.out.str("    Cannot decode 64-bit note in 32-bit build\n");
        return;
    }
    match note.descriptor() {
        Ok(Descriptor::AbiTag(tag)) => print_abi_tag(cx.out, &tag),
        Ok(Descriptor::Hwcap(hwcap)) => writeln!(
            cx.out,
            "      Hardware Capabilities: num entries: {}, enabled mask: {:x}",
            hwcap.count(),
            hwcap.mask()
        ),
        Ok(Descriptor::BuildId(id)) => {
            cx.out.str("    Build ID: ");
            for &byte in id {
                cx.out.hex(byte, 2);
            }
            cx.out.newline();
        }
        Ok(Descriptor::GoldVersion(version)) => print_text(cx, "Version", version),
        Ok(Descriptor::Packaging(_)) if note.desc().is_empty() => cx.out.fail(),
        Ok(Descriptor::Packaging(json)) => print_text(cx, "Packaging Metadata", json),
        Ok(Descriptor::Properties(list)) => properties::print(cx, &list),
        Ok(Descriptor::Probe(probe)) => print_probe(cx, &probe),
        Ok(Descriptor::MappedFiles(files)) => print_mapped_files(cx, &files),
        Ok(Descriptor::Region(region)) => regions.print(cx, note.header().n_type(), &region),
        Ok(_) if note.owner().starts_with(b"FDO") => cx.out.fail(),
        Ok(_) => print_opaque(cx, note),
        Err(error) => print_damaged(cx, note, error),
    }
}

/// Each byte in hexadecimal, with a space after it.
pub fn print_bytes(out: &mut Output, bytes: &[u8]) {
    for &byte in bytes {
        out.hex(byte, 2).byte(b' ');
    }
}

fn print_text(cx: &mut Context, label: &str, text: &[u8]) {
    cx.out.spaces(4).str(label).str(": ");
    cx.out.text(text);
    cx.out.newline();
}

fn print_abi_tag(out: &mut Output, tag: &AbiTag) {
    let system = SYSTEMS.get(tag.os()).unwrap_or("Unknown");
    let [major, minor, subminor] = [tag.major(), tag.minor(), tag.subminor()].map(u32::cast_signed);
    writeln!(out, "    OS: {system}, ABI: {major}.{minor}.{subminor}");
}

fn print_probe(cx: &mut Context, probe: &Probe) {
    let digits = cx.address_width();
    print_text(cx, "Provider", probe.provider());
    print_text(cx, "Name", probe.name());
    cx.out.str("    Location: 0x").hex(probe.location(), digits);
    cx.out.str(", Base: 0x").hex(probe.base(), digits);
    cx.out.str(", Semaphore: 0x").hex(probe.semaphore(), digits).newline();
    print_text(cx, "Arguments", probe.arguments());
    if !probe.rest().is_empty() {
        cx.out.fail();
    }
}

fn print_mapped_files(cx: &mut Context, files: &MappedFiles) {
    writeln!(cx.out, "    Page size: {}", files.page_size());
    cx.out.str("         Start         End Page Offset\n");
    let mut names = files.names();
    for mapping in files.mappings() {
        let Some(name) = names.next() else {
            return cx.out.fatal("    Malformed note - filenames end too early");
        };
        let (start, end, offset) =
            (mapping.start_address(), mapping.end_address(), mapping.page_offset());
        write!(cx.out, "    {start:#010x}  {end:#010x}  {offset:#010x}\n        ");
        cx.out.text(name);
        cx.out.newline();
    }
}

fn print_opaque(cx: &mut Context, note: &DescribedNote) {
    let label = match note.owner() {
        owner if owner.starts_with(b"GNU") => Some("    Description data: "),
        owner if owner.starts_with(b"CORE") || note.desc().is_empty() => None,
        _ => Some("   description data: "),
    };
    if let Some(label) = label {
        print_bytes(cx.out.str(label), note.desc());
    }
    if label.is_some() || cx.options.wide {
        cx.out.newline();
    }
}

fn print_damaged(cx: &mut Context, note: &DescribedNote, error: Error) {
    let size = c_hex(note.header().n_descsz());
    match note.layout() {
        Layout::ABI_TAG => writeln!(cx.out, "    <corrupt GNU_ABI_TAG>"),
        Layout::PROPERTIES => {
            writeln!(cx.out, "      Properties: <corrupt GNU_PROPERTY_TYPE, size = {size}>")
        }
        Layout::HWCAP => {
            cx.out.str("      Hardware Capabilities: ");
            cx.out.fatal("<corrupt GNU_HWCAP>");
        }
        Layout::PROBE => {
            cx.out.str("  <corrupt - note is too small>\n");
            cx.out.fatal("corrupt stapdt note - the data size is too small");
        }
        Layout::BUILD_ATTRIBUTE => {
            cx.out.fatal(format_args!("    <invalid description size: {:x}>", note.desc().len()));
            cx.out.str("    <invalid descsz>");
        }
        _ => cx.out.fatal(format_args!("    Malformed note - {}", error.message())),
    }
}
