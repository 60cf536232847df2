//! The names that Solaris gives to values reserved for the operating system.

use super::{Table, table};

pub const SECTION_TYPES: Table = table![
    (0x6fff_ffee, "SUNW_ancillary"),
    (0x6fff_ffef, "SUNW_capchain"),
    (0x6fff_fff1, "SUNW_symsort"),
    (0x6fff_fff2, "SUNW_tlssort"),
    (0x6fff_fff3, "SUNW_LDYNSYM"),
    (0x6fff_fff4, "SUNW_dof"),
    (0x6fff_fff5, "SUNW_cap"),
    (0x6fff_fff8, "SUNW_DEBUGSTR"),
    (0x6fff_fff9, "SUNW_DEBUG"),
    (0x6fff_fffa, "SUNW_move"),
    (0x6fff_fffb, "SUNW_COMDAT"),
];

pub const SEGMENT_TYPES: Table = table![
    (0x6464_e550, "PT_SUNW_UNWIND"),
    (0x6fff_fff7, "PT_LOSUNW"),
    (0x6fff_fffa, "PT_SUNWBSS"),
    (0x6fff_fffb, "PT_SUNWSTACK"),
    (0x6fff_fffc, "PT_SUNWDTRACE"),
    (0x6fff_fffd, "PT_SUNWCAP"),
    (0x6fff_ffff, "PT_HISUNW"),
];

pub const DYNAMIC_TAGS: Table = table![
    (0x6000_000d, "SUNW_AUXILIARY"),
    (0x6000_000e, "SUNW_RTLDINF"),
    (0x6000_000f, "SUNW_FILTER"),
    (0x6000_0010, "SUNW_CAP"),
    (0x6000_0011, "SUNW_SYMTAB"),
    (0x6000_0012, "SUNW_SYMSZ"),
    (0x6000_0013, "SUNW_SORTENT"),
    (0x6000_0014, "SUNW_SYMSORT"),
    (0x6000_0015, "SUNW_SYMSORTSZ"),
    (0x6000_0016, "SUNW_TLSSORT"),
    (0x6000_0017, "SUNW_TLSSORTSZ"),
    (0x6000_0018, "SUNW_CAPINFO"),
    (0x6000_0019, "SUNW_STRPAD"),
    (0x6000_001a, "SUNW_CAPCHAIN"),
    (0x6000_001b, "SUNW_LDMACH"),
    (0x6000_001d, "SUNW_CAPCHAINENT"),
    (0x6000_001f, "SUNW_CAPCHAINSZ"),
    (0x6000_0021, "SUNW_PARENT"),
    (0x6000_0023, "SUNW_ASLR"),
    (0x6000_0025, "SUNW_RELAX"),
    (0x6000_0029, "SUNW_NXHEAP"),
    (0x6000_002b, "SUNW_NXSTACK"),
    (0x7000_0001, "SPARC_REGISTER"),
];
