//! Section types and reserved section indexes.

use super::{Name, Table, Target, in_range, solaris, table};

const SHT_LOOS: u32 = 0x6000_0000;
const SHT_LOPROC: u32 = 0x7000_0000;
const SHT_LOUSER: u32 = 0x8000_0000;

const SHN_UNDEF: u16 = 0;
const SHN_LOPROC: u16 = 0xff00;
const SHN_LOOS: u16 = 0xff20;
const SHN_HIOS: u16 = 0xff3f;
const SPECIAL_SECTIONS: &[(u16, &str, &str)] = &[(0xfff1, "ABS", "ABS"), (0xfff2, "COM", "COMMON")];

impl Target {
    pub fn section_type(&self, kind: u32) -> Name {
        let system = if self.is_solaris() { solaris::SECTION_TYPES } else { GNU_SECTION_TYPES };
        let tables = [SECTION_TYPES, self.machine.section_types, system];
        match (tables.iter().find_map(|table| table.get(kind)), kind) {
            (Some(name), _) => name.into(),
            (_, SHT_LOUSER..) => in_range("LOUSER", kind - SHT_LOUSER),
            (_, SHT_LOPROC..) => in_range("LOPROC", kind - SHT_LOPROC),
            (_, SHT_LOOS..) => in_range("LOOS", kind - SHT_LOOS),
            _ => format!("{kind:08x}: <unknown>").into(),
        }
    }

    /// The `Ndx` column of a symbol, or `None` for the index of a real section.
    #[inline]
    pub fn special_section(&self, index: u16) -> Option<Name> {
        match index {
            SHN_UNDEF => Some("UND".into()),
            1..SHN_LOPROC => None,
            _ => Some(self.reserved_section(index)),
        }
    }

    /// The name that a relocation shows for the section symbol of a reserved index.
    pub fn special_section_long(&self, index: u16) -> Option<Name> {
        self.named_section(index).map(|&(_, _, long)| long.into())
    }

    fn reserved_section(&self, index: u16) -> Name {
        match (self.named_section(index), index) {
            (Some(&(_, short, _)), _) => short.into(),
            (_, ..SHN_LOOS) => format!("PRC[{index:#06x}]").into(),
            (_, ..=SHN_HIOS) => format!("OS [{index:#06x}]").into(),
            _ => format!("RSV[{index:#06x}]").into(),
        }
    }

    fn named_section(&self, index: u16) -> Option<&'static (u16, &'static str, &'static str)> {
        SPECIAL_SECTIONS.iter().chain(self.machine.special_sections).find(|row| row.0 == index)
    }
}

const SECTION_TYPES: Table = table![
    (0, "NULL"),
    (1, "PROGBITS"),
    (2, "SYMTAB"),
    (3, "STRTAB"),
    (4, "RELA"),
    (5, "HASH"),
    (6, "DYNAMIC"),
    (7, "NOTE"),
    (8, "NOBITS"),
    (9, "REL"),
    (10, "SHLIB"),
    (11, "DYNSYM"),
    (14, "INIT_ARRAY"),
    (15, "FINI_ARRAY"),
    (16, "PREINIT_ARRAY"),
    (17, "GROUP"),
    (18, "SYMTAB SECTION INDICES"),
    (19, "RELR"),
    (0x6fff_fff0, "VERSYM"),
    (0x6fff_fff6, "GNU_HASH"),
    (0x6fff_fff7, "GNU_LIBLIST"),
    (0x6fff_fffc, "VERDEF"),
    (0x6fff_fffd, "VERDEF"),
    (0x6fff_fffe, "VERNEED"),
    (0x6fff_ffff, "VERSYM"),
    (0x7fff_fffd, "AUXILIARY"),
    (0x7fff_ffff, "FILTER"),
];

const GNU_SECTION_TYPES: Table =
    table![(0x6fff_4700, "GNU_INCREMENTAL_INPUTS"), (0x6fff_fff5, "GNU_ATTRIBUTES")];
