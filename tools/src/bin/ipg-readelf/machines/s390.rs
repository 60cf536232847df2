//! IBM S/390 and z/Architecture.

use super::Machine;
use crate::names::{Bits, Table, table};

pub const MACHINE: Machine = Machine {
    segment_types: SEGMENT_TYPES,
    relocations: RELOCATIONS,
    header_flags: |flags| FLAGS.names(flags).collect(),
    ..Machine::GENERIC
};

/// The number used before one was assigned.
pub const OLD: Machine = Machine { header_flags: Machine::GENERIC.header_flags, ..MACHINE };

const FLAGS: Bits = Bits(&[(0x1, "highgprs")]);

const SEGMENT_TYPES: Table = table![(0x7000_0000, "S390_PGSTE")];

const RELOCATIONS: Table = table![
    (0, "R_390_NONE"),
    (1, "R_390_8"),
    (2, "R_390_12"),
    (3, "R_390_16"),
    (4, "R_390_32"),
    (5, "R_390_PC32"),
    (6, "R_390_GOT12"),
    (7, "R_390_GOT32"),
    (8, "R_390_PLT32"),
    (9, "R_390_COPY"),
    (10, "R_390_GLOB_DAT"),
    (11, "R_390_JMP_SLOT"),
    (12, "R_390_RELATIVE"),
    (13, "R_390_GOTOFF32"),
    (14, "R_390_GOTPC"),
    (15, "R_390_GOT16"),
    (16, "R_390_PC16"),
    (17, "R_390_PC16DBL"),
    (18, "R_390_PLT16DBL"),
    (19, "R_390_PC32DBL"),
    (20, "R_390_PLT32DBL"),
    (21, "R_390_GOTPCDBL"),
    (22, "R_390_64"),
    (23, "R_390_PC64"),
    (24, "R_390_GOT64"),
    (25, "R_390_PLT64"),
    (26, "R_390_GOTENT"),
    (27, "R_390_GOTOFF16"),
    (28, "R_390_GOTOFF64"),
    (29, "R_390_GOTPLT12"),
    (30, "R_390_GOTPLT16"),
    (31, "R_390_GOTPLT32"),
    (32, "R_390_GOTPLT64"),
    (33, "R_390_GOTPLTENT"),
    (34, "R_390_PLTOFF16"),
    (35, "R_390_PLTOFF32"),
    (36, "R_390_PLTOFF64"),
    (37, "R_390_TLS_LOAD"),
    (38, "R_390_TLS_GDCALL"),
    (39, "R_390_TLS_LDCALL"),
    (40, "R_390_TLS_GD32"),
    (41, "R_390_TLS_GD64"),
    (42, "R_390_TLS_GOTIE12"),
    (43, "R_390_TLS_GOTIE32"),
    (44, "R_390_TLS_GOTIE64"),
    (45, "R_390_TLS_LDM32"),
    (46, "R_390_TLS_LDM64"),
    (47, "R_390_TLS_IE32"),
    (48, "R_390_TLS_IE64"),
    (49, "R_390_TLS_IEENT"),
    (50, "R_390_TLS_LE32"),
    (51, "R_390_TLS_LE64"),
    (52, "R_390_TLS_LDO32"),
    (53, "R_390_TLS_LDO64"),
    (54, "R_390_TLS_DTPMOD"),
    (55, "R_390_TLS_DTPOFF"),
    (56, "R_390_TLS_TPOFF"),
    (57, "R_390_20"),
    (58, "R_390_GOT20"),
    (59, "R_390_GOTPLT20"),
    (60, "R_390_TLS_GOTIE20"),
    (61, "R_390_IRELATIVE"),
    (62, "R_390_PC12DBL"),
    (63, "R_390_PLT12DBL"),
    (64, "R_390_PC24DBL"),
    (65, "R_390_PLT24DBL"),
    (250, "R_390_GNU_VTINHERIT"),
    (251, "R_390_GNU_VTENTRY"),
];
