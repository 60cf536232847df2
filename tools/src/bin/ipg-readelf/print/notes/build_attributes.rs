//! Build attributes: notes that record a compiler's settings for a range of addresses.

use std::cell::OnceCell;
use std::collections::HashMap;

use ipg_grammars::elf::{Binding, SectionType, Symbol, SymbolType};
use ipg_grammars::elf_notes::{BuildAttribute, GnuType, KeyId, Region, ValueType};

use crate::context::Context;
use crate::file::Elf;
use crate::names::{Table, c_hex, table};

const KEYS: Table = table![
    (1, "<version>"),
    (2, "<stack prot>"),
    (3, "<relro>"),
    (4, "<stack size>"),
    (5, "<tool>"),
    (6, "<ABI>"),
    (7, "<PIC>"),
    (8, "<short enum>"),
];

const STACK_PROTECTIONS: Table =
    table![(0, "off"), (1, "on"), (2, "all"), (3, "strong"), (4, "explicit")];

const PIC_MODES: Table = table![(0, "static"), (1, "pic"), (2, "PIC"), (3, "pie"), (4, "PIE")];

/// Functions are aligned to this, so a smaller gap between two regions is padding.
const PADDING: u64 = 16;

/// Annobin puts its symbol this far into a file's code, to keep clear of the first function's.
const SYMBOL_BIAS: u64 = 2;

/// Prints the key and the value, in the column of a note's owner.
pub fn print_name(cx: &mut Context, attribute: &BuildAttribute) {
    let (wide, width) = if cx.options.wide { (true, 28) } else { (false, 20) };
    let start = cx.out.position();
    cx.out.bytes(attribute.prefix()).byte(attribute.r#type().0);
    let (id, key) = (attribute.id().0, attribute.key());
    if let Some(name) = KEYS.get(id) {
        cx.out.str(name);
    } else if id == b' ' || id.is_ascii_graphic() {
        let room = if wide { key.len() } else { width - attribute.prefix().len() - 1 };
        cx.out.text(&key[..key.len().min(room)]);
        cx.out.byte(b':');
    } else {
        cx.out.error(format_args!("unrecognised byte in name field: {id}"));
        write!(cx.out, "<unknown:_{id}>");
    }
    let used = (cx.out.position() - start) as usize;
    if used >= width && !wide {
        return;
    }
    let left = width.saturating_sub(used);
    let word = match (attribute.r#type(), attribute.id()) {
        (ValueType::TEXT, _) => Some(attribute.text()),
        (ValueType::TRUE, _) => Some(&b"true"[..]),
        (ValueType::FALSE, _) => Some(&b"false"[..]),
        (_, KeyId::STACK_PROT) => STACK_PROTECTIONS.get(attribute.number()).map(str::as_bytes),
        (_, KeyId::PIC) => PIC_MODES.get(attribute.number()).map(str::as_bytes),
        _ => None,
    };
    match (word, attribute.number()) {
        (Some(_), _) if used == width => {}
        (Some(word), _) => cx.out.padded_name(word, left.max(1)),
        (None, number) if wide => {
            cx.out.str("0x").hex(number, 0).pad_from(start, width);
        }
        (None, 0) => write!(cx.out, "0x0"),
        (None, number) => write!(cx.out, "0x{number:0left$x}"),
    }
}

/// What a file's notes have said so far: one without addresses repeats the last of its type.
#[derive(Default)]
pub struct Regions<'a> {
    open: (u64, u64),
    function: (u64, u64),
    symbols: OnceCell<HashMap<u64, SymbolsAt<'a>>>,
}

type Named<'a> = (Symbol<'a>, &'a [u8]);

/// The symbols that best name a region that starts at one address.
#[derive(Default)]
struct SymbolsAt<'a> {
    file: Option<Named<'a>>,
    function: Option<Named<'a>>,
}

impl<'a> Regions<'a> {
    pub fn print(&mut self, cx: &mut Context<'a>, kind: u32, region: &Region) {
        let is_open = kind == GnuType::BUILD_ATTRIBUTE_OPEN.0;
        let Some(start) = region.low() else {
            let (start, end) = if is_open { self.open } else { self.function };
            return print_region(cx, start, if end > start { end } else { 0 }, None);
        };
        let symbols = self.symbols.get_or_init(|| symbols_by_address(cx.elf));
        let symbol = if is_open {
            let biased = start.wrapping_add(SYMBOL_BIAS);
            [start, biased].into_iter().find_map(|address| symbols.get(&address)?.file)
        } else {
            symbols.get(&start).and_then(|it| it.function)
        };
        let end = match (region.high().unwrap_or(0), symbol) {
            (0, Some((symbol, _))) if symbol.st_size() != 0 => start.wrapping_add(symbol.st_size()),
            (end, _) => end,
        };
        let last = if is_open { &mut self.open } else { &mut self.function };
        if is_open {
            warn_of_gap(cx, last.1, start);
        }
        *last = (start, if end == 0 { last.1 } else { end });
        print_region(cx, start, end, symbol.map(|it| it.1));
    }
}

fn symbols_by_address<'a>(elf: &Elf<'a>) -> HashMap<u64, SymbolsAt<'a>> {
    let mut found = HashMap::<_, SymbolsAt>::new();
    let table = elf.sections_of(SectionType::SYMTAB).last().and_then(|it| elf.symbols(it));
    let Some(table) = table else { return found };
    let named = table.iter().filter_map(|symbol| Some((symbol, table.name(&symbol)?)));
    // `$d` and the like are mapping symbols, which only tell code from data.
    for (symbol, name) in named.filter(|it| !matches!(it.1, [] | [b'$', _])) {
        let at = found.entry(symbol.st_value()).or_default();
        if symbol.r#type() == SymbolType::FUNC {
            at.function.get_or_insert((symbol, name));
        } else if names_file_better(&symbol, at.file.map(|it| it.0)) {
            at.file = Some((symbol, name));
        }
    }
    found
}

fn names_file_better(symbol: &Symbol, earlier: Option<Symbol>) -> bool {
    let is_data = |it: &Symbol| matches!(it.r#type(), SymbolType::OBJECT | SymbolType::FILE);
    match (earlier, symbol.binding()) {
        (Some(earlier), _) if is_data(&earlier) && earlier.st_size() != 0 => false,
        _ if is_data(symbol) => true,
        (Some(earlier), Binding::GLOBAL) => earlier.r#type() != SymbolType::OBJECT,
        (Some(_), _) => false,
        (None, binding) => matches!(binding, Binding::LOCAL | Binding::GLOBAL),
    }
}

fn warn_of_gap(cx: &mut Context, end: u64, start: u64) {
    let section = |address| cx.elf.section_at(address).map(|section| section.index);
    let is_gap = end != 0 && end.checked_next_multiple_of(PADDING).is_some_and(|end| start > end);
    if is_gap && section(start).is_some() && section(start) == section(end) {
        cx.out.warn(format_args!(
            "Gap in build notes detected from {:#x} to {:#x}",
            end + 1,
            start - 1
        ));
    }
}

fn print_region(cx: &mut Context, start: u64, end: u64, name: Option<&[u8]>) {
    write!(cx.out, "    Applies to region from {}", c_hex(start));
    if end != 0 {
        write!(cx.out, " to {end:#x}");
    }
    if let Some(name) = name {
        cx.out.str(" (");
        cx.out.text(name);
        cx.out.str(")");
    }
    cx.out.newline();
}
