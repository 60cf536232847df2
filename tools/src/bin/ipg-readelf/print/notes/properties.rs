//! GNU program properties.

use ipg_grammars::elf_notes::{Properties, Property};
use ipg_tools::output::Output;

use super::descriptors::print_bytes;
use crate::context::Context;
use crate::machines::em;
use crate::names::{Bits, c_hex};

const STACK_SIZE: u32 = 1;
const NO_COPY_ON_PROTECTED: u32 = 2;
const UINT32_AND: u32 = 0xb000_0000;
const UINT32_OR: u32 = 0xb000_8000;
const UINT32_END: u32 = 0xb001_0000;
const PROCESSOR: u32 = 0xc000_0000;
const APPLICATION: u32 = 0xe000_0000;

/// A property that holds flags: its type, label, bits, and what stands for none of them.
type Flags = (u32, &'static str, Bits, &'static str);

const GENERIC: &[Flags] = &[(UINT32_OR, "1_needed", Bits(&[(1, "indirect external access")]), "")];
const AARCH64: &[Flags] = &[(0xc000_0000, "AArch64 feature", Bits(&[(1, "BTI"), (2, "PAC")]), "")];

/// The instruction set has been encoded in three ways, each with its own pair of types.
const X86: &[Flags] = &[
    (0xc000_0000, "x86 ISA used", X86_FIRST_ISA, ""),
    (0xc000_0001, "x86 ISA needed", X86_FIRST_ISA, ""),
    (0xc000_0002, "x86 feature", X86_PROTECTIONS, "<None>"),
    (0xc000_8000, "x86 ISA needed", X86_SECOND_ISA, "<None>"),
    (0xc000_8001, "x86 feature needed", X86_FEATURES, "<None>"),
    (0xc000_8002, "x86 ISA needed", X86_LEVELS, ""),
    (0xc001_0000, "x86 ISA used", X86_SECOND_ISA, "<None>"),
    (0xc001_0001, "x86 feature used", X86_FEATURES, "<None>"),
    (0xc001_0002, "x86 ISA used", X86_LEVELS, ""),
];

pub fn print(cx: &mut Context, list: &Properties) {
    let processor = match cx.elf.machine() {
        em::X86_64 | em::I386 | em::IAMCU => X86,
        em::AARCH64 => AARCH64,
        _ => &[],
    };
    let between = if cx.options.wide { ", " } else { "\n\t" };
    let mut separator = "";
    let out = cx.out.str("      Properties: ");
    for property in list.properties() {
        print_property(out.str(separator), &property, processor);
        separator = between;
    }
    if let Some(header) = list.cut_off() {
        let (kind, size) = (c_hex(header.pr_type()), c_hex(header.pr_datasz()));
        writeln!(out, "{separator}<corrupt type ({kind}) datasz: {size}>");
    } else if !list.rest().is_empty() {
        writeln!(out, "{separator}<corrupt descsz: {:#x}>", list.size());
    }
    out.newline();
}

fn print_property(out: &mut Output, property: &Property, processor: &[Flags]) {
    let kind = property.header().pr_type();
    let flags = GENERIC.iter().chain(processor).find(|flags| flags.0 == kind);
    // The value is absent if the data has the wrong size for it.
    let (label, value) = match (flags, kind) {
        (Some(&(_, label, bits, none)), _) => {
            (format!("{label}: "), property.mask().map(|mask| flag_list(bits, mask, none).into()))
        }
        (_, STACK_SIZE) => ("stack size: ".into(), property.size().map(c_hex)),
        (_, NO_COPY_ON_PROTECTED) => {
            ("no copy on protected ".into(), property.pr_data().is_empty().then(|| "".into()))
        }
        (_, UINT32_AND..UINT32_OR) => {
            (format!("UINT32_AND ({kind:#x}): "), property.mask().map(c_hex))
        }
        (_, UINT32_OR..UINT32_END) => {
            (format!("UINT32_OR ({kind:#x}): "), property.mask().map(c_hex))
        }
        _ => return print_unknown(out, property),
    };
    match value {
        Some(value) => write!(out, "{label}{value}"),
        None => write!(out, "{label}<corrupt length: {}> ", c_hex(property.header().pr_datasz())),
    }
}

