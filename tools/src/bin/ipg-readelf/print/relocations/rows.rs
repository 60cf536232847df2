//! The rows of a REL or RELA table.

use ipg_grammars::elf::{Relocation, Symbol, SymbolType};

use crate::console::Console;
use crate::context::Context;
use crate::file::{SymbolVersion, Symbols, Versions};
use crate::machines::em;
use crate::print::cut;
use crate::print::symbols::version_suffix;

const NAME_WIDTH: usize = 22;
const R_SPARC_OLO10: u32 = 33;
const R_ALPHA_LITUSE: u32 = 5;

/// What all rows of one table share.
pub struct Rows<'a> {
    symbols: Option<Symbols<'a>>,
    versions: Option<&'a Versions<'a>>,
    has_addends: bool,
    /// Of the Offset and Info columns.
    number_width: usize,
    /// SPARC V9 keeps a second addend in all but the low byte of the type.
    has_type_data: bool,
    is_alpha: bool,
}

impl<'a> Rows<'a> {
    pub fn new(
        cx: &Context<'a>,
        symbols: Option<Symbols<'a>>,
        is_dynamic: bool,
        has_addends: bool,
    ) -> Self {
        let elf = cx.elf;
        Self {
            symbols,
            versions: is_dynamic.then(|| elf.versions()),
            has_addends,
            number_width: if elf.wide && !cx.options.wide { 12 } else { cx.address_width() },
            has_type_data: elf.wide && elf.machine() == em::SPARCV9,
            is_alpha: elf.machine() == em::ALPHA,
        }
    }

    pub fn print(&self, cx: &mut Context<'a>, table: &'a [u8]) {
        cx.out.print(headings(cx));
        cx.out.print(if self.has_addends { " + Addend\n" } else { "\n" });
        let mut types = TypeColumn::default();
        for relocation in cx.elf.relocations(table, self.has_addends) {
            self.row(cx, &relocation, &mut types);
        }
    }

    #[inline]
    fn row(&self, cx: &mut Context<'a>, relocation: &Relocation, types: &mut TypeColumn) {
        cx.out.hex(relocation.r_offset(), self.number_width).str("  ");
        cx.out.hex(relocation.r_info(), self.number_width).byte(b' ');
        let kind =
            if self.has_type_data { relocation.r_type() & 0xff } else { relocation.r_type() };
        types.print(cx, kind);

        let addend = relocation.r_addend();
        if self.is_alpha && kind == R_ALPHA_LITUSE && self.has_addends {
            literal_use(cx.out, addend);
        } else if relocation.r_sym() != 0 {
            self.target(cx, relocation.r_sym() as usize, addend);
        } else if self.has_addends {
            let width = cx.address_width() + 4;
            cx.out.spaces(width);
            if addend < 0 {
                cx.out.byte(b'-');
            }
            cx.out.hex(addend.unsigned_abs(), 0);
        }
        if kind == R_SPARC_OLO10 && cx.elf.machine() == em::SPARCV9 {
            let second_addend = i64::from(relocation.r_type().cast_signed() >> 8);
            cx.out.str(" + ").hex(second_addend.cast_unsigned(), 0);
        }
        cx.out.newline();
        if let Relocation::Mips64(relocation) = relocation {
            for (label, kind) in
                [("Type2: ", relocation.r_type2()), ("Type3: ", relocation.r_type3())]
            {
                let name = type_name(cx, kind.into(), false);
                cx.out.spaces(20).str(label).str(&name).newline();
            }
        }
    }

