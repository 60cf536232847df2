//! `-R`: applies the plain data relocations that debugging sections use, and no others.

use ipg_core::Order;
use ipg_grammars::elf::{FileType, Place, Relocation, SectionType, Symbol, SymbolType};

use super::contents::Contents;
use crate::context::Context;
use crate::file::Section;
use crate::machines::em;
use crate::names::c_hex;
use crate::print::symbols;

/// What a relocation does, and to how many bits.
#[derive(Clone, Copy)]
enum Effect {
    Nothing,
    Absolute(u8),
    Relative(u8),
    Add(u8),
    Subtract(u8),
}

/// The types that readelf applies on a machine.
#[rustfmt::skip]
fn effects(machine: u16) -> &'static [(u32, Effect)] {
    use Effect::*;
    match machine {
        em::X86_64 | em::L1OM | em::K1OM =>
            &[(1, Absolute(64)), (2, Relative(32)), (10, Absolute(32)), (24, Relative(64))],
        em::I386 | em::IAMCU | em::SH => &[(1, Absolute(32)), (2, Relative(32))],
        em::AARCH64 => &[
            (1, Absolute(32)), (256, Nothing), (257, Absolute(64)), (258, Absolute(32)),
            (260, Relative(64)), (261, Relative(32)),
        ],
        em::ARM => &[(2, Absolute(32)), (3, Relative(32))],
        em::RISCV => &[
            (1, Absolute(32)), (2, Absolute(64)), (33, Add(8)), (34, Add(16)), (35, Add(32)),
            (36, Add(64)), (37, Subtract(8)), (38, Subtract(16)), (39, Subtract(32)),
            (40, Subtract(64)), (52, Subtract(6)), (53, Absolute(6)), (54, Absolute(8)),
            (55, Absolute(16)), (57, Relative(32)),
        ],
        em::PPC => &[(1, Absolute(32)), (26, Relative(32))],
        em::PPC64 => &[(1, Absolute(32)), (26, Relative(32)), (38, Absolute(64)), (44, Relative(64))],
        em::S390 | em::S390_OLD =>
            &[(4, Absolute(32)), (5, Relative(32)), (22, Absolute(64)), (23, Relative(64))],
        em::MIPS => &[(2, Absolute(32)), (18, Absolute(64))],
        em::SPARC | em::SPARC32PLUS | em::SPARCV9 => &[
            (3, Absolute(32)), (6, Relative(32)), (23, Absolute(32)), (32, Absolute(64)),
            (46, Relative(64)), (54, Absolute(64)),
        ],
        em::LOONGARCH => &[(1, Absolute(32)), (2, Absolute(64)), (99, Relative(32))],
        em::ALPHA => &[(1, Absolute(32)), (2, Absolute(64)), (10, Relative(32)), (11, Relative(64))],
        em::M68K => &[(1, Absolute(32)), (4, Relative(32))],
        em::BPF => &[(11, Absolute(32))],
        em::AVR | em::AVR_OLD => &[
            (1, Absolute(32)), (4, Absolute(16)), (30, Nothing), (31, Nothing), (32, Nothing),
            (36, Relative(32)),
        ],
        _ => &[],
    }
}

/// Applies `table` to the contents of `section`. Returns false if it cannot be read.
pub fn apply<'a>(
    cx: &mut Context<'a>,
    section: &Section<'a>,
    table: &Section<'a>,
    contents: &mut Contents,
) -> bool {
    let (elf, title) = (cx.elf, cx.elf.title(section));
    if elf.header.e_type() != FileType::REL {
        return true;
    }
    let Some(entries) = table.data else {
        cx.out.past_end(
            table.size,
            if elf.wide { "64-bit relocation data" } else { "32-bit relocation data" },
        );
        return false;
    };
    let linked = elf.section(table.link);
    let Some(linked) =
        linked.filter(|it| matches!(it.kind, SectionType::SYMTAB | SectionType::DYNSYM))
    else {
        cx.out.error(format_args!("The relocations of section {title} have no symbol table"));
        return false;
    };
    let symbols = symbols::read(cx, linked);
    let Ok(mut bytes) = contents.to_vec() else {
        cx.out.error(format_args!("Out of memory while relocating section {title}"));
        return false;
    };
    let has_addends = table.kind == SectionType::RELA;
    // SuperH has RELA tables, but keeps its addends in place.
    let patcher =
        Patcher { order: elf.order, addends_in_place: !has_addends || elf.machine() == em::SH };
    let mut last_unsupported = 0;
    for (number, relocation) in elf.relocations(entries, has_addends).enumerate() {
        let kind = relocation.r_type() & if elf.machine() == em::SPARCV9 { 0xff } else { u32::MAX };
        let effect = match effects(elf.machine()).iter().find(|(known, _)| *known == kind) {
            Some((_, Effect::Nothing)) => continue,
            Some(&(_, effect)) => effect,
            None => {
                if kind != 0 && std::mem::replace(&mut last_unsupported, kind) != kind {
                    cx.out.warn(format_args!(
                        "unable to apply unsupported reloc type {kind} to section {title}"
                    ));
                }
                continue;
            }
        };
        let index = relocation.r_sym();
        let problem = match symbols.and_then(|symbols| symbols.get(index as usize)) {
            None => format!("invalid relocation symbol index {index:#x} in section {title}"),
            Some(symbol) if index != 0 && !has_plain_value(&symbol) => {
                let kind = elf.target.symbol_type(symbol.r#type().0);
                format!(
                    "unexpected symbol type {kind} in section {} relocation {number}",
                    elf.title(table)
                )
            }
            Some(symbol) => match patcher.patch(&mut bytes, &relocation, effect, symbol.st_value())
            {
                Some(()) => continue,
                None => format!(
                    "invalid relocation offset {} in section {title}",
                    c_hex(relocation.r_offset())
                ),
            },
        };
        cx.out.warn(format_args!("skipping {problem}"));
    }
    *contents = Contents::Plain(bytes.into());
    true
}

fn has_plain_value(symbol: &Symbol) -> bool {
    symbol.r#type().0 <= SymbolType::SECTION.0 || symbol.r#type() == SymbolType::COMMON
}

struct Patcher {
    order: Order,
    addends_in_place: bool,
}

impl Patcher {
    /// Gives `None` if the place is not inside `bytes`.
    fn patch(&self, bytes: &mut [u8], at: &Relocation, effect: Effect, symbol: u64) -> Option<()> {
        use Effect::*;
        let (Absolute(bits) | Relative(bits) | Add(bits) | Subtract(bits)) = effect else {
            return Some(());
        };
        let size = bits.div_ceil(8);
        let place = Place::parse(&*bytes, at.r_offset(), size, self.order).ok()?;
        let (old, span) = (place.value(), place.span()?);
        let addend = match effect {
            _ if self.addends_in_place => old,
            Add(_) | Subtract(_) => old.wrapping_add_signed(at.r_addend()),
            _ => at.r_addend().cast_unsigned(),
        };
        let value = match effect {
            Relative(_) => addend.wrapping_add(symbol).wrapping_sub(at.r_offset()),
            Subtract(_) => addend.wrapping_sub(symbol),
            _ => addend.wrapping_add(symbol),
        };
        let mask = u64::MAX >> (64 - bits);
        let place = &mut bytes[span];
        place.copy_from_slice(&(old & !mask | value & mask).to_le_bytes()[..size.into()]);
        if self.order == Order::Big {
            place.reverse();
        }
        Some(())
    }
}
