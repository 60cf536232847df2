//! The global offset tables.

use ipg_grammars::elf::{DynamicTag, Integers, Symbol};

use super::{dynamic_symbols, loaded_words};
use crate::context::Context;
use crate::file::Symbols;

const LOCAL_GOTNO: DynamicTag = DynamicTag(0x7000_000a);
const SYMTABNO: DynamicTag = DynamicTag(0x7000_0011);
const GOTSYM: DynamicTag = DynamicTag(0x7000_0013);
const PLTGOT: DynamicTag = DynamicTag(0x7000_0032);

/// How far into the table the `gp` register points, so that signed 16-bit offsets reach the most.
const GP_BIAS: u64 = 0x7ff0;
const GP_REACH: u64 = 0xfff0;

/// The PLT's table starts with this many reserved entries.
const PLT_RESERVED: usize = 2;

struct Got<'a> {
    address: u64,
    words: Integers<'a>,
    word_size: u8,
    /// Whether code reaches the table through `gp`.
    has_gp: bool,
}

/// The table of a file without dynamic linking.
pub fn print_static(cx: &mut Context) {
    let elf = cx.elf;
    let Some(section) = elf.section_named(".got") else {
        return;
    };
    let (word_size, data) = (elf.word_size(), elf.bytes_at(section.offset, section.size));
    let Some(words) = data.and_then(|data| Integers::parse(data, word_size, elf.order).ok()) else {
        return cx.out.fatal("The Global Offset Table lies outside the file");
    };
    let got = Got { address: section.address, words, word_size, has_gp: true };
    got.print_title(cx, "Static");
    // Nothing says whether entries are reserved here, but a first one of zero suggests it.
    let reserved =
        if words.get(0) == Some(0) { 1 + usize::from(got.has_module_pointer()) } else { 0 };
    got.print_rows(cx, "Reserved", "Value", 0..reserved);
    got.print_rows(cx, "Local", "Value", reserved..words.iter().count());
}

pub fn print_primary(cx: &mut Context) {
    let dynamic = cx.elf.dynamic();
    let Some((address, locals)) =
        dynamic.nonzero(DynamicTag::PLTGOT).zip(dynamic.nonzero(LOCAL_GOTNO))
    else {
        return;
    };
    let [first_symbol, symbols] = [GOTSYM, SYMTABNO].map(|tag| dynamic.value(tag).unwrap_or(0));
    let Some(globals) = symbols.checked_sub(first_symbol) else {
        return cx.out.fatal(format_args!("The GOT symbol offset ({first_symbol}) is greater than the symbol table size ({symbols})"));
    };
    let count = locals.saturating_add(globals);
    let Some(words) = loaded_words(cx, address, count, "Global Offset Table data") else { return };
    let got = Got { address, words, word_size: cx.elf.word_size(), has_gp: true };
    let locals = locals as usize;

    got.print_title(cx, "Primary");
    let reserved = 1 + usize::from(got.has_module_pointer());
    got.print_reserved(cx, &["Lazy resolver", "Module pointer (GNU extension)"][..reserved]);
    got.print_rows(cx, "Local", "Initial", reserved..locals);
    if globals != 0 {
        got.print_symbol_heading(cx, "Global entries");
        let (table, name_width) = (dynamic_symbols(cx), if cx.elf.wide { 83 } else { 27 });
        for (row, index) in (locals.max(reserved)..).zip(first_symbol..symbols) {
            got.print_entry(cx, row);
            match symbol_at(table, index) {
                Some(symbol) => got.print_symbol(cx, &symbol, name_width),
                None if table.is_none() => writeln!(cx.out, " <no dynamic symbols>"),
                None => {
                    writeln!(cx.out, " <symbol index {index} exceeds number of dynamic symbols>")
                }
            }
        }
        cx.out.newline();
    }
}

