//! `-s` and `--dyn-syms`: symbol tables.

use ipg_grammars::elf::{Binding, SectionType, Symbol, SymbolType};

use crate::console::Console;
use crate::context::Context;
use crate::file::{Section, SymbolVersion, Symbols, VersionKind, Versions};
use crate::machines::em;
use crate::text;

/// The columns that a narrow line has for a name and its version.
const NAME_WIDTH: usize = 21;

const PREFETCH_BATCH: usize = 64;

const OS_ABI_SOLARIS: u8 = 6;

pub fn print(cx: &mut Context) {
    let (elf, options) = (cx.elf, cx.options);
    if options.symbols
        && options.use_dynamic
        && let Some(symbols) = elf.dynamic().hashed_symbols()
    {
        let count = text::entries(symbols.count() as u64);
        writeln!(cx.out, "\nSymbol table for image contains {count}:");
        headings(cx);
        rows(cx, &symbols, None);
    } else if (options.dynamic_symbols || !options.use_dynamic) && !elf.sections.is_empty() {
        for section in &elf.sections {
            match section.kind {
                SectionType::DYNSYM => table(cx, section),
                SectionType::SYMTAB if options.symbols => table(cx, section),
                _ => {}
            }
        }
    } else if options.symbols {
        cx.out.print("\nDynamic symbol information is not available for displaying symbols.\n");
    }
}

fn table<'a>(cx: &mut Context<'a>, section: &Section<'a>) {
    let elf = cx.elf;
    let count = text::entries(elf.entry_count(section));
    writeln!(cx.out, "\nSymbol table '{}' contains {count}:", elf.title(section));
    headings(cx);
    if let Some(symbols) = read(cx, section) {
        rows(cx, &symbols, Some(section));
    }
}

/// The symbols of a section, with an error for each part that is not in the file.
pub fn read<'a>(cx: &mut Context<'a>, section: &Section<'a>) -> Option<Symbols<'a>> {
    let symbols = cx.elf.symbols(section).filter(|_| section.size != 0);
    if section.data.is_none() {
        cx.out.past_end(section.size, "symbols");
    } else if let Some(strings) = cx.elf.section(section.link).filter(|it| it.data.is_none()) {
        cx.out.past_end(strings.size, "string table");
    }
    symbols
}

fn headings(cx: &mut Context) {
    cx.out.print(match cx.elf.wide {
        true => "   Num:    Value          Size Type    Bind   Vis      Ndx Name\n",
        false => "   Num:    Value  Size Type    Bind   Vis      Ndx Name\n",
    });
}

