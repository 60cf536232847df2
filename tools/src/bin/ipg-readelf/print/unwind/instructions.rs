//! ARM's unwinding instructions.

use ipg_grammars::elf_arm::{Bank, Instruction, Instructions, Operation, TableEntry};
use ipg_tools::output::Output;

/// Gives whether all of the entry's instructions were there and known.
pub fn print(out: &mut Output, entry: &TableEntry) -> bool {
    let Ok(program) = entry.program() else { return false };
    let code: Vec<u8> = program.code().collect();
    let Ok(sequence) = Instructions::parse(&code[..]) else { return false };
    let mut all_known = true;
    for instruction in sequence.instructions() {
        print_instruction(out, &instruction);
        all_known &= !matches!(instruction.operation(), Operation::Unassigned(_));
    }
    if !sequence.rest().is_empty() {
        print_encoding(out, sequence.rest());
        out.str("[Truncated opcode]\n");
    }
    all_known && program.is_whole() && sequence.rest().is_empty()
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
        _ => out.str("[unsupported opcode]"),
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