/// The table of a program that is not position-independent: an entry for each PLT relocation.
pub fn print_plt(cx: &mut Context) {
    let (elf, dynamic) = (cx.elf, cx.elf.dynamic());
    let tags = [PLTGOT, DynamicTag::JMPREL, DynamicTag::PLTREL, DynamicTag::PLTRELSZ];
    let [Some(address), Some(table), Some(kind), Some(size)] = tags.map(|tag| dynamic.nonzero(tag))
    else {
        return;
    };
    let Some(table) = super::loaded(cx, table, size, 1, "PLT relocations") else { return };
    let relocations = || elf.relocations(table, kind == DynamicTag::RELA.0);
    let count = (PLT_RESERVED + relocations().count()) as u64;
    let Some(words) = loaded_words(cx, address, count, "Procedure Linkage Table data") else {
        return;
    };
    let got = Got { address, words, word_size: elf.word_size(), has_gp: false };

    cx.out.str("\nPLT GOT:\n\n");
    got.print_reserved(cx, &["PLT lazy resolver", "Module pointer"]);
    got.print_symbol_heading(cx, "Entries");
    let (symbols, name_width) = (dynamic_symbols(cx), if elf.wide { 94 } else { 38 });
    for (row, relocation) in (PLT_RESERVED..).zip(relocations()) {
        got.print_entry(cx, row);
        match symbol_at(symbols, relocation.r_sym().into()) {
            Some(symbol) => got.print_symbol(cx, &symbol, name_width),
            None => writeln!(cx.out, " <corrupt symbol index: {}>", relocation.r_sym()),
        }
    }
    cx.out.newline();
}

pub fn symbol_at(symbols: Option<Symbols>, index: u64) -> Option<Symbol> {
    symbols?.get(usize::try_from(index).ok()?)
}

pub fn print_name(cx: &mut Context, symbol: &Symbol, width: usize) {
    match cx.elf.dynamic().string(symbol.st_name()) {
        Some(name) => _ = cx.out.name(name, width),
        None => write!(cx.out, "<corrupt: {:14}>", symbol.st_name()),
    }
}

impl Got<'_> {
    fn digits(&self) -> usize {
        usize::from(self.word_size) * 2
    }

    /// GNU's linker reserves the second entry, and says so with its top bit.
    fn has_module_pointer(&self) -> bool {
        self.words.get(1).is_some_and(|word| word >> (self.word_size * 8 - 1) != 0)
    }

    fn print_title(&self, cx: &mut Context, kind: &str) {
        write!(cx.out, "\n{kind} GOT:\n Canonical gp value: ");
        cx.out.hex(self.address.wrapping_add(GP_BIAS), self.digits()).str("\n\n");
    }

    fn print_heading(&self, cx: &mut Context, title: &str, value: &str) {
        let access = if self.has_gp { "     Access" } else { "" };
        let digits = self.digits();
        write!(cx.out, " {title}:\n  {:>digits$}{access} {value:>digits$}", "Address");
    }

    fn print_entry(&self, cx: &mut Context, row: usize) {
        let offset = row as u64 * u64::from(self.word_size);
        cx.out.spaces(2).hex(self.address.wrapping_add(offset), self.digits()).spaces(1);
        if self.has_gp && offset < GP_REACH {
            write!(cx.out, "{:6}(gp) ", offset.cast_signed() - GP_BIAS.cast_signed());
        } else if self.has_gp {
            cx.out.spaces(11);
        }
        match self.words.get(row) {
            Some(word) => cx.out.hex(word, self.digits()),
            None => cx.out.right("<unknown>", self.digits()),
        };
    }

    fn print_reserved(&self, cx: &mut Context, purposes: &[&str]) {
        self.print_heading(cx, "Reserved entries", "Initial");
        cx.out.str(" Purpose\n");
        for (row, purpose) in purposes.iter().enumerate() {
            self.print_entry(cx, row);
            writeln!(cx.out, " {purpose}");
        }
        cx.out.newline();
    }

    fn print_rows(&self, cx: &mut Context, kind: &str, value: &str, rows: std::ops::Range<usize>) {
        if rows.is_empty() {
            return;
        }
        self.print_heading(cx, &format!("{kind} entries"), value);
        for row in rows {
            cx.out.newline();
            self.print_entry(cx, row);
        }
        cx.out.str("\n\n");
    }

    fn print_symbol_heading(&self, cx: &mut Context, title: &str) {
        self.print_heading(cx, title, "Initial");
        cx.out.spaces(1).right("Sym.Val.", self.digits()).str(" Type    Ndx Name\n");
    }

    fn print_symbol(&self, cx: &mut Context, symbol: &Symbol, name_width: usize) {
        cx.out.spaces(1).hex(symbol.st_value(), self.digits()).spaces(1);
        cx.out.left(&*cx.elf.target.symbol_type(symbol.r#type().0), 7).spaces(1);
        let section = symbol.st_shndx();
        match cx.elf.target.special_section(section) {
            Some(name) => write!(cx.out, "{name:>3} "),
            None if (1..=usize::from(section)).contains(&cx.elf.sections.len()) => {
                write!(cx.out, "bad section index[{section:3}] ")
            }
            None => write!(cx.out, "{section:3} "),
        }
        print_name(cx, symbol, name_width);
        cx.out.newline();
    }
}
