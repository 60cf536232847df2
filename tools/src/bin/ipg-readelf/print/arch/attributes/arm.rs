//! The tags of the ARM EABI.

use super::Meaning::{Choice, Computed, Text};
use super::{Tag, choice};
use crate::names::Name;

pub const ARCHITECTURES: &[&str] = &[
    "Pre-v4",
    "v4",
    "v4T",
    "v5T",
    "v5TE",
    "v5TEJ",
    "v6",
    "v6KZ",
    "v6T2",
    "v6K",
    "v7",
    "v6-M",
    "v6S-M",
    "v7E-M",
    "v8",
    "v8-R",
    "v8-M.baseline",
    "v8-M.mainline",
    "v8.1-A",
    "v8.2-A",
    "v8.3-A",
    "v8.1-M.mainline",
    "v9",
];

pub const TAGS: &[Tag] = &[
    (4, "CPU_raw_name", Text),
    (5, "CPU_name", Text),
    (6, "CPU_arch", Choice(ARCHITECTURES)),
    (7, "CPU_arch_profile", Computed(profile)),
    (8, "ARM_ISA_use", Choice(&["No", "Yes"])),
    (9, "THUMB_ISA_use", Choice(&["No", "Thumb-1", "Thumb-2", "Yes"])),
    (
        10,
        "FP_arch",
        Choice(&[
            "No",
            "VFPv1",
            "VFPv2",
            "VFPv3",
            "VFPv3-D16",
            "VFPv4",
            "VFPv4-D16",
            "FP for ARMv8",
            "FPv5/FP-D16 for ARMv8",
        ]),
    ),
    (11, "WMMX_arch", Choice(&["No", "WMMXv1", "WMMXv2"])),
    (
        12,
        "Advanced_SIMD_arch",
        Choice(&["No", "NEONv1", "NEONv1 with Fused-MAC", "NEON for ARMv8", "NEON for ARMv8.1"]),
    ),
    (
        13,
        "PCS_config",
        Choice(&[
            "None",
            "Bare platform",
            "Linux application",
            "Linux DSO",
            "PalmOS 2004",
            "PalmOS (reserved)",
            "SymbianOS 2004",
            "SymbianOS (reserved)",
        ]),
    ),
    (14, "ABI_PCS_R9_use", Choice(&["V6", "SB", "TLS", "Unused"])),
    (15, "ABI_PCS_RW_data", Choice(&["Absolute", "PC-relative", "SB-relative", "None"])),
    (16, "ABI_PCS_RO_data", Choice(&["Absolute", "PC-relative", "None"])),
    (17, "ABI_PCS_GOT_use", Choice(&["None", "direct", "GOT-indirect"])),
    (18, "ABI_PCS_wchar_t", Choice(&["None", "??? 1", "2", "??? 3", "4"])),
    (19, "ABI_FP_rounding", Choice(&["Unused", "Needed"])),
    (20, "ABI_FP_denormal", Choice(&["Unused", "Needed", "Sign only"])),
    (21, "ABI_FP_exceptions", Choice(&["Unused", "Needed"])),
    (22, "ABI_FP_user_exceptions", Choice(&["Unused", "Needed"])),
    (23, "ABI_FP_number_model", Choice(&["Unused", "Finite", "RTABI", "IEEE 754"])),
    (
        24,
        "ABI_align_needed",
        Computed(|value| alignment(&["None", "8-byte", "4-byte", "??? 3"], value)),
    ),
    (
        25,
        "ABI_align_preserved",
        Computed(|value| alignment(&["None", "8-byte, except leaf SP", "8-byte", "??? 3"], value)),
    ),
    (26, "ABI_enum_size", Choice(&["Unused", "small", "int", "forced to int"])),
    (27, "ABI_HardFP_use", Choice(&["As Tag_FP_arch", "SP only", "Reserved", "Deprecated"])),
    (28, "ABI_VFP_args", Choice(&["AAPCS", "VFP registers", "custom", "compatible"])),
    (29, "ABI_WMMX_args", Choice(&["AAPCS", "WMMX registers", "custom"])),
    (
        30,
        "ABI_optimization_goals",
        Choice(&[
            "None",
            "Prefer Speed",
            "Aggressive Speed",
            "Prefer Size",
            "Aggressive Size",
            "Prefer Debug",
            "Aggressive Debug",
        ]),
    ),
    (
        31,
        "ABI_FP_optimization_goals",
        Choice(&[
            "None",
            "Prefer Speed",
            "Aggressive Speed",
            "Prefer Size",
            "Aggressive Size",
            "Prefer Accuracy",
            "Aggressive Accuracy",
        ]),
    ),
    (32, "compatibility", Text),
    (34, "CPU_unaligned_access", Choice(&["None", "v6"])),
    (36, "FP_HP_extension", Choice(&["Not Allowed", "Allowed"])),
    (38, "ABI_FP_16bit_format", Choice(&["None", "IEEE 754", "Alternative Format"])),
    (42, "MPextension_use", Choice(&["Not Allowed", "Allowed"])),
    (
        44,
        "DIV_use",
        Choice(&[
            "Allowed in Thumb-ISA, v7-R or v7-M",
            "Not allowed",
            "Allowed in v7-A with integer division extension",
        ]),
    ),
    (46, "DSP_extension", Choice(&["Follow architecture", "Allowed"])),
    (48, "MVE_arch", Choice(&["No MVE", "MVE Integer only", "MVE Integer and FP"])),
    (
        50,
        "PAC_extension",
        Choice(&[
            "No PAC/AUT instructions",
            "PAC/AUT instructions permitted in the NOP space",
            "PAC/AUT instructions permitted in the NOP and in the non-NOP space",
        ]),
    ),
    (
        52,
        "BTI_extension",
        Choice(&[
            "BTI instructions not permitted",
            "BTI instructions permitted in the NOP space",
            "BTI instructions permitted in the NOP and in the non-NOP space",
        ]),
    ),
    (64, "nodefaults", Computed(|_| "True".into())),
    (65, "also_compatible_with", Text),
    (66, "T2EE_use", Choice(&["Not Allowed", "Allowed"])),
    (67, "conformance", Text),
    (
        68,
        "Virtualization_use",
        Choice(&[
            "Not Allowed",
            "TrustZone",
            "Virtualization Extensions",
            "TrustZone and Virtualization Extensions",
        ]),
    ),
    (70, "MPextension_use_legacy", Choice(&["Not Allowed", "Allowed"])),
    (
        74,
        "BTI_use",
        Choice(&[
            "Compiled without branch target enforcement",
            "Compiled with branch target enforcement",
        ]),
    ),
    (
        76,
        "PACRET_use",
        Choice(&[
            "Compiled without return address signing and authentication",
            "Compiled with return address signing and authentication",
        ]),
    ),
];

fn profile(value: u64) -> Name {
    match u8::try_from(value) {
        Ok(b'A') => "Application".into(),
        Ok(b'R') => "Realtime".into(),
        Ok(b'M') => "Microcontroller".into(),
        Ok(b'S') => "Application or Realtime".into(),
        _ => choice(&["None"], value),
    }
}

fn alignment(names: &[&'static str], value: u64) -> Name {
    match value {
        4..=12 => format!("8-byte and up to {}-byte extended", 1 << value).into(),
        _ => choice(names, value),
    }
}
