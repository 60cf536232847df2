//! Library lists, which record the exact libraries that a file was linked or prelinked against.

use ipg_grammars::elf::SectionType;
use ipg_grammars::elf_mips::{Library, LibraryList};

use crate::context::Context;
use crate::file::Section;
use crate::names::{Bits, c_hex, padded_c_hex, utc_time};
use crate::text::entries;

const HEADING: &str = "     Library              Time Stamp          Checksum   Version Flags\n";
const NAME_WIDTH: usize = 20;

const MIPS_FLAGS: Bits = Bits(&[
    (1 << 0, "EXACT_MATCH"),
    (1 << 1, "IGNORE_INT_VER"),
    (1 << 2, "REQUIRE_MINOR"),
    (1 << 3, "EXPORTS"),
    (1 << 4, "DELAY_LOAD"),
    (1 << 5, "DELTA"),
]);

/// The lists that prelink writes.
pub fn print_sections(cx: &mut Context) {
    let elf = cx.elf;
    for section in elf.sections_of(SectionType::GNU_LIBLIST) {
        if print_section(cx, section).is_none() {
            cx.out.fatal(format_args!("Unable to read the library list '{}'", elf.title(section)));
        }
    }
}

fn print_section<'a>(cx: &mut Context<'a>, section: &Section<'a>) -> Option<()> {
    let strings = cx.elf.linked_strings(section)?;
    let list = LibraryList::parse(section.data?, cx.elf.order).ok()?;
    let (title, count) = (cx.elf.title(section), entries(list.libraries().len() as u64));
    write!(cx.out, "\nLibrary list section '{title}' contains {count}:\n{HEADING}");
    for (index, library) in list.libraries().enumerate() {
        let name = strings.get(library.l_name()).unwrap_or(b"<corrupt>");
        let shown = if cx.options.wide { name.len() } else { name.len().min(NAME_WIDTH) };
        write!(cx.out, "{index:3}: ");
        cx.out.text(&name[..shown]);
        cx.out.spaces(NAME_WIDTH.saturating_sub(shown));
        print_identity(cx, &library, &padded_c_hex(library.l_checksum(), 10));
        writeln!(cx.out, " {:<7}", library.l_flags());
    }
    Some(())
}

/// The list that `DT_MIPS_LIBLIST` names.
pub fn print_mips(cx: &mut Context, list: &LibraryList) {
    write!(
        cx.out,
        "\nSection '.liblist' contains {}:\n{HEADING}",
        entries(list.libraries().len() as u64)
    );
    for (index, library) in list.libraries().enumerate() {
        write!(cx.out, "{index:3}: ");
        match cx.elf.dynamic().string(library.l_name()) {
            Some(name) => _ = cx.out.name(name, NAME_WIDTH),
            None => write!(cx.out, "<corrupt: {:9}>", library.l_name()),
        }
        print_identity(cx, &library, &c_hex(library.l_checksum()));
        for name in MIPS_FLAGS.names(library.l_flags()) {
            write!(cx.out, " {name}");
        }
        match MIPS_FLAGS.unknown(library.l_flags()) {
            0 if library.l_flags() == 0 => writeln!(cx.out, " NONE"),
            0 => writeln!(cx.out),
            unknown => writeln!(cx.out, " {unknown:#x}"),
        }
    }
}

fn print_identity(cx: &mut Context, library: &Library, checksum: &str) {
    let time = utc_time(library.l_time_stamp().into());
    write!(cx.out, " {time} {checksum:>10} {:<7}", library.l_version());
}
