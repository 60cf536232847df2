//! Where the words of ARM's unwind tables point, and which function lies there.

use std::collections::HashMap;

use ipg_grammars::elf::{SectionType, Symbol, SymbolType};
use ipg_grammars::elf_arm::Prel31;

use crate::context::Context;
use crate::file::{Elf, Section, Symbols};

const R_ARM_NONE: u32 = 0;
const R_ARM_PREL31: u32 = 42;

/// The lowest bit of a function's address marks Thumb code.
const THUMB_BIT: u64 = 1;

/// A symbol this far before an address no longer names it.
const REACH: u64 = 0x10_0000;

/// What a word points at.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub address: u64,
    /// The symbol that a relocation of the word refers to.
    pub symbol: Option<Symbol<'a>>,
}

impl Link<'_> {
    /// The index of the section that the link leads into, if a relocation says so.
    pub fn section(&self) -> Option<u16> {
        self.symbol.map(|symbol| symbol.st_shndx()).filter(|&index| index != 0)
    }
}

/// A relocation's type, symbol index and, in a RELA table, addend.
type Relocation = (u32, u32, Option<i64>);

pub struct Links<'a> {
    symbols: Option<Symbols<'a>>,
    /// Sorted by address.
    functions: Vec<Symbol<'a>>,

    /// For each section that has been read, its relocations by offset.
    relocations: HashMap<u32, HashMap<u64, Relocation>>,
}

impl<'a> Links<'a> {
    pub fn new(elf: &Elf<'a>) -> Self {
        let symbols = elf.sections_of(SectionType::SYMTAB).last().and_then(|it| elf.symbols(it));
        let all = symbols.iter().flat_map(Symbols::iter);
        let mut functions: Vec<_> =
            all.filter(|it| it.r#type() == SymbolType::FUNC && it.st_value() != 0).collect();
        functions.sort_by_key(Symbol::st_value);

        Self { symbols, functions, relocations: HashMap::new() }
    }

    /// Follows the word at `offset` in a section.
    pub fn follow(
        &mut self,
        cx: &mut Context<'a>,
        section: &Section,
        offset: u64,
        word: &Prel31,
    ) -> Link<'a> {
        let distance = i64::from(word.distance());
        let place = section.address.wrapping_add(offset);
        let plain = Link { address: place.wrapping_add_signed(distance), symbol: None };
        let Some((kind, index, addend)) = self.relocation(cx.elf, section, offset) else {
            return plain;
        };
        if kind != R_ARM_PREL31 {
            let name =
                cx.elf.target.relocation(kind).map_or_else(|| kind.to_string(), String::from);
            cx.out.warn(format_args!("Skipping unexpected ARM relocation type {name}"));
            return plain;
        }
        let Some(symbol) = self.symbols.and_then(|symbols| symbols.get(index as usize)) else {
            let count = self.symbols.map_or(0, |symbols| symbols.count());
            cx.out.error(format_args!("Bad symbol index in unwind relocation ({index} > {count})"));
            return plain;
        };
        let address = symbol.st_value().wrapping_add_signed(addend.unwrap_or(distance));
        Link { address, symbol: Some(symbol) }
    }

    pub fn name(&self, symbol: &Symbol) -> Option<&'a [u8]> {
        self.symbols?.name(symbol).filter(|_| symbol.st_name() != 0)
    }

    /// The function that a link leads into, and how far.
    ///
    /// Only the symbols that a bisection visits are considered. That decides between aliases, and
    /// between the sections of an object file, as readelf does.
    pub fn function(&self, link: &Link) -> Option<(&'a [u8], u64)> {
        let address = link.address & !THUMB_BIT;
        let (mut best, mut nearest) = (None, REACH);
        let mut candidates = &self.functions[..];
        while nearest != 0 && !candidates.is_empty() {
            let middle = candidates.len() / 2;
            let symbol = &candidates[middle];
            let Some(distance) = address.checked_sub(symbol.st_value() & !THUMB_BIT) else {
                candidates = &candidates[..middle];
                continue;
            };
            let in_section = link.section().is_none_or(|index| index == symbol.st_shndx());
            if symbol.st_name() != 0 && in_section && distance < nearest {
                (best, nearest) = (Some(symbol), distance);
            }
            candidates = &candidates[middle + 1..];
        }
        Some((self.name(best?).unwrap_or(b"<corrupt>"), nearest))
    }

    fn relocation(&mut self, elf: &Elf<'a>, section: &Section, offset: u64) -> Option<Relocation> {
        let table = elf.relocations_against(section)?;
        let by_offset = self.relocations.entry(section.index).or_insert_with(|| {
            let has_addends = table.kind == SectionType::RELA;
            elf.relocations(table.data.unwrap_or_default(), has_addends)
                // These only make the linker keep a personality routine.
                .filter(|it| it.r_type() != R_ARM_NONE)
                .map(|it| {
                    (it.r_offset(), (it.r_type(), it.r_sym(), has_addends.then(|| it.r_addend())))
                })
                .collect()
        });
        by_offset.get(&offset).copied()
    }
}
