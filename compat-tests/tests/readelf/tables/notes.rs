//! `-n`.

use crate::compare::{each_same, printed, same, same_but_for_messages};
use compat_tests::writers::elf::*;

const X86_64: u16 = 62;
const NT_FILE: u64 = 0x4649_4c45;
const PACKAGING: u64 = 0xcafe_1a7e;
const OPEN: u64 = 0x100;
const FUNC: u64 = 0x101;

/// An owner without its NUL, a type and a descriptor.
type Note = (Vec<u8>, u64, Vec<u8>);

fn note(owner: impl AsRef<[u8]>, kind: u64, descriptor: impl Into<Vec<u8>>) -> Note {
    (owner.as_ref().to_vec(), kind, descriptor.into())
}

fn encode(format: Format, alignment: usize, notes: &[Note]) -> Vec<u8> {
    let mut data = Vec::new();
    for (owner, kind, descriptor) in notes {
        let name = if owner.is_empty() { Vec::new() } else { [owner, &[0][..]].concat() };
        data.extend(format.u32s(&[name.len() as u64, descriptor.len() as u64, *kind]));
        for part in [&name, descriptor] {
            data.extend(part);
            pad(&mut data, alignment);
        }
    }
    data
}

/// A file in which both a section and a segment hold `data`.
fn holding(format: Format, alignment: u64, data: Vec<u8>) -> Elf {
    Elf::new(format, X86_64).with(|elf| {
        let size = data.len() as u64;
        let offset = elf.add(Section { alignment, ..section(".note", SHT_NOTE, data) });
        elf.segments.push([4, offset, size, alignment]);
    })
}

fn file(format: Format, notes: &[Note]) -> Elf {
    holding(format, 4, encode(format, 4, notes))
}

fn core(file: Elf) -> Elf {
    file.with(|elf| elf.kind = ET_CORE)
}

fn property(format: Format, kind: u64, data: &[u8]) -> Vec<u8> {
    let mut bytes = [&format.u32s(&[kind, data.len() as u64]), data].concat();
    pad(&mut bytes, format.word_size());
    bytes
}

fn attribute(name: impl AsRef<[u8]>, kind: u64, range: &[u64]) -> Note {
    note([b"GA", name.as_ref()].concat(), kind, LE64.words(range))
}

fn mapped_files(format: Format, names: &[u8]) -> Note {
    note("CORE", NT_FILE, [&format.words(&[2, 4096, 1, 2, 3, 4, 5, 6]), names].concat())
}

#[test]
fn a_note_that_follows_a_property_note_is_found() {
    let notes = [
        note("GNU", 5, property(LE64, 0xc000_0002, &[3, 0, 0, 0])),
        note("GNU", 3, [0xab, 0xcd, 0xef, 1]),
        note("Go", 4, *b"id"),
    ];
    assert_eq!(
        printed("-n", holding(LE64, 8, encode(LE64, 8, &notes))),
        "
Displaying notes found in: .note
  Owner                Data size \tDescription
  GNU                  0x00000010\tNT_GNU_PROPERTY_TYPE_0
      Properties: x86 feature: IBT, SHSTK
  GNU                  0x00000004\tNT_GNU_BUILD_ID (unique build ID bitstring)
    Build ID: abcdef01
  Go                   0x00000002\tGO BUILDID
   description data: 69 64 \n"
    );
}

#[test]
fn a_core_file_lists_its_mapped_files() {
    let text = printed("-n", core(file(BE32, &[mapped_files(BE32, b"/a\0/b\0")])));
    assert!(text.ends_with("    0x00000004  0x00000005  0x00000006\n        /b\n"), "{text}");
}

