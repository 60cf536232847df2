//! `-u`.

use crate::compare::{each_same, printed, run_ours, same};
use compat_tests::writers::elf::*;

const ARM: u16 = 40;
const EXIDX: u32 = 0x7000_0001;
const PREL31: u64 = 42;
const FUNCTION: u8 = 0x12;
const TEXT: u64 = 0x1000;
const INDEX: u64 = 0x10_0000;
const TABLE: u64 = 0x20_0000;

/// The second word of an index entry.
#[derive(Clone, Copy)]
enum Content {
    Inline(u64),
    /// An offset in the table.
    At(u64),
}

fn distance(target: u64, place: u64) -> u64 {
    target.wrapping_sub(place) & 0x7fff_ffff
}

fn linked(format: Format, entries: &[(u64, Content)], table: &[u64]) -> Elf {
    let words = (INDEX..).step_by(8).zip(entries).flat_map(|(place, &(function, content))| {
        let content = match content {
            Content::Inline(word) => word,
            Content::At(offset) => distance(TABLE + offset, place + 4),
        };
        [distance(function, place), content]
    });
    let index = format.u32s(&words.collect::<Vec<_>>());
    let functions =
        [("f", 1), ("g", 0x10), ("alias", 0x10), ("__gxx_personality_v0", 0x20), ("other", 0x30)];
    let mut symbols =
        functions.map(|(name, offset)| symbol(name, TEXT + offset, FUNCTION, 1)).to_vec();
    symbols.push(symbol("data", TEXT + 8, 0x11, 1));
    Elf::new(format, ARM).with(|elf| {
        elf.kind = ET_DYN;
        elf.add(Section { address: Some(TEXT), ..section(".text", SHT_PROGBITS, [0; 64]) });
        elf.add(Section { address: Some(INDEX), link: 1, ..section(".ARM.exidx", EXIDX, index) });
        elf.add(Section {
            address: Some(TABLE),
            ..section(".ARM.extab", SHT_PROGBITS, format.u32s(table))
        });
        elf.add_symbols(SHT_SYMTAB, &symbols);
    })
}

/// An object file whose index has these relocations: offset, symbol and type. Its table
/// refers to the symbol `routine`.
fn object(kind: u32, relocations: &[[u64; 3]], routine: u64) -> Elf {
    let addend = if kind == SHT_RELA { LE32.u32s(&[8]) } else { Vec::new() };
    let encode = |&[offset, symbol, kind]: &[u64; 3]| {
        [LE32.relocation(offset, symbol, kind), addend.clone()].concat()
    };
    let symbols = [
        symbol("", 0, 3, 1),
        symbol("", 0, 3, 3),
        symbol("f", 1, FUNCTION, 1),
        symbol("g", 0x11, FUNCTION, 1),
        symbol("__gxx_personality_v0", 0, 0x10, 0),
        symbol("elsewhere", 0x11, FUNCTION, 3),
    ];
    Elf::new(LE32, ARM).with(|elf| {
        elf.add(section(".text", SHT_PROGBITS, [0; 64]));
        elf.add(Section {
            link: 1,
            ..section(".ARM.exidx", EXIDX, LE32.u32s(&[0, 0, 0x10, 8, 4, 1, 0, 1]))
        });
        elf.add(section(".ARM.extab", SHT_PROGBITS, LE32.u32s(&[0, 0xa8_b0b0, 0x8100_b0b0])));
        elf.add_symbols(SHT_SYMTAB, &symbols);
        elf.add_relocations(kind, 4, 2, &relocations.iter().map(encode).collect::<Vec<_>>());
        elf.add_relocations(SHT_REL, 4, 3, &[LE32.relocation(0, routine, PREL31)]);
    })
}

#[test]
fn instructions_are_read_in_the_order_of_their_words() {
    for format in [LE32, BE32] {
        let file = linked(format, &[(TEXT + 4, Content::At(0))], &[0x8101_b108, 0xc984_8003]);
        let expected = "
0x1004 <f+0x4>: @0x200000
  Compact model index: 1
  0xb1 0x08 pop {r3}
  0xc9 0x84 pop {D8-D12}
  0x80 0x03 pop {r4, r5}

";
        let text = printed("-u", file);
        assert!(text.ends_with(expected), "{text}");
    }
}

#[test]
fn tables_that_only_gnu_readelf_decodes_are_refused() {
    let output = run_ours("-u", Elf::new(LE64, 50));
    assert!(String::from_utf8_lossy(&output.stderr).contains("Intel IA-64 are not supported"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn each_machine_has_its_message() {
    let machines = (0..300).filter(|machine| ![15, 50, 140].contains(machine));
    same("-u", machines.map(|machine| Elf::new(LE32, machine)));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn every_instruction() {
    let with_operands = [0x80, 0x8f, 0xb1, 0xb2, 0xb3, 0xc6, 0xc7, 0xc8, 0xc9];
    let pairs =
        with_operands.into_iter().flat_map(|op| (0..256).map(move |it| op << 16 | it << 8 | 1));
    let codes =
        (0..256).flat_map(|op| [op << 16 | 0x12b0, 0xb0_b000 | op]).chain(pairs).chain([0xb2_8181]);
    let entries: Vec<_> = codes.map(|code| (TEXT, Content::Inline(0x8000_0000 | code))).collect();
    same("-u", [LE32, BE32].map(|format| linked(format, &entries, &[])));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn entries_of_each_model() {
    let routine = |address, offset| distance(TEXT + address, TABLE + offset);
    let table = [
        0x8101_b108,
        0x8400_b0b0,
        routine(0x21, 8),
        0x01a8_b0b0,
        0x0102_0304,
        routine(0x30, 20),
        routine(0x24, 24),
        0x8202_a8b0,
    ];
    let inline = [1, 0x8100_0000, 0x8101_b0b0, 0x8300_0000, 0x9000_b0b0, 0x80b6_b0b0, 0x80b0_b080]
        .map(Content::Inline);
    let contents = inline.into_iter().chain([0, 8, 20, 24, 28, 0x1000].map(Content::At));
    each_same(
        "-u",
        contents.flat_map(|it| [LE32, BE32].map(|format| linked(format, &[(TEXT, it)], &table))),
    );
    let damaged = [0x8300_0000, 0x80b6_b0b0, 0x80b0_b080, 0x8101_b0b0, routine(0x21, 0)];
    each_same("-u", damaged.map(|word| linked(LE32, &[(TEXT, Content::At(0))], &[word])));
    let addresses = [0, 0x10, TEXT + 4, TEXT + 8, TEXT + 0x10, TEXT + 0x11, TEXT + 0x14, 0x30_0000];
    same("-u", [linked(LE32, &addresses.map(|address| (address, Content::Inline(1))), &[])]);
}

#[test]
#[ignore = "needs readelf 2.40"]
fn relocated_entries() {
    let relocations = [
        [0, 1, PREL31],
        [0, 5, 0],
        [4, 2, PREL31],
        [8, 1, PREL31],
        [12, 2, PREL31],
        [16, 1, PREL31],
        [24, 4, PREL31],
    ];
    // The personality routine is defined in the file itself.
    let defined = object(SHT_REL, &relocations, 4);
    let kept = object(SHT_REL, &relocations, 5).with(|elf| elf.kind = ET_EXEC);
    each_same(
        "-u",
        [object(SHT_REL, &relocations, 5), object(SHT_RELA, &relocations, 5), defined, kept],
    );
}
