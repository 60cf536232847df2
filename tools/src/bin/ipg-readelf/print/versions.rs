//! `-V`: the sections that define, need and assign symbol versions.

use ipg_grammars::elf::{
    DynamicTag, SectionType, Version, VersionDefinition, VersionDefinitions, VersionFlags,
    VersionNeed, VersionNeeds, VersionTable,
};

use super::symbols;
use crate::context::Context;
use crate::file::{Section, VERSION_RECORD_SIZE};
use crate::text;

const DEFINITION_SIZE: u32 = 20;

pub fn print(cx: &mut Context) {
    let mut found = false;
    for section in &cx.elf.sections {
        match section.kind {
            SectionType::GNU_VERDEF => definitions(cx, section),
            SectionType::GNU_VERNEED => needs(cx, section),
            SectionType::GNU_VERSYM if cx.elf.section(section.link).is_some() => table(cx, section),
            _ => continue,
        }
        found = true;
    }
    if !found {
        cx.out.print("\nNo version information found in this file.\n");
    }
}

fn heading<'a>(cx: &mut Context<'a>, what: &str, section: &Section<'a>, count: u64) {
    let (title, count) = (cx.elf.title(section), text::entries(count));
    let Section { address, offset, link, .. } = *section;
    writeln!(cx.out, "\nVersion {what} section '{title}' contains {count}:");
    let linked = cx.elf.title_at(link);
    writeln!(cx.out, " Addr: 0x{address:016x}  Offset: 0x{offset:08x}  Link: {link} ({linked})");
}

/// The heading of a section of linked records, and its bytes.
fn open<'a>(cx: &mut Context<'a>, what: &str, section: &Section<'a>) -> Option<&'a [u8]> {
    heading(cx, what, section, section.info.into());
    if section.data.is_none() {
        cx.out.past_end(section.size, &format!("version {what} section"));
    }
    section.data.filter(|data| !data.is_empty())
}

/// Where a record is in its section, as C's `%#06x` prints it.
fn position(cx: &mut Context, span: Option<std::ops::Range<usize>>) {
    match span.map_or(0, |span| span.start) {
        0 => cx.out.print("  000000: "),
        start => write!(cx.out, "  {start:#06x}: "),
    }
}

/// A string of the dynamic table after `label`, or its offset after `fallback`.
fn string(cx: &mut Context, offset: u32, label: &str, fallback: &str) {
    match cx.elf.dynamic().string(offset) {
        Some(name) => {
            cx.out.print(label);
            cx.out.text(name);
        }
        None => cx.out.print(fallback),
    }
}

fn definitions<'a>(cx: &mut Context<'a>, section: &Section<'a>) {
    let Some(data) = open(cx, "definition", section) else { return };
    let table = VersionDefinitions::parse(data, cx.elf.order, section.info.into(), &[][..]);
    let mut budget = data.len();
    let mut count = 0;
    for found in table.and_then(|table| table.definitions()).into_iter().flatten().flatten() {
        definition(cx, found, &mut budget);
        count += 1;
        if found.vd_next() < DEFINITION_SIZE && count < section.info {
            return cx.out.warn(format_args!("Invalid vd_next field of {:x}", found.vd_next()));
        }
    }
    if count < section.info {
        cx.out.print("  Version definition past end of section\n");
    }
}

/// `budget` is how many more parents the section could hold, were they not to overlap.
fn definition(cx: &mut Context, definition: VersionDefinition, budget: &mut usize) {
    position(cx, definition.span());
    let (revision, flags) = (definition.vd_version(), flags(definition.vd_flags()));
    let (index, count) = (definition.vd_ndx(), definition.vd_cnt());
    write!(cx.out, "Rev: {revision}  Flags: {flags}  Index: {index}  Cnt: {count}  ");
    let mut shown = 0;
    for name in definition.names().into_iter().flatten().flatten().take(*budget + 1) {
        let offset = name.vda_name();
        if shown == 0 {
            string(cx, offset, "Name: ", &format!("Name index: {offset}"));
        } else {
            position(cx, name.span());
            write!(cx.out, "Parent {shown}");
            string(cx, offset, ": ", &format!(", name index: {offset}"));
            *budget -= 1;
        }
        cx.out.newline();
        shown += 1;
    }
    if shown < count.max(1) {
        cx.out.print("  Version def aux past end of section\n");
    }
}

