//! `-d`: the dynamic table.

use ipg_grammars::elf::{DynamicTag, GnuHashTable, SegmentType, SymbolInfoTable};

use crate::context::Context;
use crate::machines::em;
use crate::names::{c_hex, utc_time};
use crate::text;

pub fn print(cx: &mut Context) {
    let dynamic = cx.elf.dynamic();
    let Some((offset, _)) = dynamic.extent else {
        if cx.options.dynamic {
            cx.out.print("\nThere is no dynamic section in this file.\n");
        }
        return;
    };
    check(cx);
    if !cx.options.dynamic {
        return;
    }
    if offset != 0 {
        let count = text::entries(dynamic.entries().count() as u64);
        writeln!(cx.out, "\nDynamic section at offset {offset:#x} contains {count}:");
    }
    cx.out.print("  Tag        Type                         Name/Value\n");
    let (tag_width, name_width) = if cx.elf.wide { (16, 19_usize) } else { (8, 27) };
    for entry in dynamic.entries() {
        let name = cx.elf.target.dynamic_tag(entry.d_tag().0);
        cx.out.str(" 0x").hex(entry.d_tag().0, tag_width).str(" (").str(&name).byte(b')');
        // A name that is too long is padded by its excess, as a negative width does in C.
        cx.out.spaces(name_width.abs_diff(name.len()).max(1));
        value(cx, entry.d_tag(), entry.d_val());
        cx.out.newline();
    }
}

/// Reports the tables that the dynamic table names, that are needed, and that cannot be read.
fn check(cx: &mut Context) {
    let (dynamic, options) = (cx.elf.dynamic(), cx.options);
    let hashes = &dynamic.hash_tables;
    let needs_hashes = options.histogram || (options.use_dynamic && cx.elf.sections.is_empty());
    let is_sound = |table: GnuHashTable| {
        hashes.gnu_chain_count().is_some() || table.buckets().iter().all(|symbol| symbol == 0)
    };
    let tables = [
        (DynamicTag::STRTAB, "dynamic string table", dynamic.strings.is_none()),
        (DynamicTag::HASH, "hash table", needs_hashes && hashes.classic.is_none()),
        (DynamicTag::GNU_HASH, "GNU hash table", needs_hashes && !hashes.gnu.is_some_and(is_sound)),
    ];
    for (tag, name, is_missing) in tables {
        if is_missing && let Some(address) = dynamic.nonzero(tag) {
            cx.out.error(format_args!("Unable to read the {name} at address {address:#x}"));
        }
    }
}

fn value(cx: &mut Context, tag: DynamicTag, value: u64) {
    use DynamicTag as Tag;
    let elf = cx.elf;
    if let Some(text) = elf.target.dynamic_value(tag.0, value) {
        return cx.out.print(&text);
    }
    let string = elf.dynamic().string(value);
    if let Some(label) = string_label(tag) {
        return labelled_string(cx, tag, label, string, value);
    }
    match tag {
        Tag::PLTRELSZ
        | Tag::RELASZ
        | Tag::RELAENT
        | Tag::RELSZ
        | Tag::RELENT
        | Tag::RELRSZ
        | Tag::RELRENT
        | Tag::STRSZ
        | Tag::SYMENT
        | Tag::PLTPADSZ
        | Tag::MOVEENT
        | Tag::MOVESZ
        | Tag::PREINIT_ARRAYSZ
        | Tag::INIT_ARRAYSZ
        | Tag::FINI_ARRAYSZ
        | Tag::GNU_CONFLICTSZ
        | Tag::GNU_LIBLISTSZ => write!(cx.out, "{value} (bytes)"),
        Tag::VERDEFNUM | Tag::VERNEEDNUM | Tag::RELACOUNT | Tag::RELCOUNT => {
            write!(cx.out, "{value}");
        }
        Tag::PLTREL => cx.out.print(&elf.target.dynamic_tag(value)),
        Tag::BIND_NOW => {}
        Tag::GNU_PRELINKED => cx.out.print(&utc_time(value.cast_signed())),
        Tag::MIPS_IVERSION if matches!(elf.machine(), em::MIPS | em::MIPS_RS3_LE) => {
            cx.out.print("Interface Version: ");
            cx.out.text(string.unwrap_or(format!("<corrupt: {value:x}>").as_bytes()));
        }
        _ => write!(cx.out, "{value:#x}"),
    }
}

