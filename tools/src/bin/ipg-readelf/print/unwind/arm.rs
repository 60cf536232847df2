//! The index and the table of ARM's exception handling ABI.

use ipg_grammars::elf::SectionType;
use ipg_grammars::elf_arm::{IndexEntry, IndexTable, TableEntry};

use super::instructions;
use super::links::{Link, Links};
use crate::context::Context;
use crate::file::Section;
use crate::text::entries;

const ARM_EXIDX: SectionType = SectionType(0x7000_0001);

const ENTRY_SIZE: u8 = 8;

/// Where in an index entry its second word is.
const CONTENT_OFFSET: u64 = 4;

/// The routines whose data is known to start with unwinding instructions.
const GCC_PERSONALITIES: [&[u8]; 4] = [
    b"__gcc_personality_v0",
    b"__gxx_personality_v0",
    b"__gcj_personality_v0",
    b"__gnu_objc_personality_v0",
];

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    if elf.sections.is_empty() {
        // As in readelf, this fails without a message.
        return cx.out.fail();
    }
    if elf.sections_of(ARM_EXIDX).next().is_none() {
        return writeln!(cx.out, "\nThere are no unwind sections in this file.");
    }
    let mut links = Links::new(elf);
    for section in elf.sections_of(ARM_EXIDX) {
        let (title, count) = (elf.title(section), entries(section.size / u64::from(ENTRY_SIZE)));
        writeln!(
            cx.out,
            "\nUnwind section '{title}' at offset {:#x} contains {count}:",
            section.offset
        );
        let Some(table) = section.data.and_then(|data| IndexTable::parse(data, elf.order).ok())
        else {
            cx.out.fatal(format_args!("The unwind section '{title}' lies outside the file"));
            continue;
        };
        for (offset, entry) in (0..).step_by(ENTRY_SIZE.into()).zip(table.entries()) {
            cx.out.newline();
            print_index_entry(cx, &mut links, section, offset, &entry);
        }
        cx.out.newline();
    }
}

fn print_index_entry<'a>(
    cx: &mut Context<'a>,
    links: &mut Links<'a>,
    section: &Section,
    offset: u64,
    entry: &IndexEntry,
) {
    let content = entry.content();
    let function = links.follow(cx, section, offset, &entry.function());
    let table = links.follow(cx, section, offset + CONTENT_OFFSET, &content);
    if entry.function().top_bit() {
        cx.out.warn(format_args!("corrupt index table entry: {:x}", entry.function().word()));
        cx.out.fail();
    }
    print_address(cx, function.address, links.function(&function));
    if entry.cannot_unwind() && table.symbol.is_none() {
        cx.out.str(": 0x1 [cantunwind]\n");
    } else if content.top_bit() {
        cx.out.str(": 0x").hex(content.word(), 0).newline();
        // Damage in an inline entry leaves readelf's exit status alone.
        print_compact(cx, &entry.inline());
    } else {
        cx.out.str(": @0x").hex(table.address, 0).newline();
        if !print_table_entry(cx, links, &table) {
            cx.out.fail();
        }
    }
}

fn print_address(cx: &mut Context, address: u64, function: Option<(&[u8], u64)>) {
    cx.out.str("0x").hex(address, 0);
    if let Some((name, distance)) = function {
        cx.out.str(" <");
        cx.out.text(name);
        if distance != 0 {
            cx.out.str("+0x").hex(distance, 0);
        }
        cx.out.str(">");
    }
}

/// Gives whether the entry is sound.
fn print_table_entry<'a>(cx: &mut Context<'a>, links: &mut Links<'a>, link: &Link) -> bool {
    let (elf, address) = (cx.elf, link.address);
    let place = match link.section().and_then(|index| elf.section(index.into())) {
        Some(section) => Some((section, address)),
        None => elf.section_at(address).map(|section| (section, address - section.address)),
    };
    let Some((section, offset)) = place else {
        cx.out.warn(format_args!("Could not locate .ARM.extab section containing {address:#x}."));
        return false;
    };
    let Ok(entry) = TableEntry::parse(section.data.unwrap_or_default(), elf.order, offset) else {
        let title = elf.title(section);
        cx.out.warn(format_args!(
            "Unwind entry contains corrupt offset ({offset:#x}) into section {title}"
        ));
        return false;
    };
    if entry.first().top_bit() {
        return print_compact(cx, &entry);
    }
    let routine = links.follow(cx, section, offset, &entry.first());
    let is_external = routine.address == 0 && routine.section().is_none();
    let named = routine.symbol.filter(|_| is_external).and_then(|symbol| links.name(&symbol));
    let function = named.map(|name| (name, 0)).or_else(|| links.function(&routine));
    cx.out.str("  Personality routine: ");
    print_address(cx, routine.address, function);
    cx.out.newline();
    let is_gcc =
        function.is_some_and(|(name, _)| GCC_PERSONALITIES.iter().any(|it| name.starts_with(it)));
    !is_gcc || instructions::print(cx.out, &entry)
}

fn print_compact(cx: &mut Context, entry: &TableEntry) -> bool {
    let index = entry.index();
    if index > 0xf {
        cx.out.warn(format_args!(
            "Corrupt ARM compact model table entry: {:x} ",
            entry.first().word()
        ));
    }
    cx.out.str("  Compact model index: ").decimal(index, 0).newline();
    if index <= 2 {
        return instructions::print(cx.out, entry);
    }
    cx.out.warn("Unknown ARM compact model index encountered");
    cx.out.str("  [reserved]\n");
    false
}
