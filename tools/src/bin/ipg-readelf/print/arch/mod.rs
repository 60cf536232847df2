//! `-A`: what is specific to the processor.

mod attributes;
mod libraries;
mod mips;

use crate::context::Context;
use crate::machines::em;

pub fn print(cx: &mut Context) {
    libraries::print_sections(cx);
    attributes::print(cx);
    if matches!(cx.elf.machine(), em::MIPS | em::MIPS_RS3_LE) {
        mips::print(cx);
    }
}
