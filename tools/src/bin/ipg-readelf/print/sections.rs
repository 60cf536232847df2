//! `-S` and `-t`: the section headers.

use ipg_grammars::elf::{Compressed, Compression, SectionFlags};

use super::{checks, cut};
use crate::context::Context;
use crate::file::Section;
use crate::machines::em;
use crate::names::c_hex;
use crate::text::plural;

/// Returns false if the table is damaged, so that what needs sections is best left out.
pub fn print(cx: &mut Context) -> bool {
    let (elf, options) = (cx.elf, cx.options);
    let (count, offset) = (elf.declared_sections(), elf.header.e_shoff());
    if count == 0 {
        if offset != 0 {
            cx.out.warn(
                "possibly corrupt ELF file header - \
                 it has a non-zero section header offset, but no section headers",
            );
        } else if options.sections {
            cx.out.print("\nThere are no sections in this file.\n");
        }
        return offset == 0;
    }
    if options.sections && !options.file_header {
        let (verb, s) = (if count == 1 { "is" } else { "are" }, plural(count));
        let offset = c_hex(offset);
        writeln!(cx.out, "There {verb} {count} section header{s}, starting at offset {offset}:");
    }
    if !checks::section_table(cx) {
        return false;
    }
    if options.sections {
        write!(cx.out, "\nSection Header{}:\n", plural(count));
        cx.out.print(headings(cx));
        for section in &elf.sections {
            checks::section_fields(cx, section);
            if options.section_details { details(cx, section) } else { row(cx, section) }
        }
        if !options.section_details {
            cx.out.print(&elf.target.section_flag_key());
        }
    }
    true
}

#[rustfmt::skip]
fn headings(cx: &Context) -> &'static str {
    match (cx.options.section_details, cx.elf.wide, cx.options.wide) {
        (false, false, _) =>
            "  [Nr] Name              Type            Addr     Off    Size   ES Flg Lk Inf Al\n",
        (false, true, true) =>
            "  [Nr] Name              Type            Address          Off    Size   ES Flg Lk Inf Al\n",
        (false, true, false) => concat!(
            "  [Nr] Name              Type             Address           Offset\n",
            "       Size              EntSize          Flags  Link  Info  Align\n"),
        (true, false, _) => concat!(
            "  [Nr] Name\n",
            "       Type            Addr     Off    Size   ES   Lk Inf Al\n",
            "       Flags\n"),
        (true, true, true) => concat!(
            "  [Nr] Name\n",
            "       Type            Address          Off    Size   ES   Lk Inf Al\n",
            "       Flags\n"),
        (true, true, false) => concat!(
            "  [Nr] Name\n",
            "       Type              Address          Offset            Link\n",
            "       Size              EntSize          Info              Align\n",
            "       Flags\n"),
    }
}

fn row(cx: &mut Context, section: &Section) {
    cx.out.str("  [").decimal(section.index, 2).str("] ");
    cx.out.padded_name(cx.elf.section_name(section), 17);
    kind(cx, section);
    let flags = cx.elf.target.section_flag_letters(section.flags.0);
    if takes_two_lines(cx) {
        cx.out.byte(b' ').hex(section.address, 16).str("  ").hex(section.offset, 8);
        cx.out.str("\n       ").hex(section.size, 16).str("  ").hex(section.entry_size, 16);
        cx.out.byte(b' ').right(&*flags, 3).spaces(6).decimal(section.link, 2);
        cx.out.spaces(3).decimal(section.info, 3).spaces(5).decimal(section.alignment, 0).newline();
    } else {
        placement(cx, section);
        cx.out.byte(b' ').right(&*flags, 3).byte(b' ').decimal(section.link, 2);
        info_and_alignment(cx, section);
    }
}

fn details(cx: &mut Context, section: &Section) {
    cx.out.str("  [").decimal(section.index, 2);
    cx.titled("] ", section, "\n      ");
    kind(cx, section);
    if takes_two_lines(cx) {
        let Section { address, offset, link, size, entry_size, info, alignment, .. } = section;
        writeln!(cx.out, " {address:016x}  {offset:016x}  {link}");
        writeln!(cx.out, "       {size:016x} {entry_size:016x}  {info:<16}  {alignment}");
    } else {
        placement(cx, section);
        match ordering_link(cx, section) {
            Some(name) => write!(cx.out, "  <{name}>"),
            None => write!(cx.out, "  {:2}", section.link),
        }
        info_and_alignment(cx, section);
    }
    writeln!(cx.out, "       {}", cx.elf.target.section_flag_words(section.flags.0));
    if section.has(SectionFlags::COMPRESSED) {
        compression(cx, section);
    }
}

fn takes_two_lines(cx: &Context) -> bool {
    cx.elf.wide && !cx.options.wide
}

fn kind(cx: &mut Context, section: &Section) {
    let name = cx.elf.target.section_type(section.kind.0);
    let name = if cx.options.wide { &name } else { cut(&name, 15) };
    cx.out.byte(b' ').left(name, 15).byte(b' ');
}

fn placement(cx: &mut Context, section: &Section) {
    let width = cx.address_width();
    cx.out.hex(section.address, width).byte(b' ').hex(section.offset, 6);
    cx.out.byte(b' ').hex(section.size, 6).byte(b' ').hex(section.entry_size, 2);
}

fn info_and_alignment(cx: &mut Context, section: &Section) {
    let Section { index, link, info, alignment, .. } = *section;
    cx.out.byte(b' ').decimal(info, 3).byte(b' ').decimal(alignment, 2).newline();
    if !cx.elf.wide && cx.elf.section(link).is_none() && ordering_link(cx, section).is_none() {
        cx.out.warn(format_args!(
            "section {index}: sh_link value of {link} is larger than the number of sections"
        ));
    }
}

/// Solaris's values of `sh_link` that put a section first or last.
fn ordering_link(cx: &Context, section: &Section) -> Option<&'static str> {
    const SHN_BEFORE: u32 = 0xff00;
    const SHN_AFTER: u32 = 0xff01;
    let machines = [em::I386, em::X86_64, em::SPARC, em::SPARC32PLUS, em::SPARCV9];
    let applies = !cx.elf.wide && machines.contains(&cx.elf.machine());
    match section.link {
        link if !applies || cx.elf.section(link).is_some() => None,
        SHN_BEFORE => Some("BEFORE"),
        SHN_AFTER => Some("AFTER"),
        _ => None,
    }
}

fn compression(cx: &mut Context, section: &Section) {
    let data = cx.elf.bytes_from(section.offset).unwrap_or_default();
    let Ok(header) = Compressed::parse(data, cx.elf.wide, cx.elf.order) else {
        return cx.out.past_end(if cx.elf.wide { 24 } else { 12 }, "compression header");
    };
    match header.ch_type() {
        Compression::ZLIB => cx.out.print("       ZLIB, "),
        Compression::ZSTD => cx.out.print("       ZSTD, "),
        Compression(other) => write!(cx.out, "       [<unknown>: {other:#x}], "),
    }
    let width = cx.address_width();
    cx.out.hex(header.ch_size(), width).str(", ").decimal(header.ch_addralign(), 0).newline();
}
