//! `-l`: the program headers, and which sections each segment holds.

use ipg_grammars::elf::{ProgramHeader, SectionFlags, SectionType, SegmentFlags, SegmentType};

use super::{checks, cut, header};
use crate::context::Context;
use crate::file::Section;
use crate::names::c_hex;
use crate::text::plural;

pub fn print(cx: &mut Context) {
    let (elf, shown) = (cx.elf, cx.options.segments);
    let (count, offset) = (u64::from(elf.header.segment_count()), elf.header.e_phoff());
    if count == 0 {
        if offset != 0 {
            cx.out.warn(
                "possibly corrupt ELF header - \
                 it has a non-zero program header offset, but no program headers",
            );
        } else if shown {
            cx.out.print("\nThere are no program headers in this file.\n");
        }
        return;
    }
    if shown && !cx.options.file_header {
        writeln!(cx.out, "\nElf file type is {}", header::file_type(elf));
        writeln!(cx.out, "Entry point {:#x}", elf.header.e_entry());
        let (verb, s) = (if count == 1 { "is" } else { "are" }, plural(count));
        writeln!(cx.out, "There {verb} {count} program header{s}, starting at offset {offset}");
    }
    checks::segment_table(cx);
    if shown && !elf.segments.is_empty() {
        cx.out.print("\nProgram Headers:\n");
        cx.out.print(headings(cx));
    }
    for (index, segment) in elf.segments.iter().enumerate() {
        if shown {
            row(cx, segment.header);
        }
        checks::segment(cx, index, segment);
        if segment.header.p_type() == SegmentType::INTERP {
            match segment.interpreter() {
                Some(path) if shown => {
                    cx.out.print("      [Requesting program interpreter: ");
                    cx.out.text(path).print("]\n");
                }
                Some(_) => {}
                None => cx.out.error("Unable to find program interpreter name"),
            }
        }
    }
    if shown && !elf.segments.is_empty() && elf.section_names.is_some() {
        mapping(cx);
    }
}

#[rustfmt::skip]
fn headings(cx: &Context) -> &'static str {
    match (cx.elf.wide, cx.options.wide) {
        (false, _) =>
            "  Type           Offset   VirtAddr   PhysAddr   FileSiz MemSiz  Flg Align\n",
        (true, true) =>
            "  Type           Offset   VirtAddr           PhysAddr           FileSiz  MemSiz   Flg Align\n",
        (true, false) => concat!(
            "  Type           Offset             VirtAddr           PhysAddr\n",
            "                 FileSiz            MemSiz              Flags  Align\n"),
    }
}

fn row(cx: &mut Context, header: ProgramHeader) {
    let kind = cx.elf.target.segment_type(header.p_type().0);
    let flags =
        [(SegmentFlags::READ, b'R'), (SegmentFlags::WRITE, b'W'), (SegmentFlags::EXECUTE, b'E')]
            .map(|(flag, letter)| if header.p_flags().contains(flag) { letter } else { b' ' });
    let two_lines = cx.elf.wide && !cx.options.wide;
    let (offset_width, size_width) = match cx.elf.wide {
        true if two_lines => (16, 16),
        true => (6, 6),
        false => (6, 5),
    };
    let address_width = cx.address_width();
    let out = cx.out.str("  ").left(cut(&kind, 14), 14);
    out.str(" 0x").hex(header.p_offset(), offset_width);
    out.str(" 0x").hex(header.p_vaddr(), address_width);
    out.str(" 0x").hex(header.p_paddr(), address_width);
    if two_lines {
        out.newline().spaces(16);
    }
    out.str(" 0x").hex(header.p_filesz(), size_width).str(" 0x").hex(header.p_memsz(), size_width);
    if two_lines {
        out.str("  ").bytes(&flags).str("    0x").hex(header.p_align(), 0).newline();
    } else {
        out.byte(b' ').bytes(&flags).byte(b' ').str(&c_hex(header.p_align())).newline();
    }
}

fn mapping(cx: &mut Context) {
    let elf = cx.elf;
    cx.out.print("\n Section to Segment mapping:\n  Segment Sections...\n");
    for (index, segment) in (0_u64..).zip(&elf.segments) {
        cx.out.spaces(3).zero_decimal(index, 2).spaces(5);
        for section in elf.sections.iter().skip(1) {
            if may_hold(segment.header.p_type(), section) && holds(segment.header, section) {
                cx.titled("", section, " ");
            }
        }
        cx.out.newline();
    }
}

/// Whether a segment of this type can hold such a section at all.
fn may_hold(kind: SegmentType, section: &Section) -> bool {
    use SegmentType as Type;
    let suits_tls = match section.has(SectionFlags::TLS) {
        // `.tbss` takes no room in the loaded image.
        true if section.kind == SectionType::NOBITS => kind == Type::TLS,
        true => matches!(kind, Type::TLS | Type::GNU_RELRO | Type::LOAD),
        false => !matches!(kind, Type::TLS | Type::PHDR),
    };
    let is_memory = matches!(kind, Type::LOAD | Type::DYNAMIC | Type::GNU_EH_FRAME)
        || matches!(kind, Type::GNU_STACK | Type::GNU_RELRO | Type::GNU_SFRAME)
        || (Type::GNU_MBIND_LOW.0..=Type::GNU_MBIND_HIGH.0).contains(&kind.0);
    suits_tls && (section.has(SectionFlags::ALLOC) || !is_memory)
}

/// Whether the section lies in the segment, both in the file and in memory.
fn holds(segment: ProgramHeader, section: &Section) -> bool {
    // An empty section at the edge of these belongs to a neighbour.
    let excludes_edges = matches!(segment.p_type(), SegmentType::DYNAMIC | SegmentType::NOTE)
        && section.size == 0
        && segment.p_memsz() != 0;
    let within = |position: u64, start: u64, size: u64| {
        position.checked_sub(start).is_some_and(|distance| {
            (distance < size || size == 0)
                && distance.wrapping_add(section.size) <= size
                && !(excludes_edges && (distance == 0 || size == 0))
        })
    };
    let in_file = within(section.offset, segment.p_offset(), segment.p_filesz());
    let in_memory = within(section.address, segment.p_vaddr(), segment.p_memsz());
    (in_file || section.kind == SectionType::NOBITS)
        && (in_memory || !section.has(SectionFlags::ALLOC))
}
