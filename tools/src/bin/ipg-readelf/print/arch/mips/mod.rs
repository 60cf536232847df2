//! The tables of the MIPS ABI.

mod abi_flags;
mod got;
mod options;

use ipg_grammars::elf::{DynamicTag, Integers, SectionType};
use ipg_grammars::elf_mips::LibraryList;

use super::libraries;
use crate::context::Context;
use crate::file::Symbols;
use crate::text::entries;

const CONFLICT: DynamicTag = DynamicTag(0x7000_0008);
const LIBLIST: DynamicTag = DynamicTag(0x7000_0009);
const CONFLICTNO: DynamicTag = DynamicTag(0x7000_000b);
const LIBLISTNO: DynamicTag = DynamicTag(0x7000_0010);
const OPTIONS: DynamicTag = DynamicTag(0x7000_0029);

const LIBRARY_SIZE: u64 = 20;

pub fn print(cx: &mut Context) {
    abi_flags::print(cx);
    let dynamic = cx.elf.dynamic();
    if dynamic.entries().next().is_none() {
        return got::print_static(cx);
    }
    let table = |start, count| dynamic.nonzero(start).zip(dynamic.nonzero(count));
    if let Some((address, count)) = table(LIBLIST, LIBLISTNO).filter(|_| cx.options.dynamic) {
        let data = loaded(cx, address, count, LIBRARY_SIZE, "liblist section data");
        if let Some(list) = data.and_then(|data| LibraryList::parse(data, cx.elf.order).ok()) {
            libraries::print_mips(cx, &list);
        }
    }
    if dynamic.nonzero(OPTIONS).is_some() {
        options::print(cx);
    }
    if let Some((address, count)) = table(CONFLICT, CONFLICTNO) {
        print_conflicts(cx, address, count);
    }
    got::print_primary(cx);
    got::print_plt(cx);
}

/// Without section headers, readelf looks for the symbols only when it reads the hash tables.
fn dynamic_symbols<'a>(cx: &Context<'a>) -> Option<Symbols<'a>> {
    let has_section = cx.elf.sections_of(SectionType::DYNSYM).next().is_some();
    cx.elf
        .dynamic()
        .symbols
        .filter(|_| has_section || cx.options.use_dynamic || cx.options.histogram)
}

/// The bytes of a table at a virtual address. It is an error if they are not in the file.
fn loaded<'a>(
    cx: &mut Context<'a>,
    address: u64,
    count: u64,
    entry_size: u64,
    what: &str,
) -> Option<&'a [u8]> {
    let size = count.saturating_mul(entry_size);
    let data = cx.elf.bytes_at(cx.elf.offset_or_address(address, size), size);
    if data.is_none() {
        cx.out.past_end(size, what);
        cx.out.fail();
    }
    data
}

/// The same for a table of addresses.
fn loaded_words<'a>(
    cx: &mut Context<'a>,
    address: u64,
    count: u64,
    what: &str,
) -> Option<Integers<'a>> {
    let size = cx.elf.word_size();
    Integers::parse(loaded(cx, address, count, size.into(), what)?, size, cx.elf.order).ok()
}

/// The symbols that the file defines although a library does too, which defeats Quickstart.
fn print_conflicts(cx: &mut Context, address: u64, count: u64) {
    let Some(symbols) = dynamic_symbols(cx) else {
        return cx.out.fatal("conflict list found without a dynamic symbol table");
    };
    let Some(indexes) = loaded_words(cx, address, count, "conflict") else { return };
    writeln!(cx.out, "\nSection '.conflict' contains {}:", entries(count));
    cx.out.str("  Num:    Index       Value  Name\n");
    let digits = cx.address_width();
    for (row, index) in indexes.iter().enumerate() {
        write!(cx.out, "{row:5}: {index:8}  ");
        match got::symbol_at(Some(symbols), index) {
            Some(symbol) => {
                cx.out.str("0x").hex(symbol.st_value(), digits).spaces(1);
                got::print_name(cx, &symbol, 25);
            }
            None => write!(cx.out, "<corrupt symbol index>"),
        }
        cx.out.newline();
    }
}
