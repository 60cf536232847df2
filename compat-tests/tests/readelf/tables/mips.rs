//! `-A`: the tables of the MIPS ABI, and library lists.

use crate::compare::{each_same, printed, same};
use compat_tests::writers::elf::*;

const MIPS: u16 = 8;
const PLTGOT: u64 = 3;
const LOCAL_GOTNO: u64 = 0x7000_000a;
const SYMTABNO: u64 = 0x7000_0011;
const GOTSYM: u64 = 0x7000_0013;

fn abi_flags(format: Format, byte: u8, extension: u64, ases: u64) -> Elf {
    let data = [
        format.ints(2, &[byte.into()]),
        vec![32, byte, byte, 1, 2, byte],
        format.u32s(&[extension, ases, 1, 2]),
    ];
    Elf::new(format, MIPS)
        .with(|elf| _ = elf.add(section(".MIPS.abiflags", 0x7000_002a, data.concat())))
}

/// A library with 100 symbols, whose dynamic entries are given the address of `table`.
fn library(
    format: Format,
    table: Section,
    entries: impl Fn(&mut Elf, u64) -> Vec<[u64; 2]>,
) -> Elf {
    let sections = [0, 1, 0xfff1, 0xff03, 99];
    let named = |n: usize| symbol(&"s".repeat(n), n as u64, 0x10 + n as u8 % 4, sections[n % 5]);
    Elf::new(format, MIPS).with(|elf| {
        elf.kind = ET_DYN;
        let address = elf.add(table);
        let entries = entries(elf, address);
        elf.add_dynamic(&(1..=100).map(named).collect::<Vec<_>>(), &entries);
    })
}

fn got(format: Format, first: u64, has_module_pointer: bool, count: u64) -> Section {
    let second = u64::from(has_module_pointer) << (format.word_size() * 8 - 1);
    let words: Vec<_> = [first, second].into_iter().chain(2..).take(count as usize).collect();
    section(".got", SHT_PROGBITS, format.words(&words))
}

fn primary_got(format: Format, has_module_pointer: bool, locals: u64, symbols: u64) -> Elf {
    let table = got(format, 0, has_module_pointer, locals + symbols);
    library(format, table, |_, at| {
        vec![[PLTGOT, at], [LOCAL_GOTNO, locals], [GOTSYM, 1], [SYMTABNO, symbols + 1]]
    })
}

fn library_list(format: Format) -> Vec<u8> {
    let entries = bit_patterns(8).map(|it| format.u32s(&[it * it, it * 1_000_000, it, it, it]));
    entries.flatten().collect()
}

#[test]
fn the_got_pairs_its_global_entries_with_symbols() {
    let expected = "
Primary GOT:
 Canonical gp value: 000080f0

 Reserved entries:
   Address     Access  Initial Purpose
  00000100 -32752(gp) 00000000 Lazy resolver
  00000104 -32748(gp) 80000000 Module pointer (GNU extension)

 Global entries:
   Address     Access  Initial Sym.Val. Type    Ndx Name
  00000108 -32744(gp) 00000002 00000001 OBJECT    1 s

";
    assert_eq!(printed("-A", primary_got(BE32, true, 2, 1)), expected);
}

#[test]
#[ignore = "needs readelf 2.40"]
fn abi_flag_values() {
    let values = (0..).zip(bit_patterns(32));
    same("-A", values.map(|(n, ases)| abi_flags(FORMATS[usize::from(n % 4)], n, n.into(), ases)));
    let sized = |size| {
        Elf::new(BE32, MIPS).with(|elf| _ = elf.add(section(".MIPS.abiflags", 1, vec![0; size])))
    };
    each_same("-A", [0, 23, 25].map(sized));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn options() {
    same(
        "-A",
        FORMATS.map(|format| {
            let option = |kind: u8, info: u64, data: &[u8]| {
                [
                    &[kind, 8 + data.len() as u8],
                    &format.ints(2, &[3])[..],
                    &format.u32s(&[info]),
                    data,
                ]
                .concat()
            };
            let plain = (0..14).filter(|&kind| kind != 1);
            let mut data: Vec<_> = plain
                .flat_map(|kind| bit_patterns(32).flat_map(move |info| option(kind, info, &[])))
                .collect();
            let registers: Vec<u8> = (0..if format.wide { 32 } else { 24 }).collect();
            data.extend(
                [option(1, 0, &registers), option(20, 1, b"ab\x01\xffcdef"), option(1, 0, &[])]
                    .concat(),
            );
            library(format, section(".MIPS.options", 0x7000_000d, data), |_, at| {
                vec![[0x7000_0029, at]]
            })
            .with(|elf| elf.machine = if format.big { MIPS } else { 10 })
        }),
    );
}

#[test]
#[ignore = "needs readelf 2.40"]
fn offset_tables() {
    for format in FORMATS {
        let shapes =
            [(true, 2, 0), (false, 2, 3), (false, 1, 3), (true, 5, 102), (true, 16_400, 2)];
        same(
            "-A",
            shapes.map(|(pointer, locals, symbols)| primary_got(format, pointer, locals, symbols)),
        );
        let shapes =
            [(0, true, 0), (0, true, 1), (0, true, 2), (0, true, 4), (0, false, 4), (1, true, 4)];
        same(
            "-A",
            shapes.map(|(first, pointer, count)| {
                Elf::new(format, MIPS).with(|elf| _ = elf.add(got(format, first, pointer, count)))
            }),
        );
    }
    same(
        "-A",
        [LE32, BE32, BE64].map(|format| {
            library(format, got(format, 0, false, 104), |elf, at| {
                let table: Vec<_> =
                    (1..103).flat_map(|symbol| format.relocation(0, symbol, 127)).collect();
                let size = table.len() as u64;
                let table = elf.add(section(".rel.plt", SHT_PROGBITS, table));
                vec![[0x7000_0032, at], [23, table], [20, 17], [2, size]]
            })
        }),
    );
}

#[test]
#[ignore = "needs readelf 2.40"]
fn conflicts_and_library_lists() {
    for format in FORMATS {
        let conflicts = section(".conflict", SHT_PROGBITS, format.words(&[1, 25, 26, 999]));
        same("-A", [library(format, conflicts, |_, at| vec![[0x7000_0008, at], [0x7000_000b, 4]])]);
        let list = section(".liblist", SHT_PROGBITS, library_list(format));
        let listed = library(format, list, |_, at| vec![[0x7000_0009, at], [0x7000_0010, 10]]);
        same("-A", [listed.clone()]);
        same("-A -d", [listed]);
        same(
            "-A",
            [Elf::new(format, 62).with(|elf| {
                elf.add(Section {
                    link: 2,
                    entry_size: 20,
                    ..section(".gnu.liblist", 0x6fff_fff7, library_list(format))
                });
                elf.add(section(
                    ".gnu.libstr",
                    SHT_STRTAB,
                    *b"\0a\0\0a-library-with-a-long-name.so\0",
                ));
            })],
        );
    }
}
