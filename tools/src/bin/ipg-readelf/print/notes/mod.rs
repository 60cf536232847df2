//! `-n`: notes, from the sections or else from the segments.

mod build_attributes;
mod descriptors;
mod netbsd;
mod properties;
mod types;

use ipg_grammars::elf::{FileType, SectionType, SegmentType};
use ipg_grammars::elf_notes::{DescribedNote, NoteArea};

use self::build_attributes::Regions;
use crate::context::Context;
use crate::names::c_hex;
use crate::print::dump::relocated;

const OWNER_WIDTH: usize = 20;

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    let is_core = elf.header.e_type() == FileType::CORE;
    let mut regions = Regions::default();
    if !is_core && elf.sections_of(SectionType::NOTE).next().is_some() {
        for section in elf.sections_of(SectionType::NOTE) {
            let Some(data) = readable(cx, section.data, section.size) else { continue };
            let data = relocated(cx, section, data);
            writeln!(cx.out, "\nDisplaying notes found in: {}", elf.title(section));
            print_area(cx, &data, section.alignment, &mut regions);
        }
        return;
    }
    if is_core && elf.segments.is_empty() {
        cx.out.str("No notes found file.\n");
    }
    for segment in elf.segments.iter().filter(|it| it.header.p_type() == SegmentType::NOTE) {
        let (offset, size) = (segment.header.p_offset(), segment.header.p_filesz());
        let Some(data) = readable(cx, segment.data, size) else { continue };
        writeln!(
            cx.out,
            "\nDisplaying notes found at file offset {offset:#010x} with length {size:#010x}:"
        );
        print_area(cx, data, segment.header.p_align(), &mut regions);
    }
}

/// As in readelf, an empty area is a failure too, though one without a message.
fn readable<'a>(cx: &mut Context, data: Option<&'a [u8]>, size: u64) -> Option<&'a [u8]> {
    if data.is_none() && size != 0 {
        cx.out.past_end(size, "notes");
    }
    let data = data.filter(|data| !data.is_empty());
    if data.is_none() {
        cx.out.fail();
    }
    data
}

fn print_area<'a>(cx: &mut Context<'a>, data: &[u8], alignment: u64, regions: &mut Regions<'a>) {
    let alignment = match alignment {
        ..=4 => 4,
        8 => 8,
        _ => {
            cx.out.warn(format_args!("Corrupt note: alignment {alignment}, expecting 4 or 8"));
            return cx.out.fail();
        }
    };
    cx.out.str("  Owner                Data size \tDescription\n");
    let area = match NoteArea::parse(data, cx.elf.wide, cx.elf.order, alignment) {
        Ok(area) => area,
        Err(error) => return cx.out.fatal(format_args!("Unable to read the notes: {error}")),
    };
    for note in area.notes() {
        print_note(cx, &note, regions);
    }
    match (area.cut_off(), area.rest().len()) {
        (_, 0) => {}
        (None, 1) => cx.out.warn("Corrupt note: only 1 byte remains, not enough for a full note"),
        (None, left) => cx.out.warn(format_args!(
            "Corrupt note: only {left} bytes remain, not enough for a full note"
        )),
        (Some(header), left) => {
            let offset = c_hex((data.len() - left) as u64);
            let [kind, name, size] =
                [header.n_type(), header.n_namesz(), header.n_descsz()].map(c_hex);
            cx.out.warn(format_args!(
                "note with invalid namesz and/or descsz found at offset {offset}"
            ));
            cx.out.warn(format_args!(
                " type: {kind}, namesize: {name}, descsize: {size}, alignment: {alignment}"
            ));
        }
    }
}

fn print_note<'a>(cx: &mut Context<'a>, note: &DescribedNote, regions: &mut Regions<'a>) {
    let (header, owner) = (note.header(), note.owner());
    if netbsd::owns(owner) {
        return netbsd::print(cx, note);
    }
    // The Cell processor's core notes have a file name in the place of a type.
    let spu_file = owner.strip_prefix(b"SPU/");
    cx.out.spaces(2);
    match note.attribute() {
        Some(attribute) => build_attributes::print_name(cx, &attribute),
        None if header.n_namesz() == 0 => cx.out.padded_name(b"(NONE)", OWNER_WIDTH),
        None if spu_file.is_some() => cx.out.padded_name(b"SPU", OWNER_WIDTH),
        None => cx.out.padded_name(owner, OWNER_WIDTH),
    };
    cx.out.str(" 0x").hex(header.n_descsz(), 8).byte(b'\t');
    match spu_file {
        Some(file) => cx.out.text(file),
        None => cx.out.text(types::name(cx.elf, owner, header.n_type()).as_bytes()),
    };
    cx.out.byte(if cx.options.wide { b'\t' } else { b'\n' });
    descriptors::print(cx, note, regions);
}
