//! `-u`: unwind tables. Of the formats that belong to one processor, ARM's is decoded.

mod arm;
mod instructions;
mod links;

use crate::context::Context;
use crate::machines::em;

pub fn print(cx: &mut Context) {
    let name = cx.elf.target.machine_name();
    match cx.elf.machine() {
        em::ARM => arm::print(cx),
        em::I386 | em::X86_64 => {
            writeln!(cx.out, "No processor specific unwind information to decode")
        }
        // GNU readelf decodes these, so to say nothing would pass for an answer.
        em::IA_64 | em::PARISC | em::TI_C6000 => {
            cx.out.fatal(format_args!("The unwind tables of {name} are not supported"))
        }
        _ => writeln!(
            cx.out,
            "\nThe decoding of unwind sections for machine type {name} is not currently supported."
        ),
    }
}
