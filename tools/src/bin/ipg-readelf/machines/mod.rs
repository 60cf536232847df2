//! What each processor's ABI adds to ELF, as data: one module for each machine.

mod aarch64;
mod alpha;
mod arm;
mod avr;
mod bpf;
mod i386;
mod loongarch;
mod m68k;
mod mips;
mod powerpc;
mod powerpc64;
mod riscv;
mod s390;
mod sparc;
mod superh;
mod x86_64;

use crate::names::{Name, Table, table};

/// Values of `e_machine`.
pub mod em {
    pub const SPARC: u16 = 2;
    pub const I386: u16 = 3;
    pub const M68K: u16 = 4;
    pub const IAMCU: u16 = 6;
    pub const MIPS: u16 = 8;
    pub const MIPS_RS3_LE: u16 = 10;
    pub const OLD_SPARCV9: u16 = 11;
    pub const PARISC: u16 = 15;
    pub const SPARC32PLUS: u16 = 18;
    pub const PPC: u16 = 20;
    pub const PPC64: u16 = 21;
    pub const S390: u16 = 22;
    pub const ARM: u16 = 40;
    pub const OLD_ALPHA: u16 = 41;
    pub const SH: u16 = 42;
    pub const SPARCV9: u16 = 43;
    pub const IA_64: u16 = 50;
    pub const X86_64: u16 = 62;
    pub const AVR: u16 = 83;
    pub const MSP430: u16 = 105;
    pub const TI_C6000: u16 = 140;
    pub const L1OM: u16 = 180;
    pub const K1OM: u16 = 181;
    pub const AARCH64: u16 = 183;
    pub const VISIUM: u16 = 221;
    pub const AMDGPU: u16 = 224;
    pub const RISCV: u16 = 243;
    pub const BPF: u16 = 247;
    pub const LOONGARCH: u16 = 258;
    pub const AVR_OLD: u16 = 0x1057;
    pub const ALPHA: u16 = 0x9026;
    pub const S390_OLD: u16 = 0xa390;
}

/// The names that one processor gives to the values that ELF reserves for it.
pub struct Machine {
    pub os_abis: Table,
    /// The words for an `e_flags` that is not zero.
    pub header_flags: fn(u32) -> Vec<&'static str>,
    pub section_types: Table,
    pub section_flags: &'static [SectionFlag],
    /// Reserved section indexes, each with its name in a symbol table and in a relocation.
    pub special_sections: &'static [(u16, &'static str, &'static str)],
    pub segment_types: Table,
    pub symbol_types: Table,
    /// Describes the bits of `st_other` above the visibility.
    pub symbol_other: fn(u8) -> Option<Name>,
    pub dynamic_tags: Table,
    /// Describes the value of one of `dynamic_tags`, unless it is a plain address.
    pub dynamic_value: fn(u64, u64) -> Option<String>,
    pub relocations: Table,
    /// Whether relocations have addends, where the file does not say.
    pub uses_rela: bool,
}

/// One bit of `sh_flags`.
pub struct SectionFlag {
    pub bit: u64,
    /// Its name under `-t`.
    pub word: Option<&'static str>,
    /// Its letter under `-S`, and what the key says that the letter means.
    pub letter: Option<(char, &'static str)>,
}

impl SectionFlag {
    /// Solaris's flag, known on the machines that Solaris runs on.
    const ORDERED: Self = Self { bit: 0x4000_0000, word: Some("ORDERED"), letter: None };
}

impl Machine {
    const GENERIC: Self = Self {
        os_abis: Table::EMPTY,
        header_flags: |_| Vec::new(),
        section_types: Table::EMPTY,
        section_flags: &[],
        special_sections: &[],
        segment_types: Table::EMPTY,
        symbol_types: Table::EMPTY,
        symbol_other: |_| None,
        dynamic_tags: Table::EMPTY,
        dynamic_value: |_, _| None,
        relocations: Table::EMPTY,
        uses_rela: true,
    };

    /// The tables for a value of `e_machine`, empty for a machine that has none here.
    pub fn of(number: u16) -> &'static Self {
        match number {
            em::AARCH64 => &aarch64::MACHINE,
            em::ALPHA => &alpha::MACHINE,
            em::AMDGPU => &AMDGPU,
            em::ARM => &arm::MACHINE,
            em::AVR => &avr::MACHINE,
            em::AVR_OLD => &avr::OLD,
            em::BPF => &bpf::MACHINE,
            em::I386 | em::IAMCU => &i386::MACHINE,
            em::LOONGARCH => &loongarch::MACHINE,
            em::M68K => &m68k::MACHINE,
            em::MIPS => &mips::MACHINE,
            em::MIPS_RS3_LE => &mips::RS3_LE,
            em::MSP430 | em::VISIUM => &STANDALONE,
            em::PPC => &powerpc::MACHINE,
            em::PPC64 => &powerpc64::MACHINE,
            em::RISCV => &riscv::MACHINE,
            em::S390 => &s390::MACHINE,
            em::S390_OLD => &s390::OLD,
            em::SH => &superh::MACHINE,
            em::SPARC | em::SPARC32PLUS | em::OLD_SPARCV9 => &sparc::MACHINE,
            em::SPARCV9 => &sparc::V9,
            em::TI_C6000 => &TI_C6000,
            em::X86_64 | em::L1OM | em::K1OM => &x86_64::MACHINE,
            _ => &Self::GENERIC,
        }
    }

    const fn with_os_abis(os_abis: Table) -> Self {
        Self { os_abis, ..Self::GENERIC }
    }
}

const AMDGPU: Machine =
    Machine::with_os_abis(table![(64, "AMD HSA"), (65, "AMD PAL"), (66, "AMD Mesa3D")]);
const STANDALONE: Machine = Machine::with_os_abis(table![(255, "Standalone App")]);
const TI_C6000: Machine =
    Machine::with_os_abis(table![(64, "Bare-metal C6000"), (65, "Linux C6000")]);
