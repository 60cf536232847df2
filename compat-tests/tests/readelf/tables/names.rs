//! The names of header fields, sections, segments, symbols, dynamic tags and relocations.

use crate::compare::{printed, same, same_but_for_messages};
use compat_tests::writers::elf::*;

const ARM: u16 = 40;
const ALPHA: u16 = 0x9026;
const MIPS: u16 = 8;
const SOLARIS: u8 = 6;

/// The machines that have tables of their own, and two numbers that have none.
const MACHINES: [u16; 27] = [
    2, 3, 4, 6, MIPS, 10, 11, 18, 20, 21, 22, ARM, 42, 43, 62, 83, 180, 181, 183, 243, 247, 258,
    0x1057, ALPHA, 0xa390, 0, 41,
];

/// Every machine, and a few of them under each operating system.
fn targets(format: Format) -> impl Iterator<Item = Elf> {
    let systems =
        [1, 2, 3, SOLARIS, 9, 12].into_iter().flat_map(|os| [0, 43, 62].map(|it| (it, os)));
    let all = MACHINES.into_iter().map(|machine| (machine, 0)).chain(systems);
    all.map(move |(machine, os)| Elf::new(format, machine).with(|elf| elf.os_abi = os))
}

/// `count` values from each start.
fn runs(starts: &[u64], count: u64) -> impl Iterator<Item = u64> {
    starts.iter().flat_map(move |&start| start..start + count)
}

#[test]
fn a_header_names_its_machine_system_and_flags() {
    let text =
        printed("-h", Elf::new(LE32, ARM).with(|elf| (elf.os_abi, elf.flags) = (97, 0x500_0400)));
    assert!(text.contains("  OS/ABI:                            ARM\n"), "{text}");
    assert!(text.contains("  Machine:                           ARM\n"), "{text}");
    assert!(text.contains(" 0x5000400, Version5 EABI, hard-float ABI\n"), "{text}");
}

