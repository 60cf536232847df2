//! `-g`: section groups.

use ipg_grammars::elf::{Group, GroupFlags, SectionType, SymbolType};

use crate::context::Context;
use crate::file::{Elf, Section};

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    let mut groups = elf.sections_of(SectionType::GROUP).peekable();
    if groups.peek().is_none() {
        return cx.out.print("\nThere are no section groups in this file.\n");
    }
    // For each section, the group that has claimed it.
    let mut owners = vec![None; elf.sections.len()];
    for section in groups {
        if let Err(message) = group(cx, section, &mut owners) {
            cx.out.error(message);
        }
    }
}

fn group<'a>(
    cx: &mut Context<'a>,
    section: &Section<'a>,
    owners: &mut [Option<u32>],
) -> Result<(), String> {
    let (elf, index) = (cx.elf, section.index);
    let title = elf.title(section);
    let signature =
        signature(elf, section).map_err(|it| format!("{it} group section `{title}'"))?;
    let group = section.data.and_then(|data| Group::parse(data, elf.order).ok());
    let group = group.ok_or_else(|| format!("Unable to read group section `{title}'"))?;
    let count = elf.entry_count(section) - 1;
    write!(cx.out, "\n{}group section [{index:5}] `{title}' [", flags(group.flags()));
    writeln!(cx.out.text(signature), "] contains {count} sections:");
    cx.out.print("   [Index]    Name\n");
    for member in group.members().into_iter().flatten().map_while(Result::ok) {
        match owners.get_mut(member as usize) {
            None => cx.out.error(format_args!(
                "section [{member:5}] in group section [{index:5}] > maximum section [{:5}]",
                elf.sections.len() - 1
            )),
            // Intel's compiler puts section 0 into every group.
            Some(Some(owner)) if member != 0 => cx.out.error(format_args!(
                "section [{member:5}] in group section [{index:5}] \
                 already in group section [{owner:5}]"
            )),
            Some(owner) => {
                *owner = Some(index);
                cx.out.str("   [").decimal(member, 5);
                cx.titled("]   ", &elf.sections[member as usize], "\n");
            }
        }
    }
    Ok(())
}

/// The name by which the linker tells copies of a group apart.
fn signature<'a>(elf: &Elf<'a>, group: &Section) -> Result<&'a [u8], &'static str> {
    let table = elf.section(group.link).filter(|table| table.kind == SectionType::SYMTAB);
    let symbols = elf.symbols(table.ok_or("Bad sh_link in")?).ok_or("Corrupt header in")?;
    let index = group.info as usize;
    let symbol = symbols.get(index).ok_or("Bad sh_info in")?;
    if symbol.r#type() != SymbolType::SECTION {
        return Ok(symbols.name(&symbol).unwrap_or(b"<corrupt>"));
    }
    let section = symbols.section_index(index, &symbol).filter(|&section| section != 0);
    Ok(elf.section_name(section.and_then(|it| elf.section(it)).ok_or("Bad sh_info in")?))
}

fn flags(flags: GroupFlags) -> String {
    match flags {
        GroupFlags(0) => String::new(),
        GroupFlags::COMDAT => "COMDAT ".into(),
        GroupFlags(bits) => {
            let (os, processor) = (GroupFlags::MASK_OS.0, GroupFlags::MASK_PROC.0);
            let unknown = !(os | processor | GroupFlags::COMDAT.0);
            let kinds =
                [(os, "<OS specific>"), (processor, "<PROC specific>"), (unknown, "<unknown>")];
            let present = kinds.iter().filter(|(mask, _)| bits & mask != 0);
            format!("[{bits:#x}: {}]", present.map(|(_, name)| *name).collect::<String>())
        }
    }
}
