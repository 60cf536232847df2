//! Dynamic tags, and the values of those that hold flags.

use super::{Bits, Name, Table, Target, solaris, table};

const DT_LOOS: u64 = 0x6000_000d;
const DT_HIOS: u64 = 0x6fff_f000;
const DT_LOPROC: u64 = 0x7000_0000;
const DT_HIPROC: u64 = 0x7fff_ffff;

impl Target {
    pub fn dynamic_tag(&self, tag: u64) -> Name {
        let tables = [TAGS, self.machine.dynamic_tags, self.on_solaris(solaris::DYNAMIC_TAGS)];
        match (tables.iter().find_map(|table| table.get(tag)), tag) {
            (Some(name), _) => name.into(),
            (_, DT_LOOS..=DT_HIOS) => format!("Operating System specific: {tag:x}").into(),
            (_, DT_LOPROC..=DT_HIPROC) => format!("Processor Specific: {tag:x}").into(),
            _ => format!("<unknown>: {tag:x}").into(),
        }
    }

    /// The `Name/Value` column for a tag that holds flags, or that the processor describes.
    pub fn dynamic_value(&self, tag: u64, value: u64) -> Option<String> {
        match TAGS.get(tag) {
            Some("FLAGS") => {
                let words: Vec<_> = FLAGS.each(value).map(|bit| bit.unwrap_or("unknown")).collect();
                Some(words.join(" "))
            }
            Some("FLAGS_1") => Some(flag_list(FLAGS_1, value)),
            Some("POSFLAG_1") => Some(flag_list(POSITION_FLAGS, value)),
            Some("FEATURE") => Some(flag_list(FEATURES, value)),
            Some("GNU_FLAGS_1") => Some(flag_list(GNU_FLAGS_1, value)),
            _ => (self.machine.dynamic_value)(tag, value),
        }
    }
}

fn flag_list(bits: Bits, value: u64) -> String {
    let names: String = bits.names(value).flat_map(|name| [" ", name]).collect();
    match bits.unknown(value) {
        0 if value == 0 => "Flags: None".into(),
        0 => format!("Flags:{names}"),
        unknown => format!("Flags:{names} {unknown:x}"),
    }
}

const FLAGS: Bits = Bits(&[
    (1 << 0, "ORIGIN"),
    (1 << 1, "SYMBOLIC"),
    (1 << 2, "TEXTREL"),
    (1 << 3, "BIND_NOW"),
    (1 << 4, "STATIC_TLS"),
]);

const POSITION_FLAGS: Bits = Bits(&[(1 << 0, "LAZYLOAD"), (1 << 1, "GROUPPERM")]);

const FEATURES: Bits = Bits(&[(1 << 0, "PARINIT"), (1 << 1, "CONFEXP")]);

const GNU_FLAGS_1: Bits = Bits(&[(1 << 0, "UNIQUE")]);

const FLAGS_1: Bits = Bits(&[
    (1 << 0, "NOW"),
    (1 << 1, "GLOBAL"),
    (1 << 2, "GROUP"),
    (1 << 3, "NODELETE"),
    (1 << 4, "LOADFLTR"),
    (1 << 5, "INITFIRST"),
    (1 << 6, "NOOPEN"),
    (1 << 7, "ORIGIN"),
    (1 << 8, "DIRECT"),
    (1 << 9, "TRANS"),
    (1 << 10, "INTERPOSE"),
    (1 << 11, "NODEFLIB"),
    (1 << 12, "NODUMP"),
    (1 << 13, "CONFALT"),
    (1 << 14, "ENDFILTEE"),
    (1 << 15, "DISPRELDNE"),
    (1 << 16, "DISPRELPND"),
    (1 << 17, "NODIRECT"),
    (1 << 18, "IGNMULDEF"),
    (1 << 19, "NOKSYMS"),
    (1 << 20, "NOHDR"),
    (1 << 21, "EDITED"),
    (1 << 22, "NORELOC"),
    (1 << 23, "SYMINTPOSE"),
    (1 << 24, "GLOBAUDIT"),
    (1 << 25, "SINGLETON"),
    (1 << 26, "STUB"),
    (1 << 27, "PIE"),
    (1 << 28, "KMOD"),
    (1 << 29, "WEAKFILTER"),
    (1 << 30, "NOCOMMON"),
]);

