//! `-A`: attribute sections.

use crate::compare::{each_same, printed, run_ours, same, same_but_for_messages};
use compat_tests::writers::elf::*;

const ARM: u16 = 40;
const RISCV: u16 = 243;
const PROCESSOR: u32 = 0x7000_0003;
const GNU: u32 = 0x6fff_fff5;

fn uleb(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value > 0x7f {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    [bytes, vec![value as u8]].concat()
}

fn group(format: Format, scope: u8, data: &[u8]) -> Vec<u8> {
    [&[scope], &format.u32s(&[data.len() as u64 + 5])[..], data].concat()
}

fn subsection(format: Format, vendor: &str, groups: &[u8]) -> Vec<u8> {
    let length = format.u32s(&[(vendor.len() + groups.len() + 5) as u64]);
    [&length, vendor.as_bytes(), &[0], groups].concat()
}

fn file(format: Format, machine: u16, kind: u32, subsections: &[u8]) -> Elf {
    Elf::new(format, machine)
        .with(|elf| _ = elf.add(section(".attributes", kind, [b"A", subsections].concat())))
}

fn file_attributes(format: Format, machine: u16, vendor: &str, data: &[u8]) -> Elf {
    let kind = if vendor == "gnu" { GNU } else { PROCESSOR };
    file(format, machine, kind, &subsection(format, vendor, &group(format, 1, data)))
}

/// Every tag, each with every value that some tag has a name for.
fn sweep(vendor: &str) -> Vec<u8> {
    let mut data = Vec::new();
    for tag in (1..80).chain([200, 201]) {
        let values: Vec<Vec<u8>> = match (vendor, tag) {
            ("aeabi" | "gnu", 32) => vec![b"\x01gnu\0".into(), b"\0\0".into()],
            ("aeabi", 65) => vec![b"\x06\x0a\0".into(), b"\x06\x7f\0".into(), b"\x07ab\0".into()],
            ("aeabi", 64) => vec![vec![0]],
            _ if if vendor == "aeabi" && (4..32).contains(&tag) {
                tag <= 5
            } else {
                tag % 2 == 1
            } =>
            {
                vec![b"\0".into(), b"text \x01\0".into()]
            }
            _ => (0..26).chain(*b"AMRS").map(u64::from).chain(bit_patterns(20)).map(uleb).collect(),
        };
        data.extend(values.into_iter().flat_map(|value| [uleb(tag), value].concat()));
    }
    // A last attribute keeps readelf from taking a short string for a cut one.
    [data, vec![34, 1]].concat()
}

#[test]
fn arm_attributes_are_named() {
    let file = file_attributes(LE32, ARM, "aeabi", b"\x057-A\0\x06\x0a\x07A\x1c\x01");
    let expected = "Attribute Section: aeabi
File Attributes
  Tag_CPU_name: \"7-A\"
  Tag_CPU_arch: v7
  Tag_CPU_arch_profile: Application
  Tag_ABI_VFP_args: VFP registers
";
    assert_eq!(printed("-A", file), expected);
}

#[test]
fn a_cut_attribute_is_an_error_that_hides_no_other() {
    let output = run_ours("-A", file_attributes(LE32, RISCV, "riscv", b"\x04\x10\x05rv32"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("Tag_RISCV_stack_align: 16-bytes\n"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("attribute section '.attributes'"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
#[ignore = "needs readelf 2.40"]
fn tags_and_values() {
    same("-A", [LE32, BE32].map(|format| file_attributes(format, ARM, "aeabi", &sweep("aeabi"))));
    same("-A", [LE32, LE64].map(|format| file_attributes(format, RISCV, "riscv", &sweep("riscv"))));
    let (machines, data) = ([2, 4, 8, 10, 18, 20, 21, 22, ARM, 43, RISCV, 0xa390], sweep("gnu"));
    same("-A", machines.map(|machine| file_attributes(BE32, machine, "gnu", &data)));
    for data in [&b"\x04\x01"[..], b"\x04\x01\x05text\0\x06\x07"] {
        same("-A", [0, 3, 62, 183].map(|machine| file_attributes(LE64, machine, "gnu", data)));
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn scopes_and_vendors() {
    let groups = [
        (2, &b"\x01\x82\x01\0\x08\x01"[..]),
        (3, b"\x03\0\x08\x01"),
        (9, b"\x08\x01"),
        (1, b"\x08\x01"),
    ];
    let groups = groups.map(|(scope, data)| group(LE32, scope, data)).concat();
    let vendors =
        ["aeabi", "riscv", "gnu", "other", ""].map(|it| subsection(LE32, it, &groups)).concat();
    for kind in [PROCESSOR, GNU] {
        same("-A", [ARM, RISCV, 22].map(|machine| file(LE32, machine, kind, &vendors)));
    }
}

#[test]
#[ignore = "needs readelf 2.40"]
fn damaged_sections() {
    let raw =
        |data: &[u8]| Elf::new(LE32, ARM).with(|elf| _ = elf.add(section(".a", PROCESSOR, data)));
    each_same(
        "-A",
        [
            &b""[..],
            b"A",
            b"B",
            b"A\x63\0\0\0aeabi\0\x01\x07\0\0\0\x08\x01",
            b"A\x11\0\0\0aeabi\0\x01\x63\0\0\0\x08\x01",
        ]
        .map(raw),
    );
    same_but_for_messages(
        "-A",
        [
            &b"Aab"[..],
            b"A\x03\0\0\0aeabi\0",
            b"A\x09\0\0\0aeabi",
            b"A\x11\0\0\0aeabi\0\x01\x02\0\0\0\x08\x01",
        ]
        .map(raw),
    );
}
