//! Motorola 68000 and ColdFire.

use super::Machine;
use crate::names::{Bits, Table, table};

pub const MACHINE: Machine = Machine { relocations: RELOCATIONS, header_flags, ..Machine::GENERIC };

const FAMILY_MASK: u32 = 0x0381_8000;
const FAMILIES: Table =
    table![(0x81_0000, "cpu32"), (0x100_0000, "m68000"), (0x200_0000, "fido_a")];
const COLDFIRE_ISAS: Table = table![
    (1, "isa A, nodiv"),
    (2, "isa A"),
    (3, "isa A+"),
    (4, "isa B, nousp"),
    (5, "isa B"),
    (6, "isa C"),
    (7, "isa C, nodiv"),
];
const COLDFIRE_FLAGS: Bits = Bits(&[(0x40, "float")]);
const COLDFIRE_MACS: Table = table![(0x10, "mac"), (0x20, "emac"), (0x30, "emac_b")];

fn header_flags(flags: u32) -> Vec<&'static str> {
    if let Some(family) = FAMILIES.get(flags & FAMILY_MASK) {
        return vec![family];
    }
    let mut words = vec!["cf", COLDFIRE_ISAS.get(flags & 0xf).unwrap_or("isa unknown")];
    words.extend(COLDFIRE_FLAGS.names(flags).chain(COLDFIRE_MACS.get(flags & 0x30)));
    words
}

const RELOCATIONS: Table = table![
    (0, "R_68K_NONE"),
    (1, "R_68K_32"),
    (2, "R_68K_16"),
    (3, "R_68K_8"),
    (4, "R_68K_PC32"),
    (5, "R_68K_PC16"),
    (6, "R_68K_PC8"),
    (7, "R_68K_GOT32"),
    (8, "R_68K_GOT16"),
    (9, "R_68K_GOT8"),
    (10, "R_68K_GOT32O"),
    (11, "R_68K_GOT16O"),
    (12, "R_68K_GOT8O"),
    (13, "R_68K_PLT32"),
    (14, "R_68K_PLT16"),
    (15, "R_68K_PLT8"),
    (16, "R_68K_PLT32O"),
    (17, "R_68K_PLT16O"),
    (18, "R_68K_PLT8O"),
    (19, "R_68K_COPY"),
    (20, "R_68K_GLOB_DAT"),
    (21, "R_68K_JMP_SLOT"),
    (22, "R_68K_RELATIVE"),
    (23, "R_68K_GNU_VTINHERIT"),
    (24, "R_68K_GNU_VTENTRY"),
    (25, "R_68K_TLS_GD32"),
    (26, "R_68K_TLS_GD16"),
    (27, "R_68K_TLS_GD8"),
    (28, "R_68K_TLS_LDM32"),
    (29, "R_68K_TLS_LDM16"),
    (30, "R_68K_TLS_LDM8"),
    (31, "R_68K_TLS_LDO32"),
    (32, "R_68K_TLS_LDO16"),
    (33, "R_68K_TLS_LDO8"),
    (34, "R_68K_TLS_IE32"),
    (35, "R_68K_TLS_IE16"),
    (36, "R_68K_TLS_IE8"),
    (37, "R_68K_TLS_LE32"),
    (38, "R_68K_TLS_LE16"),
    (39, "R_68K_TLS_LE8"),
    (40, "R_68K_TLS_DTPMOD32"),
    (41, "R_68K_TLS_DTPREL32"),
    (42, "R_68K_TLS_TPREL32"),
];
