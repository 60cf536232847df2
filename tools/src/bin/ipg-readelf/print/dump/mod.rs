//! `-x`, `-p` and `-R`: the contents of sections.

mod contents;
mod hex;
mod relocate;
mod strings;

use std::borrow::Cow;
use std::collections::BTreeSet;

use ipg_grammars::elf::SectionType;

use self::contents::Contents;
pub use self::hex::HexDump;
use self::strings::StringDump;
use crate::context::Context;
use crate::file::Section;
use crate::options::{DumpKind, SectionChoice};

const UNAPPLIED: &str =
    "This section has relocations against it, but these have NOT been applied to this dump.";

pub fn print(cx: &mut Context) {
    let mut missing = BTreeSet::new();
    for (index, kind) in chosen(cx) {
        match u32::try_from(index).ok().and_then(|index| cx.elf.section(index)) {
            Some(section) => dump(cx, section, kind),
            None => _ = missing.insert(index),
        }
    }
    for index in missing {
        cx.out.warn(format_args!("Section {index} was not dumped because it does not exist!"));
        cx.out.fail();
    }
}

/// The dumps to make, in the order of sections.
fn chosen(cx: &mut Context) -> BTreeSet<(u64, DumpKind)> {
    let mut chosen = BTreeSet::new();
    // Backward, as readelf warns.
    for (kind, choice) in cx.options.dumps.iter().rev() {
        match choice {
            SectionChoice::Index(index) => _ = chosen.insert((*index, *kind)),
            SectionChoice::Name(name) => {
                let mut named =
                    cx.elf.sections.iter().filter(|it| it.name == Some(name)).peekable();
                if named.peek().is_none() {
                    let name = String::from_utf8_lossy(name);
                    let reason = "it does not exist";
                    cx.out.warn(format_args!("Section '{name}' was not dumped because {reason}"));
                }
                chosen.extend(named.map(|section| (section.index.into(), *kind)));
            }
        }
    }
    chosen
}

fn dump<'a>(cx: &mut Context<'a>, section: &Section<'a>, kind: DumpKind) {
    let elf = cx.elf;
    if section.size == 0 || section.kind == SectionType::NOBITS {
        return cx.titled("Section '", section, "' has no data to dump.\n");
    }
    let Some(data) = elf.bytes_at(section.offset, section.size) else {
        cx.out.past_end(section.size, "section contents");
        return cx.out.fail();
    };
    let form = if kind == DumpKind::Strings { "String" } else { "Hex" };
    cx.titled(&format!("\n{form} dump of section '"), section, "':\n");
    let Some(mut contents) = Contents::open(cx, section, data) else { return cx.out.fail() };

    match (elf.relocations_against(section), kind) {
        (None, _) => {}
        (Some(_), DumpKind::Hex) => writeln!(cx.out, " NOTE: {UNAPPLIED}"),
        (Some(_), DumpKind::Strings) => writeln!(cx.out, "  Note: {UNAPPLIED}"),
        (Some(table), DumpKind::Relocated) => {
            if !relocate::apply(cx, section, table, &mut contents) {
                return cx.out.fail();
            }
        }
    }
    if kind == DumpKind::Strings {
        let mut dump = StringDump::new(cx.out);
        contents.stream(|bytes| dump.write(bytes));
        dump.finish();
    } else {
        let mut dump = HexDump::new(cx.out, section.address);
        contents.stream(|bytes| dump.write(bytes));
        dump.finish();
    }
    cx.out.newline();
}

/// `data`, the bytes of `section`, as `-R` would show them.
pub fn relocated<'a>(cx: &mut Context<'a>, section: &Section<'a>, data: &'a [u8]) -> Cow<'a, [u8]> {
    let mut contents = Contents::Plain(data.into());
    if let Some(table) = cx.elf.relocations_against(section) {
        relocate::apply(cx, section, table, &mut contents);
    }
    if let Contents::Plain(bytes) = contents { bytes } else { data.into() }
}