#[test]
#[ignore = "needs readelf 2.40"]
fn types_of_each_owner() {
    let owners = "X,,CORE,LINUX,GNU,GNUx,FreeBSD,NetBSD,NetBSD-CORE,NetBSD-CORE@1,OpenBSD,PaX,Android,Go,stapsdt,FDO,SPU/file,AMDGPU,Xen,GDB";
    let kinds = (0..0xb).flat_map(|high| (0..40).map(move |low| high << 8 | low));
    let kinds = kinds.chain([0x5349_4749, 0x46e6_2b7f, PACKAGING, NT_FILE, 0xff00_0000]);
    for owner in owners.split(',') {
        // Without a name, readelf takes the descriptor for a build attribute.
        let kinds = kinds.clone().filter(|kind| !owner.is_empty() || ![OPEN, FUNC].contains(kind));
        let notes: Vec<_> = kinds.map(|kind| note(owner, kind, [0; 32])).collect();
        same("-n", [file(LE64, &notes), core(file(BE32, &notes))]);
    }
    let notes: Vec<_> = (30..40).map(|kind| note("NetBSD-CORE", kind, [])).collect();
    let machines = [2, 18, 41, 42, 43, 183, 0x9026];
    same("-n", machines.map(|machine| core(file(LE64, &notes)).with(|elf| elf.machine = machine)));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn descriptors() {
    for format in FORMATS {
        let probe =
            [format.words(&[1, 2, 3]), b"provider\0name\0-4@%eax 8@%rdi\0".to_vec()].concat();
        let mut notes = vec![
            note("GNU", 1, [0; 4]),
            note("GNU", 2, format.u32s(&[1, 5])),
            note("GNU", 3, *b"abc"),
            note("GNU", 3, []),
            note("GNU", 4, *b"gold 1.16\0x"),
            note("GNU", 9, []),
            note("X", 1, []),
            note("Go\0", 4, *b"abc"),
            note("an owner whose name is \x01 too long", 7, [1]),
            note("FDO", PACKAGING, *b"{\"a\":1}\0"),
            note("FDO", PACKAGING, *b"abcd"),
            note("FDO", PACKAGING, []),
            note("stapsdt", 3, probe),
            note("NetBSD", 5, *b"earm\0"),
            mapped_files(format, b"/a\0/b\0"),
        ];
        notes.extend((0..8).map(|os| note("GNU", 1, format.u32s(&[os, 2, 6, 32]))));
        notes.extend(bit_patterns(7).map(|flags| note("PaX", 3, format.u32s(&[flags]))));
        let versions = [999_001_200, 700_000_000, 106_270_300, 106_260_000, 199_905];
        notes.extend(versions.map(|version| note("NetBSD", 1, format.u32s(&[version]))));
        let aligned = holding(format, 8, encode(format, 8, &notes));
        same(
            "-n",
            [file(format, &notes), core(file(format, &notes)), aligned.clone(), core(aligned)],
        );
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn properties() {
    let starts = [
        0,
        0xb000_0000,
        0xb000_7fff,
        0xb000_ffff,
        0xc000_0000,
        0xc000_8000,
        0xc001_0000,
        0xdfff_ffff,
    ];
    for format in [LE64, BE32] {
        let of_kind = |kind| {
            let masks = bit_patterns(32).map(|mask| format.u32s(&[mask]));
            let all = masks.chain([vec![], vec![1, 2], vec![7; 8]]);
            note("GNU", 5, all.flat_map(|data| property(format, kind, &data)).collect::<Vec<_>>())
        };
        let mut notes: Vec<_> =
            starts.iter().flat_map(|&start| start..start + 4).map(of_kind).collect();
        let damaged: [&[u64]; 5] = [&[], &[1], &[1, 99], &[2, 0, 1], &[2, 0, 1, 99]];
        notes.extend(damaged.map(|words| note("GNU", 5, format.u32s(words))));
        same(
            "-n",
            [X86_64, 3, 6, 180, 183, 243]
                .map(|it| file(format, &notes).with(|elf| elf.machine = it)),
        );
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn build_attribute_names() {
    let mut notes =
        vec![note("$\x01abc", OPEN, []), note("GA?\x01a", OPEN, []), attribute("+\x03", 7, &[])];
    let fixed: [&[u8]; 9] = [
        b"$\x013p1113",
        b"+\x03",
        b"!\x03",
        b"*\x04\0\x10",
        b"$\x05gcc 12.2.0 20220819, of Debian",
        b"*\x0612345678",
        b"*\x02",
        b"+\x08",
        b"*GOW\0\x2a\x05",
    ];
    notes.extend(fixed.map(|name| attribute(name, OPEN, &[0x10, 0x20])));
    notes.extend(
        (0..6).flat_map(|value| [2, 7].map(|key| attribute([b'*', key, value], FUNC, &[]))),
    );
    for key in (1..30).map(|length| "k".repeat(length)) {
        let names = [
            format!("+{key}"),
            format!("!{key}"),
            format!("${key}\0value"),
            format!("*{key}\0\x07"),
            format!("*{key}\0\0"),
        ];
        notes.extend(names.map(|name| attribute(name, OPEN, &[])));
    }
    same("-n", [file(LE64, &notes)]);
}

#[test]
#[ignore = "needs readelf 2.40"]
fn build_attribute_regions() {
    // Each pair of kinds of symbol meets at an address of its own.
    let kinds =
        [0, 1, 2, 3, 4, 0x10, 0x11, 0x12, 0x20, 0x21].into_iter().flat_map(|it| [(it, 0), (it, 9)]);
    let pairs = kinds.clone().flat_map(|a| kinds.clone().map(move |b| [a, b]));
    let mut symbols = vec![symbol("$d", 0x10, 0, 1), symbol("biased", 0x22, 0, 1)];
    let mut notes = Vec::from(
        [0x10, 0x20, 0x100, 0].map(|start| attribute("+\x03", OPEN, &[start, start * 2])),
    );
    for (address, pair) in (0x1000..).step_by(16).zip(pairs) {
        for (name, (info, size)) in ["first", "second"].into_iter().zip(pair) {
            symbols.push(Symbol { size, ..symbol(name, address, info, 1) });
        }
        for kind in [OPEN, FUNC] {
            notes.extend([
                attribute("+\x03", kind, &[address, address + 8]),
                attribute("+\x03", kind, &[]),
            ]);
            notes.extend([
                note("GA+\x03", kind, LE64.u32s(&[address])),
                attribute("+\x03", kind, &[]),
            ]);
        }
    }
    same("-n", [file(LE64, &notes).with(|elf| elf.add_symbols(SHT_SYMTAB, &symbols))]);
}

#[test]
#[ignore = "needs readelf 2.40"]
fn the_notes_of_an_object_file_are_relocated() {
    let probe = note("stapsdt", 3, [LE64.words(&[0, 0, 0]), b"p\0n\0\0".to_vec()].concat());
    same(
        "-n",
        [file(LE64, &[probe]).with(|elf| {
            elf.add_symbols(SHT_SYMTAB, &[symbol("f", 0x40, 0x12, 1)]);
            elf.add_relocations(
                SHT_RELA,
                2,
                1,
                &[[LE64.relocation(20, 1, 1), LE64.words(&[5])].concat()],
            );
        })],
    );
}

#[test]
#[ignore = "needs readelf 2.40"]
fn missing_and_damaged_notes() {
    let whole = encode(LE32, 4, &[note("a", 1, [1])]);
    let mut files = vec![Elf::new(LE32, 3), core(Elf::new(LE32, 3))];
    files.extend((0..whole.len()).map(|size| holding(LE32, 4, whole[..size].to_vec())));
    files.extend([0, 2, 5, 16].map(|alignment| holding(LE32, alignment, whole.clone())));
    let short = [("GNU", 2), ("stapsdt", 3), ("GA+\x03", OPEN)];
    files
        .extend(short.map(|(owner, kind)| file(LE32, &[note(owner, kind, [1]), note("b", 1, [])])));
    files.push(file(LE32, &[note("NetBSD", 1, []), note("PaX", 3, [])]));
    files.push(core(file(LE32, &[mapped_files(LE32, b"/a\0")])));
    each_same("-n", files);
    let lists = [
        mapped_files(LE32, b"/a\0/b"),
        note("CORE", NT_FILE, [0; 4]),
        note("CORE", NT_FILE, LE32.u32s(&[2, 1])),
    ];
    same_but_for_messages("-n", lists.map(|list| core(file(LE32, &[list]))));
}
