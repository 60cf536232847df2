//! Segment types.

use super::{Name, Table, Target, in_range, solaris, table};

const PT_LOOS: u32 = 0x6000_0000;
const PT_GNU_MBIND_LO: u32 = 0x6474_e555;
const PT_GNU_MBIND_HI: u32 = 0x6474_f554;
const PT_LOPROC: u32 = 0x7000_0000;
const PT_HIPROC: u32 = 0x7fff_ffff;

impl Target {
    pub fn segment_type(&self, kind: u32) -> Name {
        let tables =
            [SEGMENT_TYPES, self.machine.segment_types, self.on_solaris(solaris::SEGMENT_TYPES)];
        match (tables.iter().find_map(|table| table.get(kind)), kind) {
            (Some(name), _) => name.into(),
            (_, PT_GNU_MBIND_LO..=PT_GNU_MBIND_HI) if self.has_gnu_extensions() => {
                in_range("GNU_MBIND", kind - PT_GNU_MBIND_LO)
            }
            (_, PT_LOOS..PT_LOPROC) => in_range("LOOS", kind - PT_LOOS),
            (_, PT_LOPROC..=PT_HIPROC) => in_range("LOPROC", kind - PT_LOPROC),
            _ => format!("<unknown>: {kind:x}").into(),
        }
    }
}

const SEGMENT_TYPES: Table = table![
    (0, "NULL"),
    (1, "LOAD"),
    (2, "DYNAMIC"),
    (3, "INTERP"),
    (4, "NOTE"),
    (5, "SHLIB"),
    (6, "PHDR"),
    (7, "TLS"),
    (0x6474_e550, "GNU_EH_FRAME"),
    (0x6474_e551, "GNU_STACK"),
    (0x6474_e552, "GNU_RELRO"),
    (0x6474_e553, "GNU_PROPERTY"),
    (0x6474_e554, "GNU_SFRAME"),
    (0x65a3_dbe6, "OPENBSD_RANDOMIZE"),
    (0x65a3_dbe7, "OPENBSD_WXNEEDED"),
    (0x65a4_1be6, "OPENBSD_BOOTDATA"),
];
