//! `.MIPS.options`.

use ipg_grammars::elf::SectionType;
use ipg_grammars::elf_mips::{OptionDescriptor, OptionKind, Options, RegisterInfo};
use ipg_tools::output::Output;

use crate::context::Context;
use crate::machines::em;
use crate::names::{Bits, padded_c_hex};
use crate::text::entries;

const MIPS_OPTIONS: SectionType = SectionType(0x7000_000d);

const FLOAT_EXCEPTIONS: Bits = Bits(&[
    (1 << 0, "INEX"),
    (1 << 1, "UFLO"),
    (1 << 2, "OFLO"),
    (1 << 3, "DIV0"),
    (1 << 4, "INVAL"),
]);

const EXCEPTIONS: Bits =
    Bits(&[(1 << 16, "PAGE0"), (1 << 17, "SMM"), (1 << 18, "FPDBUG"), (1 << 19, "DISMISS")]);

const PADS: Bits = Bits(&[(1 << 0, "PREFIX"), (1 << 1, "POSTFIX"), (1 << 2, "SYMBOL")]);

const PATCHES: Bits =
    Bits(&[(1 << 0, "R4KEOP"), (1 << 1, "R8KPFETCH"), (1 << 2, "R5KEOP"), (1 << 3, "R5KCVTL")]);

const APPLIED_PATCHES: Bits = Bits(&[(1 << 0, "R4KEOP_CHECKED"), (1 << 1, "R4KEOP_CLEAN")]);

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    let Some(section) = elf.sections_of(MIPS_OPTIONS).next() else {
        return cx.out.fatal("No MIPS_OPTIONS header found");
    };
    let Some(data) = section.data.filter(|data| !data.is_empty()) else {
        return cx.out.fatal("The MIPS options section is empty, or lies outside the file");
    };
    // readelf picks the layout by the machine number, not by the class.
    let is_wide = elf.machine() != em::MIPS;
    let options = match Options::parse(data, is_wide, elf.order) {
        Ok(options) => options,
        Err(error) => return cx.out.fatal(format_args!("Invalid MIPS option: {error}")),
    };
    let count = entries(options.descriptors().len() as u64);
    writeln!(cx.out, "\nSection '{}' contains {count}:", elf.title(section));
    for option in options.descriptors() {
        match (option.registers(), option.kind()) {
            (Some(registers), _) => print_registers(cx.out, &registers),
            (None, OptionKind::REGINFO) => {
                cx.out.str(" REGINFO    <corrupt>\n");
                cx.out.error("Truncated MIPS REGINFO option");
                print_data(cx.out, option.data());
                return cx.out.print("\n");
            }
            _ => print_option(cx.out, &option),
        }
        cx.out.newline();
    }
}

fn print_registers(out: &mut Output, registers: &RegisterInfo) {
    write!(
        out,
        " REGINFO    GPR {:08x}  GP {:#x}\n          ",
        registers.ri_gprmask(),
        registers.ri_gp_value()
    );
    for (coprocessor, mask) in registers.ri_cprmask().enumerate() {
        write!(out, "  CPR{coprocessor} {mask:08x}");
    }
}

fn print_option(out: &mut Output, option: &OptionDescriptor) {
    let (info, section) = (option.info(), option.section());
    let words = |bits: Bits| bits.names(info).flat_map(|name| [" ", name]).collect::<String>();
    let [number, contained] = [info & 0xffff, info >> 16].map(|it| padded_c_hex(it, 6));
    let group = format_args!("{number}  self-contained {contained}");
    match option.kind() {
        OptionKind::NULL => write!(out, " NULL       {section} {info:x}"),
        OptionKind::EXCEPTIONS => {
            let [least, most] = [info, info >> 8].map(float_exceptions);
            write!(out, " EXCEPTIONS fpe_min({least}) fpe_max({most}){}", words(EXCEPTIONS));
        }
        OptionKind::PAD => write!(out, " PAD       {}", words(PADS)),
        OptionKind::HWPATCH => write!(out, " HWPATCH   {}", words(PATCHES)),
        OptionKind::FILL => write!(out, " FILL       "),
        OptionKind::TAGS => write!(out, " TAGS       "),
        OptionKind::HWAND => write!(out, " HWAND     {}", words(APPLIED_PATCHES)),
        OptionKind::HWOR => write!(out, " HWOR      {}", words(APPLIED_PATCHES)),
        OptionKind::GP_GROUP => write!(out, " GP_GROUP  {group}"),
        OptionKind::IDENT => write!(out, " IDENT     {group}"),
        OptionKind(kind) => write!(out, " {kind:3} ???     {section} {info:x}"),
    }
    print_data(out, option.data());
}

fn print_data(out: &mut Output, data: &[u8]) {
    for &byte in data {
        match byte {
            b' '..=b'~' => write!(out, "{}", char::from(byte)),
            _ => write!(out, "\\{byte:03o}"),
        }
    }
}

fn float_exceptions(mask: u32) -> String {
    let names: Vec<_> = FLOAT_EXCEPTIONS.names(mask).collect();
    if names.is_empty() { "0".into() } else { names.join("|") }
}