fn rows<'a>(cx: &mut Context<'a>, symbols: &Symbols<'a>, section: Option<&Section<'a>>) {
    let elf = cx.elf;
    let is_dynamic = section.is_none_or(|section| section.kind == SectionType::DYNSYM);
    let no_versions = Versions::default();
    let versions = if is_dynamic { elf.versions() } else { &no_versions };
    // These two put local symbols anywhere.
    let keeps_order = elf.machine() != em::MIPS && elf.header.ident().ei_osabi() != OS_ABI_SOLARIS;
    let ordered_section = section.filter(|_| keeps_order);
    let address_width = cx.address_width();
    let mut kinds = Kinds::default();
    for (index, symbol) in symbols.iter().enumerate() {
        if index % PREFETCH_BATCH == 0 {
            symbols.prefetch_names(index..index + PREFETCH_BATCH);
        }
        cx.out.decimal(index as u64, 6).str(": ").hex(symbol.st_value(), address_width).byte(b' ');
        size(cx.out, symbol.st_size(), cx.options.symbol_base);
        kinds.print(cx, &symbol);
        let home = symbols.section_index(index, &symbol);
        section_column(cx, &symbol, home);

        let named_after =
            home.filter(|_| symbol.r#type() == SymbolType::SECTION && symbol.st_name() == 0);
        let name = match named_after.and_then(|home| elf.section(home)) {
            Some(section) => section.name,
            None => symbols.name(&symbol),
        };
        versioned_name(cx.out, name.unwrap_or(b"<corrupt>"), versions.of(index, &symbol));
        cx.out.newline();

        if symbol.binding() == Binding::LOCAL
            && let Some(section) = ordered_section.filter(|it| index >= it.info as usize)
        {
            let (title, info) = (elf.title(section), section.info);
            cx.out.warn(format_args!(
                "local symbol {index} found at index >= {title}'s sh_info value of {info}"
            ));
        }
    }
}

#[inline]
fn size(out: &mut Console, size: u64, base: u64) {
    match base {
        8 => write!(out, "{size:5o}"),
        16 => _ = out.str("0x").hex(size, 5),
        _ if base == 10 || size <= 99_999 => _ = out.decimal(size, 5),
        _ => _ = out.str("0x").hex(size, 0),
    }
}

/// The Type, Bind and Vis columns, which few symbols differ in, kept for each `st_info`.
#[derive(Default)]
struct Kinds(Vec<Option<(u8, String)>>);

impl Kinds {
    #[inline]
    fn print(&mut self, cx: &mut Context, symbol: &Symbol) {
        let info = usize::from(symbol.st_info());
        if let Some(Some((other, columns))) = self.0.get(info)
            && *other == symbol.st_other()
        {
            return cx.out.print(columns);
        }
        let target = cx.elf.target;
        let kind = target.symbol_type(symbol.r#type().0);
        let binding = target.symbol_binding(symbol.binding().0);
        let visibility = target.symbol_visibility(symbol.st_other());
        let mut columns = format!(" {kind:7} {binding:6} {visibility:7}");
        if let Some(other) = target.symbol_other(symbol.st_other()) {
            columns += &format!(" [{other}] ");
        }
        cx.out.print(&columns);
        self.0.resize(self.0.len().max(info + 1), None);
        self.0[info] = Some((symbol.st_other(), columns));
    }
}

#[inline]
fn section_column(cx: &mut Context, symbol: &Symbol, home: Option<u32>) {
    let count = cx.elf.declared_sections();
    cx.out.byte(b' ');
    match home {
        Some(0) => cx.out.print(" UND"),
        Some(index) if count == 0 || u64::from(index) < count => _ = cx.out.decimal(index, 4),
        Some(index) => write!(cx.out, "bad section index[{:3}]", index.cast_signed()),
        None => {
            let name = cx.elf.target.special_section(symbol.st_shndx());
            cx.out.right(name.unwrap_or_default().as_bytes(), 4);
        }
    }
    cx.out.byte(b' ');
}

#[inline]
fn versioned_name(out: &mut Console, name: &[u8], version: Option<SymbolVersion>) {
    let Some(version) = version else {
        out.name(name, NAME_WIDTH);
        return;
    };
    let mut suffix = version.separator().len() + version.name.len();
    if let VersionKind::Needed(index) = version.kind {
        suffix += " (0)".len() + index.checked_ilog10().unwrap_or(0) as usize;
    }
    match suffix {
        _ if out.style.wide => _ = out.name(name, NAME_WIDTH),
        ..=NAME_WIDTH => _ = out.name(name, NAME_WIDTH - suffix),
        // With less than no room, readelf gives the name as many columns as are missing.
        _ => out.padded_name(name, suffix - NAME_WIDTH),
    }
    version_suffix(out, version);
    if let VersionKind::Needed(index) = version.kind {
        out.str(" (").decimal(index, 0).byte(b')');
    }
}

/// `@VERSION` or `@@VERSION`.
#[inline]
pub fn version_suffix(out: &mut Console, version: SymbolVersion) {
    out.byte(b'@');
    if version.kind == VersionKind::Default {
        out.byte(b'@');
    }
    out.text(version.name);
}