fn needs<'a>(cx: &mut Context<'a>, section: &Section<'a>) {
    let Some(data) = open(cx, "needs", section) else { return };
    let table = VersionNeeds::parse(data, cx.elf.order, section.info.into(), &[][..]);
    let mut budget = data.len() / VERSION_RECORD_SIZE;
    let mut count = 0;
    for found in table.and_then(|table| table.needs()).into_iter().flatten().flatten() {
        need(cx, found, &mut budget);
        count += 1;
        if (found.vn_next() as usize) < VERSION_RECORD_SIZE && count < section.info {
            return cx.out.warn(format_args!("Invalid vn_next field of {:x}", found.vn_next()));
        }
    }
    if count < section.info {
        cx.out.warn("Missing Version Needs information");
    }
}

/// `budget` is how many more versions the section could hold, were they not to overlap.
fn need(cx: &mut Context, need: VersionNeed, budget: &mut usize) {
    position(cx, need.span());
    write!(cx.out, "Version: {}  File: ", need.vn_version());
    string(cx, need.vn_file(), "", &format!("{:x}", need.vn_file()));
    writeln!(cx.out, "  Cnt: {}", need.vn_cnt());
    let mut shown = 0;
    let versions = need.versions().into_iter().flatten().flatten();
    for version in versions.take(usize::from(need.vn_cnt()).min(*budget)) {
        position(cx, version.span());
        let offset = version.vna_name();
        string(cx, offset, "  Name: ", &format!("  Name index: {offset:x}"));
        let (flags, index) = (flags(version.vna_flags()), version.vna_other());
        writeln!(cx.out, "  Flags: {flags}  Version: {index}");
        shown += 1;
        *budget -= 1;
    }
    if shown < need.vn_cnt() {
        cx.out.warn("Missing Version Needs auxiliary information");
    }
}

fn flags(flags: VersionFlags) -> String {
    let (base, weak, info) = (VersionFlags::BASE.0, VersionFlags::WEAK.0, VersionFlags::INFO.0);
    let names =
        [(base, "BASE"), (weak, "WEAK"), (info, "INFO"), (!(base | weak | info), "<unknown>")];
    let set: Vec<_> = names.iter().filter(|(bits, _)| flags.0 & bits != 0).map(|it| it.1).collect();
    if set.is_empty() { "none".into() } else { set.join(" | ") }
}

/// The version of each dynamic symbol, four to a line.
fn table<'a>(cx: &mut Context<'a>, section: &Section<'a>) {
    let elf = cx.elf;
    let symbols = elf.section(section.link).and_then(|linked| symbols::read(cx, linked));
    let Some(symbols) = symbols.filter(|symbols| symbols.strings.is_some()) else { return };
    let count = usize::try_from(section.size / 2).unwrap_or(usize::MAX);
    heading(cx, "symbols", section, count as u64);
    let versions = elf.versions();
    // readelf reads where the dynamic table says. For a Go program, which has no such entry, that
    // is the file header.
    let address = elf.dynamic().value(DynamicTag::VERSYM).unwrap_or(0);
    let data = cx.loaded(address, section.size);
    let table = data.and_then(|data| VersionTable::parse(data, elf.order).ok());
    let Some(Ok(entries)) = table.map(|table| table.versions()) else {
        return cx.out.past_end(section.size, "version symbol data");
    };
    let symbol_count = symbols.count();
    for (index, entry) in entries.map_while(Result::ok).enumerate() {
        if index % 4 == 0 {
            cx.out.str("  ").hex(index as u64, 3).byte(b':');
        }
        match entry.value() {
            0 => cx.out.print("   0 (*local*)    "),
            1 => cx.out.print("   1 (*global*)   "),
            _ if index < symbol_count => cell(cx, entry, versions.label(entry)),
            _ => {
                number(cx, entry);
                cx.out.warn("invalid index into symbol array");
            }
        }
        if index % 4 == 3 || index + 1 == count {
            cx.out.newline();
        }
    }
}

fn number(cx: &mut Context, entry: Version) {
    cx.out.spaced_hex(entry.index(), 4).byte(if entry.hidden() { b'h' } else { b' ' });
}

fn cell(cx: &mut Context, entry: Version, label: Option<&[u8]>) {
    let start = cx.out.position();
    number(cx, entry);
    if let Some(label) = label {
        cx.out.byte(b'(');
        // A name that is too long is padded by its excess, as a negative width does in C.
        cx.out.text(label).left(")", label.len().abs_diff(12));
    }
    cx.out.pad_from(start, 18);
}
