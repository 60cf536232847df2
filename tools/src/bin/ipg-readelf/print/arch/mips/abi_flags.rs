//! `.MIPS.abiflags`.

use ipg_grammars::elf_mips::AbiFlags;

use crate::context::Context;
use crate::names::{Bits, Table, table};
use crate::print::arch::attributes::{MIPS_FLOAT_ABIS, choice};

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    let Some(section) = elf.section_named(".MIPS.abiflags") else { return };
    let data = elf.bytes_at(section.offset, section.size);
    let Some(flags) = data.and_then(|data| AbiFlags::parse(data, elf.order).ok()) else {
        return cx.out.fatal("Corrupt MIPS ABI Flags section.");
    };
    let out = &mut *cx.out;
    write!(out, "\nMIPS ABI Flags Version: {}\n\nISA: MIPS{}", flags.version(), flags.isa_level());
    if flags.isa_rev() > 1 {
        write!(out, "r{}", flags.isa_rev());
    }
    for (bank, size) in
        [("GPR", flags.gpr_size()), ("CPR1", flags.cpr1_size()), ("CPR2", flags.cpr2_size())]
    {
        write!(out, "\n{bank} size: {}", REGISTER_SIZES.get(size).unwrap_or("-1"));
    }
    writeln!(out, "\nFP ABI: {}", choice(MIPS_FLOAT_ABIS, flags.fp_abi().into()));
    match ISA_EXTENSIONS.get(flags.isa_ext()) {
        Some(name) => writeln!(out, "ISA Extension: {name}"),
        None => writeln!(out, "ISA Extension: Unknown ({})", flags.isa_ext().cast_signed()),
    }
    writeln!(out, "ASEs:");
    for name in ASES.names(flags.ases()) {
        writeln!(out, "\t{name}");
    }
    match ASES.unknown(flags.ases()) {
        0 if flags.ases() == 0 => writeln!(out, "\tNone"),
        0 => {}
        unknown => writeln!(out, "\tUnknown ({unknown:x})"),
    }
    writeln!(out, "FLAGS 1: {:08x}\nFLAGS 2: {:08x}", flags.flags1(), flags.flags2());
}

const REGISTER_SIZES: Table = table![(0, "0"), (1, "32"), (2, "64"), (3, "128")];

const ISA_EXTENSIONS: Table = table![
    (0, "None"),
    (1, "RMI XLR"),
    (2, "Cavium Networks Octeon2"),
    (3, "Cavium Networks OcteonP"),
    (5, "Cavium Networks Octeon"),
    (6, "Toshiba R5900"),
    (7, "MIPS R4650"),
    (8, "LSI R4010"),
    (9, "NEC VR4100"),
    (10, "Toshiba R3900"),
    (11, "MIPS R10000"),
    (12, "Broadcom SB-1"),
    (13, "NEC VR4111/VR4181"),
    (14, "NEC VR4120"),
    (15, "NEC VR5400"),
    (16, "NEC VR5500"),
    (17, "ST Microelectronics Loongson 2E"),
    (18, "ST Microelectronics Loongson 2F"),
    (19, "Cavium Networks Octeon3"),
    (20, "Imagination interAptiv MR2"),
];

const ASES: Bits = Bits(&[
    (1 << 0, "DSP ASE"),
    (1 << 1, "DSP R2 ASE"),
    (1 << 13, "DSP R3 ASE"),
    (1 << 2, "Enhanced VA Scheme"),
    (1 << 3, "MCU (MicroController) ASE"),
    (1 << 4, "MDMX ASE"),
    (1 << 5, "MIPS-3D ASE"),
    (1 << 6, "MT ASE"),
    (1 << 7, "SmartMIPS ASE"),
    (1 << 8, "VZ ASE"),
    (1 << 9, "MSA ASE"),
    (1 << 10, "MIPS16 ASE"),
    (1 << 11, "MICROMIPS ASE"),
    (1 << 12, "XPA ASE"),
    (1 << 14, "MIPS16e2 ASE"),
    (1 << 15, "CRC ASE"),
    (1 << 17, "GINV ASE"),
    (1 << 18, "Loongson MMI ASE"),
    (1 << 19, "Loongson CAM ASE"),
    (1 << 20, "Loongson EXT ASE"),
    (1 << 21, "Loongson EXT2 ASE"),
]);
