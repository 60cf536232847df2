//! Files on which other parsers have tripped. Each has a line that must appear, and is also compared
//! whole with readelf.

use ipg_grammars::elf;

use crate::scratch::{assert_contains, run_on, same_on_bytes};
use compat_tests::writers::elf::*;
use compat_tests::writers::elf_samples::{
    self, EM_X86_64, SH_ENTSIZE, SH_LINK, SH_SIZE, SHT_NOBITS, with_field,
};

const EM_MIPS: u16 = 8;

/// Symbols whose names are not in `.strtab`, but in the table that they link to.
fn unexpected_string_table() -> Vec<u8> {
    let other = section(".other", SHT_STRTAB, *b"\0\0\0else\0where\0");
    with_field(&elf_samples::object(LE64).with(|elf| _ = elf.add(other)), 3, SH_LINK, 7)
}

fn names_that_are_not_utf8() -> Vec<u8> {
    let names =
        ["caf\u{e9}", "\u{20ac}_and_a_name_that_goes_on", "\u{1f600}", "a\x01\x7f", "bad??x"];
    let mut elf = Elf::new(LE64, EM_X86_64);
    elf.add(section("bad??x\x1b\u{e9}", SHT_PROGBITS, []));
    elf.add_symbols(SHT_SYMTAB, &names.map(|name| symbol(name, 0, 0x10, 1)));
    let mut bytes = elf.bytes();
    while let Some(at) = bytes.windows(5).position(|window| window == b"bad??") {
        bytes[at + 3..at + 5].copy_from_slice(b"\xff\xc3");
    }
    bytes
}

fn nobits_past_the_end() -> Vec<u8> {
    let elf = elf_samples::object(LE64).with(|elf| _ = elf.add(section(".bss", SHT_NOBITS, [])));
    with_field(&elf, 7, SH_SIZE, 1 << 40)
}

fn empty_gnu_hash_table() -> Vec<u8> {
    let table = [LE64.u32s(&[1, 1, 1, 0]), LE64.words(&[0]), LE64.u32s(&[0])];
    elf_samples::library_with(LE64, table.concat()).bytes()
}

fn mips64_little_endian_relocation() -> Vec<u8> {
    let entry = [LE64.words(&[0]), LE64.u32s(&[1]), vec![0, 5, 24, 7]].concat();
    let mut elf = Elf::new(LE64, EM_MIPS);
    elf.add(section(".text", SHT_PROGBITS, [0; 4]));
    elf.add_symbols(SHT_SYMTAB, &[symbol("target", 0, 0x10, 1)]);
    elf.add_relocations(SHT_REL, 2, 1, &[entry]);
    elf.bytes()
}

/// A property note is aligned to 8, so a reader that assumes 4 loses its way to the next.
fn note_after_a_property_note() -> Vec<u8> {
    let note = |kind, descriptor: &[u64]| {
        let header = LE64.u32s(&[4, 4 * descriptor.len() as u64, kind]);
        let mut note = [header, b"GNU\0".into(), LE64.u32s(descriptor)].concat();
        pad(&mut note, 8);
        note
    };
    let notes = [note(5, &[0xc000_0002, 4, 3, 0]), note(3, &[1, 2, 3]), note(3, &[0xefbe_adde])];
    let mut elf = Elf::new(LE64, EM_X86_64);
    elf.add(Section { alignment: 8, ..section(".note", SHT_NOTE, notes.concat()) });
    elf.bytes()
}

#[test]
fn names_come_from_the_linked_string_table() {
    assert_contains(&run_on("-s", unexpected_string_table()).out, " 1 else\n");
}

#[test]
fn names_need_not_be_utf8() {
    let out = run_on("-s -t -Ux", names_that_are_not_utf8()).out;
    for part in [" bad{0xff}{0xc3}x\n", " caf<0xc3a9>\n", "] bad<FF><C3>x^[<C3><A9>\n"] {
        assert_contains(&out, part);
    }
}

#[test]
fn a_nobits_section_may_pass_the_end_of_the_file() {
    let bytes = nobits_past_the_end();
    elf::parse(&bytes[..]).unwrap().validate().unwrap();
    let run = run_on("-a -x.bss", bytes);
    assert_eq!((run.status, &*run.messages), (0, ""));
}

#[test]
fn a_gnu_hash_table_may_be_empty() {
    let run = run_on("-D -s -I", empty_gnu_hash_table());
    assert_eq!((run.status, &*run.messages), (0, ""));
    assert_contains(&run.out, "contains 5 entries");
    assert!(!run.out.contains(".gnu.hash"));
}

#[test]
fn mips64_relocations_keep_their_layout_in_little_endian() {
    let out = run_on("-rW", mips64_little_endian_relocation()).out;
    assert_contains(&out, "0000000100051807 R_MIPS_GPREL16         0000000000000000 target\n");
    assert_contains(&out, "Type2: R_MIPS_SUB");
    assert_contains(&out, "Type3: R_MIPS_HI16");
}

#[test]
fn notes_follow_the_alignment_of_their_section() {
    let bytes = note_after_a_property_note();
    let section = elf::parse(&bytes[..]).unwrap().sections().unwrap().nth(1).unwrap().unwrap();
    let Ok(elf::SectionContents::Notes(notes)) = section.contents() else { panic!("no notes") };
    assert_eq!(notes.notes().unwrap().nth(2).unwrap().unwrap().desc(), b"\xde\xad\xbe\xef");
}

#[test]
#[ignore = "needs GNU readelf 2.40"]
fn all_match_readelf() {
    for bytes in [
        unexpected_string_table(),
        names_that_are_not_utf8(),
        nobits_past_the_end(),
        empty_gnu_hash_table(),
        mips64_little_endian_relocation(),
        note_after_a_property_note(),
        with_field(&elf_samples::object(LE64), 3, SH_ENTSIZE, 0),
    ] {
        same_on_bytes("-a", &bytes);
        same_on_bytes("-D -s -r -I -t", &bytes);
    }
    for mode in ["default", "locale", "escape", "hex", "highlight", "invalid"] {
        same_on_bytes(&format!("-S -s --unicode={mode}"), names_that_are_not_utf8());
    }
    for format in FORMATS {
        same_on_bytes("-a", elf_samples::object(format).bytes());
        same_on_bytes("-a", elf_samples::library(format).bytes());
    }
}