/// What comes before the value of a tag that names a string.
fn string_label(tag: DynamicTag) -> Option<&'static str> {
    Some(match tag {
        DynamicTag::NEEDED => "Shared library",
        DynamicTag::SONAME => "Library soname",
        DynamicTag::RPATH => "Library rpath",
        DynamicTag::RUNPATH => "Library runpath",
        DynamicTag::USED => "Not needed object",
        DynamicTag::AUXILIARY => "Auxiliary library",
        DynamicTag::FILTER => "Filter library",
        DynamicTag::CONFIG => "Configuration file",
        DynamicTag::DEPAUDIT => "Dependency audit library",
        DynamicTag::AUDIT => "Audit library",
        _ => return None,
    })
}

fn labelled_string(cx: &mut Context, tag: DynamicTag, label: &str, text: Option<&[u8]>, at: u64) {
    use DynamicTag as Tag;
    let Some(text) = text.filter(|text| tag != Tag::USED || !text.is_empty()) else {
        if !matches!(tag, Tag::NEEDED | Tag::SONAME | Tag::RPATH | Tag::RUNPATH | Tag::USED) {
            write!(cx.out, "{label}: ");
        }
        return write!(cx.out, "{at:#x}");
    };
    write!(cx.out, "{label}: [");
    cx.out.text(text).byte(b']');
    let segment = || cx.elf.segments.iter().rfind(|it| it.header.p_type() == SegmentType::INTERP);
    if tag == Tag::NEEDED && segment().and_then(|it| it.interpreter()) == Some(text) {
        cx.out.print(" program interpreter");
    }
}

/// Solaris's table of where each dynamic symbol is bound.
pub fn print_symbol_info(cx: &mut Context) {
    const BOUND_TO_SELF: u16 = 0xffff;
    const BOUND_TO_PARENT: u16 = 0xfffe;
    const FLAGS: [(u16, &str); 4] =
        [(1, " DIRECT"), (2, " PASSTHRU"), (4, " COPY"), (8, " LAZYLOAD")];

    let (elf, dynamic) = (cx.elf, cx.elf.dynamic());
    let (Some(address), Some(size)) =
        (dynamic.nonzero(DynamicTag::SYMINFO), dynamic.nonzero(DynamicTag::SYMINSZ))
    else {
        return;
    };
    let offset = elf.offset_or_address(address, size);
    let table = elf.bytes_at(offset, size).map(|data| SymbolInfoTable::parse(data, elf.order));
    let Some(Ok(entries)) = table.map(|table| table?.entries()) else {
        cx.out.past_end(size, "symbol information");
        return cx.out.fail();
    };
    let Some(symbols) = dynamic.symbols.filter(|_| dynamic.strings.is_some()) else {
        return cx.out.fatal("There are no dynamic symbols for the symbol information");
    };
    let count = text::entries(entries.total() as u64);
    writeln!(cx.out, "\nDynamic info segment at offset {} contains {count}:", c_hex(offset));
    cx.out.print(" Num: Name                           BoundTo     Flags\n");
    let libraries: Vec<_> = dynamic.entries().map(|entry| entry.d_val()).collect();
    for (index, entry) in entries.map_while(Result::ok).enumerate() {
        write!(cx.out, "{index:4}: ");
        match symbols.get(index).map(|symbol| (symbols.name(&symbol), symbol.st_name())) {
            Some((Some(name), _)) => _ = cx.out.name(name, 30),
            Some((None, offset)) => write!(cx.out, "<corrupt: {offset:19}>"),
            None => cx.out.print("<corrupt index>"),
        }
        cx.out.byte(b' ');
        let bound_to = entry.si_boundto();
        let library = libraries.get(usize::from(bound_to)).filter(|_| bound_to != 0);
        match (bound_to, library.and_then(|&name| dynamic.string(name))) {
            (BOUND_TO_SELF, _) => cx.out.print("SELF       "),
            (BOUND_TO_PARENT, _) => cx.out.print("PARENT     "),
            (_, Some(name)) => {
                cx.out.name(name, 10);
                cx.out.byte(b' ');
            }
            (_, None) => write!(cx.out, "{bound_to:<10} "),
        }
        for (_, name) in FLAGS.iter().filter(|(flag, _)| entry.si_flags() & flag != 0) {
            cx.out.print(name);
        }
        cx.out.newline();
    }
}
