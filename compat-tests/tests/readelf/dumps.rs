//! `-x`, `-p`, `-R` and `-z`.

use std::io::Write;

use flate2::write::ZlibEncoder;

use crate::compare::{each_same, printed, run_ours};
use crate::scratch::{assert_contains, same_on_bytes};
use compat_tests::writers::elf::*;
use compat_tests::writers::elf_samples;

const SHF_COMPRESSED: u64 = 0x800;

/// A file whose section 1 holds `data` compressed, and claims `size` bytes.
pub fn compressed(format: Format, data: &[u8], size: usize) -> Elf {
    let kind = format.u32s(&[1, 0][..format.word_size() / 4]);
    let header = [kind, format.words(&[size as u64, 1])].concat();
    let mut encoder = ZlibEncoder::new(header, flate2::Compression::fast());
    encoder.write_all(data).unwrap();
    let section = section(".debug_str", SHT_PROGBITS, encoder.finish().unwrap());
    let mut elf = Elf::new(format, elf_samples::EM_X86_64);
    elf.add(Section { flags: SHF_COMPRESSED, ..section });
    elf
}

#[test]
fn bytes_strings_and_relocated_bytes_are_dumped() {
    let out = printed("-x.text -R.text -p.comment", elf_samples::object(LE64));
    assert_contains(&out, "  0x00000010 90909090                            ....\n");
    assert_contains(&out, "  0x00000000 05000000 90909090 02000000 ffffffff ................\n");
    assert_contains(&out, "  [     0]  first\n  [     6]  two\\n\n            lines\n");
}

#[test]
fn a_compressed_section_is_dumped_as_its_contents() {
    let text = b"some text\nand\0".repeat(50_000);
    let plain = Elf::new(LE64, 0).with(|elf| _ = elf.add(section(".debug_str", 1, &text[..])));
    let expected = printed("-x1 -p1", plain);
    for format in [LE64, BE32] {
        assert!(printed("-z -x1 -p1", compressed(format, &text, text.len())) == expected);
    }
}

#[test]
fn a_wrong_decompressed_size_is_an_error() {
    for size in [3, 5, usize::MAX] {
        let output = run_ours("-zx1", compressed(LE64, b"text", size));
        assert_contains(&String::from_utf8_lossy(&output.stderr), "Unable to decompress");
        assert_eq!(output.status.code(), Some(1));
    }
}

#[test]
#[ignore = "needs GNU readelf 2.40"]
fn any_bytes_are_dumped_as_by_readelf() {
    let mut random = fastrand::Rng::with_seed(1);
    let alphabet = b"\0\0\n\n\t\x7f\xc3\xa9\xff abcdef";
    let mut elf = Elf::new(LE64, elf_samples::EM_X86_64);
    for length in 1..200 {
        let data: Vec<u8> = (0..length).map(|_| *random.choice(alphabet).unwrap()).collect();
        elf.add(Section {
            address: Some(random.u64(..) >> (length % 64)),
            ..section("s", 1, data)
        });
    }
    same_on_bytes("-xs -ps", elf.bytes());
}

#[test]
#[ignore = "needs GNU readelf 2.40"]
fn every_relocation_type_is_applied_as_by_readelf() {
    let machines = [2, 3, 4, 6, 8, 18, 20, 21, 22, 40, 42, 43, 62, 83, 183, 243, 247, 258, 0x9026];
    let file = |machine, format: Format, kind| {
        let count = if format.wide && ![8, 43].contains(&machine) { 300 } else { 256 };
        let addend = if kind == SHT_RELA { format.words(&[0x1010_1010_1010_1022]) } else { vec![] };
        let entry = |kind| [format.relocation(8 * kind, 1, kind), addend.clone()].concat();
        let mut elf = Elf::new(format, machine);
        elf.add(section(".data", SHT_PROGBITS, vec![0xd5; 8 * count as usize]));
        elf.add_symbols(SHT_SYMTAB, &[symbol("s", 0x0102_0304_0506_0771, 0x10, 1)]);
        elf.add_relocations(kind, 2, 1, &(1..count).map(entry).collect::<Vec<_>>());
        elf
    };
    for (format, kind) in [(BE64, SHT_RELA), (LE32, SHT_RELA), (LE32, SHT_REL)] {
        each_same("-R1", machines.map(|machine| file(machine, format, kind)));
    }
}
