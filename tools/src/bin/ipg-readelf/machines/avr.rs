//! Atmel AVR.

use super::Machine;
use crate::names::{Bits, Table, table};

pub const MACHINE: Machine = Machine { relocations: RELOCATIONS, header_flags, ..Machine::GENERIC };

/// The number used before one was assigned.
pub const OLD: Machine = Machine { header_flags: Machine::GENERIC.header_flags, ..MACHINE };

const FLAGS: Bits = Bits(&[(0x80, "link-relax")]);

fn header_flags(flags: u32) -> Vec<&'static str> {
    let family = FAMILIES.get(flags & 0x7f).unwrap_or("avr:<unknown>");
    [family].into_iter().chain(FLAGS.names(flags)).collect()
}

const FAMILIES: Table = table![
    (1, "avr:1"),
    (2, "avr:2"),
    (3, "avr:3"),
    (4, "avr:4"),
    (5, "avr:5"),
    (6, "avr:6"),
    (25, "avr:25"),
    (31, "avr:31"),
    (35, "avr:35"),
    (51, "avr:51"),
    (100, "avr:100"),
    (101, "avr:101"),
    (102, "avr:102"),
    (103, "avr:103"),
    (104, "avr:104"),
    (105, "avr:105"),
    (106, "avr:106"),
    (107, "avr:107"),
];

const RELOCATIONS: Table = table![
    (0, "R_AVR_NONE"),
    (1, "R_AVR_32"),
    (2, "R_AVR_7_PCREL"),
    (3, "R_AVR_13_PCREL"),
    (4, "R_AVR_16"),
    (5, "R_AVR_16_PM"),
    (6, "R_AVR_LO8_LDI"),
    (7, "R_AVR_HI8_LDI"),
    (8, "R_AVR_HH8_LDI"),
    (9, "R_AVR_LO8_LDI_NEG"),
    (10, "R_AVR_HI8_LDI_NEG"),
    (11, "R_AVR_HH8_LDI_NEG"),
    (12, "R_AVR_LO8_LDI_PM"),
    (13, "R_AVR_HI8_LDI_PM"),
    (14, "R_AVR_HH8_LDI_PM"),
    (15, "R_AVR_LO8_LDI_PM_NEG"),
    (16, "R_AVR_HI8_LDI_PM_NEG"),
    (17, "R_AVR_HH8_LDI_PM_NEG"),
    (18, "R_AVR_CALL"),
    (19, "R_AVR_LDI"),
    (20, "R_AVR_6"),
    (21, "R_AVR_6_ADIW"),
    (22, "R_AVR_MS8_LDI"),
    (23, "R_AVR_MS8_LDI_NEG"),
    (24, "R_AVR_LO8_LDI_GS"),
    (25, "R_AVR_HI8_LDI_GS"),
    (26, "R_AVR_8"),
    (27, "R_AVR_8_LO8"),
    (28, "R_AVR_8_HI8"),
    (29, "R_AVR_8_HLO8"),
    (30, "R_AVR_DIFF8"),
    (31, "R_AVR_DIFF16"),
    (32, "R_AVR_DIFF32"),
    (33, "R_AVR_LDS_STS_16"),
    (34, "R_AVR_PORT6"),
    (35, "R_AVR_PORT5"),
    (36, "R_AVR_32_PCREL"),
];