fn flag_list(bits: Bits, mask: u32, none: &str) -> String {
    let name =
        |bit: Result<&str, u64>| bit.map_or_else(|bit| format!("<unknown: {bit:x}>"), String::from);
    if mask == 0 { none.into() } else { bits.each(mask).map(name).collect::<Vec<_>>().join(", ") }
}

fn print_unknown(out: &mut Output, property: &Property) {
    let kind = property.header().pr_type();
    let range = match kind {
        APPLICATION.. => "application-specific",
        PROCESSOR.. => "processor-specific",
        _ => "unknown",
    };
    write!(out, "<{range} type {} data: ", c_hex(kind));
    print_bytes(out, property.pr_data());
    out.byte(b'>');
}

const X86_PROTECTIONS: Bits =
    Bits(&[(1 << 0, "IBT"), (1 << 1, "SHSTK"), (1 << 2, "LAM_U48"), (1 << 3, "LAM_U57")]);

const X86_LEVELS: Bits = Bits(&[
    (1 << 0, "x86-64-baseline"),
    (1 << 1, "x86-64-v2"),
    (1 << 2, "x86-64-v3"),
    (1 << 3, "x86-64-v4"),
]);

const X86_FEATURES: Bits = Bits(&[
    (1 << 0, "x86"),
    (1 << 1, "x87"),
    (1 << 2, "MMX"),
    (1 << 3, "XMM"),
    (1 << 4, "YMM"),
    (1 << 5, "ZMM"),
    (1 << 6, "FXSR"),
    (1 << 7, "XSAVE"),
    (1 << 8, "XSAVEOPT"),
    (1 << 9, "XSAVEC"),
    (1 << 10, "TMM"),
    (1 << 11, "MASK"),
]);

const X86_FIRST_ISA: Bits = Bits(&[
    (1 << 0, "i486"),
    (1 << 1, "586"),
    (1 << 2, "686"),
    (1 << 3, "SSE"),
    (1 << 4, "SSE2"),
    (1 << 5, "SSE3"),
    (1 << 6, "SSSE3"),
    (1 << 7, "SSE4_1"),
    (1 << 8, "SSE4_2"),
    (1 << 9, "AVX"),
    (1 << 10, "AVX2"),
    (1 << 11, "AVX512F"),
    (1 << 12, "AVX512CD"),
    (1 << 13, "AVX512ER"),
    (1 << 14, "AVX512PF"),
    (1 << 15, "AVX512VL"),
    (1 << 16, "AVX512DQ"),
    (1 << 17, "AVX512BW"),
]);

const X86_SECOND_ISA: Bits = Bits(&[
    (1 << 0, "CMOV"),
    (1 << 1, "SSE"),
    (1 << 2, "SSE2"),
    (1 << 3, "SSE3"),
    (1 << 4, "SSSE3"),
    (1 << 5, "SSE4_1"),
    (1 << 6, "SSE4_2"),
    (1 << 7, "AVX"),
    (1 << 8, "AVX2"),
    (1 << 9, "FMA"),
    (1 << 10, "AVX512F"),
    (1 << 11, "AVX512CD"),
    (1 << 12, "AVX512ER"),
    (1 << 13, "AVX512PF"),
    (1 << 14, "AVX512VL"),
    (1 << 15, "AVX512DQ"),
    (1 << 16, "AVX512BW"),
    (1 << 17, "AVX512_4FMAPS"),
    (1 << 18, "AVX512_4VNNIW"),
    (1 << 19, "AVX512_BITALG"),
    (1 << 20, "AVX512_IFMA"),
    (1 << 21, "AVX512_VBMI"),
    (1 << 22, "AVX512_VBMI2"),
    (1 << 23, "AVX512_VNNI"),
    (1 << 24, "AVX512_BF16"),
]);