const TAGS: Table = table![
    (0, "NULL"),
    (1, "NEEDED"),
    (2, "PLTRELSZ"),
    (3, "PLTGOT"),
    (4, "HASH"),
    (5, "STRTAB"),
    (6, "SYMTAB"),
    (7, "RELA"),
    (8, "RELASZ"),
    (9, "RELAENT"),
    (10, "STRSZ"),
    (11, "SYMENT"),
    (12, "INIT"),
    (13, "FINI"),
    (14, "SONAME"),
    (15, "RPATH"),
    (16, "SYMBOLIC"),
    (17, "REL"),
    (18, "RELSZ"),
    (19, "RELENT"),
    (20, "PLTREL"),
    (21, "DEBUG"),
    (22, "TEXTREL"),
    (23, "JMPREL"),
    (24, "BIND_NOW"),
    (25, "INIT_ARRAY"),
    (26, "FINI_ARRAY"),
    (27, "INIT_ARRAYSZ"),
    (28, "FINI_ARRAYSZ"),
    (29, "RUNPATH"),
    (30, "FLAGS"),
    (32, "PREINIT_ARRAY"),
    (33, "PREINIT_ARRAYSZ"),
    (34, "SYMTAB_SHNDX"),
    (35, "RELRSZ"),
    (36, "RELR"),
    (37, "RELRENT"),
    (0x6fff_fdf4, "GNU_FLAGS_1"),
    (0x6fff_fdf5, "GNU_PRELINKED"),
    (0x6fff_fdf6, "GNU_CONFLICTSZ"),
    (0x6fff_fdf7, "GNU_LIBLISTSZ"),
    (0x6fff_fdf8, "CHECKSUM"),
    (0x6fff_fdf9, "PLTPADSZ"),
    (0x6fff_fdfa, "MOVEENT"),
    (0x6fff_fdfb, "MOVESZ"),
    (0x6fff_fdfc, "FEATURE"),
    (0x6fff_fdfd, "POSFLAG_1"),
    (0x6fff_fdfe, "SYMINSZ"),
    (0x6fff_fdff, "SYMINENT"),
    (0x6fff_fe00, "ADDRRNGLO"),
    (0x6fff_fef5, "GNU_HASH"),
    (0x6fff_fef6, "TLSDESC_PLT"),
    (0x6fff_fef7, "TLSDESC_GOT"),
    (0x6fff_fef8, "GNU_CONFLICT"),
    (0x6fff_fef9, "GNU_LIBLIST"),
    (0x6fff_fefa, "CONFIG"),
    (0x6fff_fefb, "DEPAUDIT"),
    (0x6fff_fefc, "AUDIT"),
    (0x6fff_fefd, "PLTPAD"),
    (0x6fff_fefe, "MOVETAB"),
    (0x6fff_feff, "SYMINFO"),
    (0x6fff_fff0, "VERSYM"),
    (0x6fff_fff9, "RELACOUNT"),
    (0x6fff_fffa, "RELCOUNT"),
    (0x6fff_fffb, "FLAGS_1"),
    (0x6fff_fffc, "VERDEF"),
    (0x6fff_fffd, "VERDEFNUM"),
    (0x6fff_fffe, "VERNEED"),
    (0x6fff_ffff, "VERNEEDNUM"),
    (0x7fff_fffd, "AUXILIARY"),
    (0x7fff_fffe, "USED"),
    (0x7fff_ffff, "FILTER"),
];
