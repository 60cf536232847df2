//! `--lto-syms`: the symbol tables of GCC's intermediate code.

use ipg_grammars::elf::{LtoExtension, LtoExtensionTable, LtoSymbol, LtoSymbolTable};

use crate::context::Context;
use crate::file::Section;
use crate::names::Name;

const KINDS: &[&str] = &["DEF", "WEAKDEF", "UNDEF", "WEAKUNDEF", "COMMON"];
const VISIBILITIES: &[&str] = &["DEFAULT", "PROTECTED", "INTERNAL", "HIDDEN"];
const TYPES: &[&str] = &["UNKNOWN", "FUNCTION", "VARIABLE"];

pub fn print(cx: &mut Context) {
    for section in &cx.elf.sections {
        if let Some(suffix) = section.name.and_then(|it| it.strip_prefix(b".gnu.lto_.symtab.")) {
            table(cx, section, suffix);
        }
    }
}

fn table<'a>(cx: &mut Context<'a>, section: &Section<'a>, suffix: &[u8]) {
    let (elf, title) = (cx.elf, cx.elf.title(section));
    let data = match section.data {
        Some([]) => return writeln!(cx.out, "\nLTO Symbol table '{title}' is empty!"),
        Some(data) => data,
        None => {
            cx.out.past_end(section.size, "LTO symbols");
            return cx.out.fail();
        }
    };
    let name = [b".gnu.lto_.ext_symtab.", suffix].concat();
    let extension = elf.sections.iter().find(|section| section.name == Some(&name));
    let extension = extension.and_then(|section| Some((section, extension_table(cx, section)?)));
    write!(cx.out, "\nLTO Symbol table '{title}'");
    match extension {
        None => cx.out.print(" contains:\n"),
        // On one line, readelf gives the first table's name twice.
        Some(_) if cx.options.wide => writeln!(cx.out, " and extension table '{title}' contain:"),
        Some((section, _)) => {
            writeln!(cx.out, "\n and extension table '{}' contain:", elf.title(section));
        }
    }
    cx.out.print("  Comdat_Key       Kind  Visibility     Size      Slot");
    cx.out.print(if extension.is_some() { "      Type  Section Name\n" } else { " Name\n" });

    let mut extras = extension.and_then(|(_, table)| table.entries().ok());
    let table = LtoSymbolTable::parse(data, elf.order);
    for symbol in table.and_then(|table| table.symbols()).into_iter().flatten() {
        let Ok(symbol) = symbol else {
            return cx.out.fatal("Buffer overrun encountered whilst decoding LTO symbol table");
        };
        match extras.as_mut().map(Iterator::next) {
            None => row(cx, symbol, None),
            Some(Some(Ok(extra))) => row(cx, symbol, Some(extra)),
            Some(_) => return cx.out.fatal("Ran out of LTO symbol extension data"),
        }
    }
    if extras.is_some_and(|mut extras| extras.next().is_some()) {
        cx.out.fatal("Data remains in the LTO symbol extension table");
    }
}

fn extension_table<'a>(cx: &mut Context, section: &Section<'a>) -> Option<LtoExtensionTable<'a>> {
    let table = section.data.and_then(|data| LtoExtensionTable::parse(data).ok());
    let table = table.filter(|table| table.version() == 1);
    if table.is_none() {
        cx.out.error("Unexpected version number in symbol extension table");
    }
    table
}

fn row(cx: &mut Context, symbol: LtoSymbol, extra: Option<LtoExtension>) {
    let key = if symbol.comdat_key().is_empty() { b"-" } else { symbol.comdat_key() };
    cx.out.spaces(2 + 10_usize.saturating_sub(key.len()));
    let (kind, visibility) = (name(KINDS, symbol.kind()), name(VISIBILITIES, symbol.visibility()));
    let (size, slot) = (symbol.size(), symbol.slot());
    write!(cx.out.text(key), " {kind:>10} {visibility:>11} {size:08x}  {slot:08x}");
    if let Some(extra) = extra {
        write!(cx.out, " {:>9} {:08x}", name(TYPES, extra.r#type()), extra.section_kind());
    }
    cx.out.print(" _");
    cx.out.name(symbol.name(), if extra.is_some() { 6 } else { 21 });
    cx.out.newline();
}

fn name(names: &[&'static str], value: u8) -> Name {
    let known = names.get(usize::from(value));
    known.map_or_else(|| format!("<unknown: {value}>").into(), |&name| name.into())
}
