//! `-r`: finds the tables of relocations, through sections or with `-D` the dynamic table.

mod rows;

use ipg_grammars::elf::{DynamicTag, RelrTable, SectionType};

use self::rows::Rows;
use super::symbols;
use crate::context::Context;
use crate::file::{Section, Symbols};
use crate::names::c_hex;
use crate::text::{entries, plural};

/// The tables that the loader applies: a name, a type, and the tags of their address and size.
/// The type of the PLT's is in the dynamic table too.
const DYNAMIC_TABLES: [(&str, Option<SectionType>, DynamicTag, DynamicTag); 4] = [
    ("REL", Some(SectionType::REL), DynamicTag::REL, DynamicTag::RELSZ),
    ("RELA", Some(SectionType::RELA), DynamicTag::RELA, DynamicTag::RELASZ),
    ("RELR", Some(SectionType::RELR), DynamicTag::RELR, DynamicTag::RELRSZ),
    ("PLT", None, DynamicTag::JMPREL, DynamicTag::PLTRELSZ),
];

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    let has_dynamic =
        || DYNAMIC_TABLES.iter().any(|&(.., size)| elf.dynamic().nonzero(size).is_some());
    if cx.options.use_dynamic {
        dynamic_tables(cx);
        if !has_dynamic() {
            cx.out.print("\nThere are no dynamic relocations in this file.\n");
        }
        return;
    }
    let mut found = false;
    for section in elf.sections.iter().filter(|section| section.size != 0) {
        if matches!(section.kind, SectionType::REL | SectionType::RELA | SectionType::RELR) {
            found |= section_table(cx, section);
        }
    }
    if !found && has_dynamic() {
        cx.out.print("\nThere are no static relocations in this file.\n");
        cx.out.print("To see the dynamic relocations add --use-dynamic to the command line.\n");
    } else if !found {
        cx.out.print("\nThere are no relocations in this file.\n");
    }
}

fn dynamic_tables(cx: &mut Context) {
    let dynamic = cx.elf.dynamic();
    for (name, kind, address, size) in DYNAMIC_TABLES {
        let Some(size) = dynamic.nonzero(size) else { continue };
        let address = dynamic.value(address).unwrap_or(0);
        let kind =
            kind.unwrap_or_else(|| match dynamic.value(DynamicTag::PLTREL).map(DynamicTag) {
                Some(DynamicTag::REL) => SectionType::REL,
                Some(DynamicTag::RELA) => SectionType::RELA,
                _ if cx.elf.target.uses_rela() => SectionType::RELA,
                _ => SectionType::REL,
            });
        let at = c_hex(address);
        writeln!(cx.out, "\n'{name}' relocation section at offset {at} contains {size} bytes:");
        let data = cx.loaded(address, size);
        table(cx, kind, data.ok_or(size), dynamic.symbols, true);
    }
}

/// Returns false if the section's symbols are missing.
fn section_table<'a>(cx: &mut Context<'a>, section: &Section<'a>) -> bool {
    let elf = cx.elf;
    match elf.section_names {
        Some(_) => cx.titled("\nRelocation section '", section, "'"),
        None => write!(cx.out, "\nRelocation section {}", section.name_offset.cast_signed()),
    }
    let count = entries(elf.entry_count(section));
    writeln!(cx.out, " at offset {} contains {count}:", c_hex(section.offset));

    let linked = elf.section(section.link).filter(|linked| linked.index != 0);
    let symbols = match linked {
        Some(linked) if matches!(linked.kind, SectionType::SYMTAB | SectionType::DYNSYM) => {
            let Some(symbols) = symbols::read(cx, linked) else { return false };
            Some(symbols)
        }
        Some(linked) => {
            let (title, linked) = (elf.title(section), elf.title(linked));
            cx.out.warn(format_args!("'{title}' links to '{linked}', which is no symbol table"));
            return false;
        }
        None => None,
    };
    let is_dynamic = linked.is_some_and(|linked| linked.kind == SectionType::DYNSYM);
    table(cx, section.kind, section.data.ok_or(section.size), symbols, is_dynamic);
    true
}

/// `data` is the table, or its size if it is not in the file.
fn table<'a>(
    cx: &mut Context<'a>,
    kind: SectionType,
    data: Result<&'a [u8], u64>,
    symbols: Option<Symbols<'a>>,
    is_dynamic: bool,
) {
    match data {
        Err(size) if kind == SectionType::RELR => cx.out.past_end(size, "RELR relocation data"),
        Err(size) => {
            cx.out.past_end(size, &format!("{}-bit relocation data", 8 * cx.elf.word_size()))
        }
        Ok(data) if kind == SectionType::RELR => packed(cx, data),
        Ok(data) => Rows::new(cx, symbols, is_dynamic, kind == SectionType::RELA).print(cx, data),
    }
}

/// The addresses that a RELR table stands for.
fn packed(cx: &mut Context, data: &[u8]) {
    let table = RelrTable::parse(data, cx.elf.wide, cx.elf.order);
    let Ok(entries) = table.and_then(|table| table.entries()) else { return };
    let entries = entries.map_while(Result::ok);
    let addresses_in = |entry: u64| if entry & 1 == 0 { 1 } else { entry.count_ones() - 1 };
    let count: u64 = entries.clone().map(|entry| u64::from(addresses_in(entry))).sum();
    writeln!(cx.out, "  {count} offset{}", plural(count));

    let (word, width) = (u64::from(cx.elf.word_size()), cx.address_width());
    let bitmap_bits = 8 * word - 1;
    let mut next = 0_u64;
    for entry in entries {
        if entry & 1 == 0 {
            cx.out.hex(entry, width).newline();
            next = entry.wrapping_add(word);
            continue;
        }
        for bit in (0..bitmap_bits).filter(|bit| entry >> (bit + 1) & 1 != 0) {
            cx.out.hex(next.wrapping_add(bit * word), width).newline();
        }
        next = next.wrapping_add(bitmap_bits * word);
    }
}
