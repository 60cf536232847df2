//! ARM's unwinding instructions.

use ipg_core::Error;
use ipg_grammars::elf_arm::{Bank, Instruction, Instructions, Operation, TableEntry};
use ipg_tools::output::Output;

use crate::context::Context;

pub fn print(cx: &mut Context, entry: &TableEntry) {
    if let Err(error) = print_program(cx, entry) {
        cx.out.fatal(format_args!("Unable to read the unwinding instructions: {error}"));
    }
}

fn print_program(cx: &mut Context, entry: &TableEntry) -> Result<(), Error> {
    let code: Vec<u8> = entry.program()?.code().collect();
    let program = Instructions::parse(&code[..])?;
    for instruction in program.instructions() {
        print_instruction(cx.out, &instruction);
        if matches!(instruction.operation(), Operation::Unassigned(_)) {
            cx.out.fail();
        }
    }
    if !program.rest().is_empty() {
        print_encoding(cx.out, program.rest());
        cx.out.str("[Truncated opcode]\n");
        cx.out.fail();
    }
    Ok(())
}

fn print_encoding(out: &mut Output, bytes: &[u8]) {
    out.spaces(2);
    for &byte in bytes {
        out.str("0x").hex(byte, 2).spaces(1);
    }
}

fn print_instruction(out: &mut Output, instruction: &Instruction) {
    let operation = instruction.operation();
    print_encoding(out, instruction.encoding());
    // One byte is padded to the width of two, with one exception.
    if instruction.encoding().len() == 1 && !matches!(operation, Operation::PopVfp(_)) {
        out.spaces(5);
    }
    match operation {
        Operation::Grow(it) => out.str("vsp = vsp + ").decimal(it.amount(), 0),
        Operation::GrowFar(it) => out.str("vsp = vsp + ").decimal(it.amount(), 0),
        Operation::Shrink(it) => out.str("vsp = vsp - ").decimal(it.amount(), 0),
        Operation::SetStack(it) => out.str("vsp = r").decimal(it.register(), 0),
        Operation::PopMask(it) => pop_mask(out, "r", it.mask()),
        Operation::PopRange(it) => pop_mask(out, "r", it.mask()),
        Operation::PopArguments(it) => pop_mask(out, "r", it.mask().into()),
        Operation::PopControl(it) => pop_mask(out, "wCGR", it.mask().into()),
        Operation::PopSpan(it) => pop_span(out, it.bank(), it.lowest(), it.more()),
        Operation::PopVfp(it) => pop_span(out, Bank::VFP, 8, it.more()),
        Operation::PopWmmx(it) => pop_span(out, Bank::WMMX, 10, it.more()),
        Operation::PopAuthenticationCode(_) => out.str("pop {ra_auth_code}"),
        Operation::SetAuthenticationModifier(_) => out.str("vsp as modifier for PAC validation"),
        Operation::Refuse(_) => out.str("Refuse to unwind"),
        Operation::Finish(_) => out.str("finish"),
        Operation::Reserved(_) => out.str("[Reserved]"),
        Operation::Spare(_) => out.str("[Spare]"),
        Operation::Unassigned(_) => out.str("[unsupported opcode]"),
    }
    .newline();
}

fn pop_mask<'o>(out: &'o mut Output, prefix: &str, mask: u16) -> &'o mut Output {
    let mut separator = "pop {";
    for register in (0..u16::BITS).filter(|register| mask >> register & 1 != 0) {
        out.str(separator).str(prefix).decimal(register, 0);
        separator = ", ";
    }
    out.str("}")
}

fn pop_span(out: &mut Output, bank: Bank, lowest: u8, more: u8) -> &mut Output {
    let prefix = if bank == Bank::WMMX { "wR" } else { "D" };
    out.str("pop {").str(prefix).decimal(lowest, 0);
    if more != 0 {
        out.str("-").str(prefix).decimal(lowest + more, 0);
    }
    out.str("}")
}