    /// The symbol's value and name, and the addend.
    fn target(&self, cx: &mut Context<'a>, index: usize, addend: i64) {
        let found = self.symbols.as_ref().and_then(|symbols| Some((symbols, symbols.get(index)?)));
        let Some((symbols, symbol)) = found else {
            return cx.out.error(format_args!(" bad symbol index: {index:08x} in reloc"));
        };
        let name = symbols.name(&symbol);
        let version = self.versions.and_then(|versions| versions.of(index, &symbol));
        cx.out.byte(b' ');
        if symbol.r#type() == SymbolType::GNU_IFUNC {
            resolver_call(cx, name.filter(|_| symbol.st_name() != 0), version);
        } else {
            let width = cx.address_width();
            cx.out.hex(symbol.st_value(), width).spaces(if cx.elf.wide { 1 } else { 3 });
        }
        match (symbol.st_name(), name) {
            (0, _) => unnamed(cx, &symbol, symbols.section_index(index, &symbol)),
            (_, Some(name)) => {
                cx.out.name(name, NAME_WIDTH);
                if let Some(version) = version {
                    version_suffix(cx.out, version);
                }
            }
            (offset, None) if symbols.strings.is_none() => {
                write!(cx.out, "<string table index: {offset:3}>");
            }
            (offset, None) => {
                cx.out.error(format_args!("<corrupt string table index: {offset:3}>"))
            }
        }
        if self.has_addends {
            cx.out.str(if addend < 0 { " - " } else { " + " }).hex(addend.unsigned_abs(), 0);
        }
    }
}

#[rustfmt::skip]
fn headings(cx: &Context) -> &'static str {
    match (cx.elf.wide, cx.options.wide) {
        (false, false) => " Offset     Info    Type            Sym.Value  Sym. Name",
        (false, true) => " Offset     Info    Type                Sym. Value  Symbol's Name",
        (true, false) => "  Offset          Info           Type           Sym. Value    Sym. Name",
        (true, true) =>
            "    Offset             Info             Type               Symbol's Value  Symbol's Name",
    }
}

/// The Type column. Types come in long runs, so the last one's text is kept.
#[derive(Default)]
struct TypeColumn {
    kind: Option<u32>,
    text: String,
}

impl TypeColumn {
    #[inline]
    fn print(&mut self, cx: &mut Context, kind: u32) {
        if self.kind.replace(kind) != Some(kind) {
            self.text = type_name(cx, kind, cx.options.wide);
        }
        cx.out.print(&self.text);
    }
}

fn type_name(cx: &Context, kind: u32, is_wide: bool) -> String {
    match cx.elf.target.relocation(kind) {
        Some(name) if is_wide => format!("{name:22}"),
        Some(name) => format!("{:17}", cut(name, 17)),
        None => format!("unrecognized: {kind:<7x}"),
    }
}

/// The value of an indirect function is what its resolver returns, which is shown as a call.
fn resolver_call(cx: &mut Context, name: Option<&[u8]>, version: Option<SymbolVersion>) {
    let width = if cx.elf.wide { 14 } else { 8 };
    let columns = cx.out.name(name.unwrap_or(b"??"), width);
    if let Some(version) = version {
        version_suffix(cx.out, version);
    }
    cx.out.str("()").spaces(width.saturating_sub(columns) + 1);
}

/// A symbol without a name stands for its section, if for anything.
fn unnamed(cx: &mut Context, symbol: &Symbol, home: Option<u32>) {
    let elf = cx.elf;
    if symbol.r#type() != SymbolType::SECTION {
        cx.out.name(b"<null>", NAME_WIDTH);
    } else if let Some(section) = home.and_then(|home| elf.section(home)) {
        cx.out.name(elf.section_name(section), NAME_WIDTH);
    } else {
        let special = elf.target.special_section_long(symbol.st_shndx()).filter(|_| home.is_none());
        // readelf extends the sign of a reserved index.
        let index = home.unwrap_or(0xffff_0000 | u32::from(symbol.st_shndx()));
        let name = special.unwrap_or_else(|| format!("<section {index:#x}>").into());
        cx.out.name(name.as_bytes(), NAME_WIDTH);
    }
}

/// On Alpha, this addend says how an instruction uses a literal.
fn literal_use(out: &mut Console, addend: i64) {
    const USES: [&str; 7] = ["ADDR", "BASE", "BYTOFF", "JSR", "TLSGD", "TLSLDM", "JSRDIRECT"];
    match usize::try_from(addend).ok().and_then(|index| USES.get(index)) {
        Some(name) => write!(out, " ({name})"),
        None => write!(out, " (<unknown addend: {addend:x}>)"),
    }
}
