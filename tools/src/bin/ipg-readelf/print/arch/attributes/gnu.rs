//! The tags of the vendor "gnu", which differ from machine to machine.

use ipg_grammars::elf_attributes::Vocabulary;

use super::Meaning::{Choice, Computed, Line};
use super::Tag;
use crate::machines::em;
use crate::names::{Bits, Name};

/// `None` for a machine on which readelf does not decode them.
pub fn tags(machine: u16) -> Option<&'static [Tag]> {
    match machine {
        em::ARM | em::RISCV => Some(&[]),
        em::M68K => Some(M68K),
        em::MIPS | em::MIPS_RS3_LE => Some(MIPS),
        em::PPC | em::PPC64 => Some(POWER),
        em::S390 | em::S390_OLD => Some(S390),
        em::SPARC | em::SPARC32PLUS | em::SPARCV9 => Some(SPARC),
        _ => None,
    }
}

/// The number that readelf shows for an unknown tag. Bit 1 marks those that all machines share; of
/// the others it mostly keeps only the bit that tells text from numbers.
pub fn shown_tag(machine: u16, vocabulary: Vocabulary, tag: u64) -> u64 {
    let keeps_all =
        matches!(machine, em::ARM | em::RISCV | em::SPARC | em::SPARC32PLUS | em::SPARCV9);
    if vocabulary != Vocabulary::GNU || keeps_all || tag & 2 != 0 { tag } else { tag & 1 }
}

const M68K: &[Tag] = &[(
    4,
    "GNU_M68K_ABI_FP",
    Line(|value| {
        low_bits(["unspecified hard/soft float\n", "hard float\n", "soft float\n", ""], value, 3)
    }),
)];

pub const MIPS_FLOAT_ABIS: &[&str] = &[
    "Hard or soft float",
    "Hard float (double precision)",
    "Hard float (single precision)",
    "Soft float",
    "Hard float (MIPS32r2 64-bit FPU 12 callee-saved)",
    "Hard float (32-bit CPU, Any FPU)",
    "Hard float (32-bit CPU, 64-bit FPU)",
    "Hard float compat (32-bit CPU, 64-bit FPU)",
    "NaN 2008 compatibility",
];

const MIPS: &[Tag] = &[
    (4, "GNU_MIPS_ABI_FP", Choice(MIPS_FLOAT_ABIS)),
    (8, "GNU_MIPS_ABI_MSA", Choice(&["Any MSA or not", "128-bit MSA"])),
];

const POWER: &[Tag] = &[
    (4, "GNU_Power_ABI_FP", Computed(power_float)),
    (
        8,
        "GNU_Power_ABI_Vector",
        Computed(|value| low_bits(["unspecified", "generic", "AltiVec", "SPE"], value, 3)),
    ),
    (
        12,
        "GNU_Power_ABI_Struct_Return",
        Computed(|value| low_bits(["unspecified", "r3/r4", "memory", "???"], value, 2)),
    ),
];

const S390: &[Tag] = &[(8, "GNU_S390_ABI_Vector", Choice(&["any", "software", "hardware"]))];

const SPARC: &[Tag] = &[
    (4, "GNU_Sparc_HWCAPS", Computed(|value| capabilities(SPARC_CAPABILITIES, value))),
    (8, "GNU_Sparc_HWCAPS2", Computed(|value| capabilities(SPARC_CAPABILITIES_2, value))),
];

/// The name of a value's two lowest bits, after the whole value if it is above `largest`.
fn low_bits(names: [&'static str; 4], value: u64, largest: u64) -> Name {
    let name = names[value as usize % 4];
    if value > largest { format!("({value:#x}), {name}").into() } else { name.into() }
}

fn power_float(value: u64) -> Name {
    let floats =
        ["unspecified hard/soft float", "hard float", "soft float", "single-precision hard float"];
    let long_double =
        ["unspecified", "128-bit IBM", "64-bit", "128-bit IEEE"][value as usize / 4 % 4];
    format!("{}, {long_double} long double", low_bits(floats, value, 15)).into()
}

fn capabilities(bits: Bits, value: u64) -> Name {
    if value == 0 { "0".into() } else { bits.names(value).collect::<Vec<_>>().join("|").into() }
}

const SPARC_CAPABILITIES: Bits = Bits(&[
    (1 << 0, "mul32"),
    (1 << 1, "div32"),
    (1 << 2, "fsmuld"),
    (1 << 3, "v8plus"),
    (1 << 4, "popc"),
    (1 << 5, "vis"),
    (1 << 6, "vis2"),
    (1 << 7, "ASIBlkInit"),
    (1 << 8, "fmaf"),
    (1 << 10, "vis3"),
    (1 << 11, "hpc"),
    (1 << 12, "random"),
    (1 << 13, "trans"),
    (1 << 14, "fjfmau"),
    (1 << 15, "ima"),
    (1 << 16, "cspare"),
]);

const SPARC_CAPABILITIES_2: Bits = Bits(&[
    (1 << 0, "fjathplus"),
    (1 << 1, "vis3b"),
    (1 << 2, "adp"),
    (1 << 3, "sparc5"),
    (1 << 4, "mwait"),
    (1 << 5, "xmpmul"),
    (1 << 6, "xmont2"),
    (1 << 7, "nsec"),
    (1 << 12, "fjathhpc"),
    (1 << 13, "fjdes"),
    (1 << 16, "fjaes"),
]);