#[test]
fn a_reserved_value_is_named_by_the_machine() {
    for (machine, name) in [(ARM, "ARM_EXIDX"), (62, "X86_64_UNWIND"), (3, "LOPROC+0x1")] {
        let file = Elf::new(LE32, machine).with(|elf| _ = elf.add(section("s", 0x7000_0001, [])));
        assert!(printed("-S", file).contains(name), "{name}");
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn machine_numbers() {
    let unofficial = [
        0x1057, 0x1059, 0x1223, 0x2530, 0x3330, 0x3426, 0x4157, 0x4688, 0x4def, 0x5441, 0x5aa5,
        0x7650, 0x7676, 0x8217, 0x9025, 0x9026, 0x9041, 0x9080, 0xa390, 0xabc7, 0xad45, 0xbaab,
        0xbeef, 0xdead, 0xf00d, 0xfeb0, 0xfeba, 0xfebb, 0xffff,
    ];
    let numbers = (0..300).chain(unofficial);
    same("-h", numbers.map(|machine| Elf::new(LE32, machine)));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn operating_systems_and_file_types() {
    for machine in [0, ARM, 105, 140, 221, 224] {
        let values = (0..20).chain(63..68).chain([97, 255]);
        same("-h", values.map(|os| Elf::new(LE32, machine).with(|elf| elf.os_abi = os)));
    }
    let kinds = (0..6).chain([0xfdff, 0xfe00, 0xfeff, 0xff00, 0xffff]);
    same("-h", kinds.map(|kind| Elf::new(BE64, 0).with(|elf| elf.kind = kind)));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn header_flags() {
    let file = |machine, flags| Elf::new(BE32, machine).with(|elf| elf.flags = flags as u32);
    same("-h", MACHINES.iter().flat_map(|&it| bit_patterns(32).map(move |flags| file(it, flags))));
    // Fields of several bits: the machine, the field's position, and how many values to try.
    let fields = [
        (MIPS, 12, 16),
        (MIPS, 16, 256),
        (MIPS, 28, 16),
        (83, 0, 128),
        (42, 0, 32),
        (258, 0, 256),
        (4, 0, 128),
        (4, 16, 256),
        (243, 0, 32),
        (43, 0, 4),
        (21, 0, 4),
    ];
    for (machine, shift, count) in fields {
        same("-h", (0..count).map(|value: u64| file(machine, value << shift)));
    }
    same(
        "-h",
        (0..7).flat_map(|eabi| bit_patterns(24).map(move |bits| file(ARM, eabi << 24 | bits))),
    );
}

#[test]
#[ignore = "needs readelf 2.40"]
fn section_types() {
    let starts = [
        0,
        0x5fff_fff0,
        0x6fff_46f0,
        0x6fff_4c00,
        0x6fff_ffd0,
        0x7000_0000,
        0x7fff_ffe0,
        0xffff_ffd0,
    ];
    for file in targets(LE64) {
        let file = file
            .with(|elf| runs(&starts, 48).for_each(|it| _ = elf.add(section("s", it as u32, []))));
        // Most of these sections lack the link or the entry size that their type calls for.
        same_but_for_messages("-t -W", [file]);
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn section_flags() {
    let pairs = (20..34).flat_map(|a| (20..a).map(move |b| 1 << a | 1 << b));
    // A compressed section needs a header, and is tested with the dumps.
    let flags: Vec<u64> = bit_patterns(64).chain(pairs).map(|flags| flags & !0x800).collect();
    let add = |elf: &mut Elf| {
        for &flags in &flags {
            elf.add(Section { flags, link: 1, info: 1, ..section("s", SHT_PROGBITS, []) });
        }
    };
    for options in ["-S", "-t"] {
        same(options, targets(LE64).chain(targets(BE32).take(3)).map(|file| file.with(add)));
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn segment_types() {
    let starts = [
        4,
        0x5fff_fffe,
        0x6464_e548,
        0x6474_e548,
        0x6474_f550,
        0x65a3_dbe0,
        0x65a4_1be0,
        0x6fff_fff0,
        0x7000_0000,
        0x7fff_fff8,
    ];
    let segments: Vec<_> = runs(&starts, 16).chain([0, 1]).map(|kind| [kind, 0, 0, 0]).collect();
    let files = targets(LE64).chain(targets(BE32));
    same(
        "-l",
        files.map(|file| file.with(|elf| (elf.kind, elf.segments) = (ET_EXEC, segments.clone()))),
    );
}

#[test]
#[ignore = "needs readelf 2.40"]
fn symbol_types_and_bits() {
    let plain = symbol("s", 0, 0, 0);
    let infos = (0..=255).map(|info| Symbol { info, ..plain.clone() });
    let others = (0..=255).map(|other| Symbol { other, ..plain.clone() });
    let indexes = runs(&[0xff00, 0xff1c, 0xff3c, 0xffef], 8).map(|it| symbol("s", 0, 0, it as u16));
    let symbols: Vec<_> = infos.chain(others).chain(indexes).collect();
    let files = targets(LE64).map(|file| file.with(|elf| elf.add_symbols(SHT_SYMTAB, &symbols)));
    let (complaining, quiet): (Vec<_>, Vec<_>) =
        files.partition(|elf| elf.machine == ALPHA || elf.os_abi == SOLARIS);
    same("-s", quiet);
    same_but_for_messages("-s", complaining);
}

#[test]
#[ignore = "needs readelf 2.40"]
fn dynamic_tags_and_flags() {
    let starts = [
        1,
        0x6000_0000,
        0x6fff_efe0,
        0x6fff_fde0,
        0x6fff_fee0,
        0x6fff_ffc0,
        0x7000_0000,
        0x7fff_ffe0,
    ];
    // These point at tables, which are then read.
    let pointers = [4, 5, 6, 0x6fff_fef5, 0x6fff_feff, 0x7000_0036];
    // 4 is the only size that `SYMINENT` may have.
    let tags = runs(&starts, 64).map(|tag| [tag, if pointers.contains(&tag) { 0 } else { 4 }]);
    let flag_tags =
        [30, 0x6fff_fdf4, 0x6fff_fdfc, 0x6fff_fdfd, 0x6fff_fffb, 0x7000_0002, 0x7000_0005];
    let flags = flag_tags.into_iter().flat_map(|tag| bit_patterns(34).map(move |bits| [tag, bits]));
    let entries: Vec<_> = tags.chain(flags).collect();
    let files = targets(LE64).chain(targets(BE32));
    same(
        "-d",
        files.map(|file| {
            file.with(|elf| {
                elf.kind = ET_DYN;
                elf.add_dynamic(&[], &entries);
            })
        }),
    );
}

#[test]
#[ignore = "needs readelf 2.40"]
fn relocation_types() {
    for (format, count) in [(BE64, 1100), (LE32, 256)] {
        let entries: Vec<_> = (0..count).map(|kind| format.relocation(0, 0, kind)).collect();
        same(
            "-r",
            MACHINES.map(|machine| {
                Elf::new(format, machine).with(|elf| elf.add_relocations(SHT_REL, 0, 0, &entries))
            }),
        );
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn reserved_sections_in_relocations() {
    let indexes = [0xff00, 0xff02, 0xff03, 0xff04, 0xfff1, 0xfff2];
    let entries: Vec<_> = (1..=6).map(|symbol| BE64.relocation(0, symbol, 0)).collect();
    same(
        "-r",
        targets(BE64).map(|file| {
            file.with(|elf| {
                elf.add_symbols(SHT_SYMTAB, &indexes.map(|index| symbol("", 0, 3, index)));
                elf.add_relocations(SHT_REL, 1, 0, &entries);
            })
        }),
    );
}
