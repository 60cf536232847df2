//! Warnings about section and program headers.

use ipg_grammars::elf::{FileType, SectionFlags, SectionType, SegmentType};

use crate::context::Context;
use crate::file::{Section, Segment};

/// Reports on the section header table as a whole, and returns whether it could be read.
pub fn section_table(cx: &mut Context) -> bool {
    let elf = cx.elf;
    let standard_size = if elf.wide { 64 } else { 40 };
    let declared = (elf.declared_sections(), elf.header.e_shentsize());
    table(cx, ("section", "e_shentsize"), declared, standard_size, !elf.sections.is_empty());
    if elf.sections.is_empty() {
        return false;
    }
    let count = elf.sections.len();
    for section @ &Section { index, link, info, .. } in &elf.sections {
        if link as usize > count {
            cx.out
                .warn(format_args!("Section {index} has an out of range sh_link value of {link}"));
        }
        if section.has(SectionFlags::INFO_LINK) && info as usize > count {
            cx.out
                .warn(format_args!("Section {index} has an out of range sh_info value of {info}"));
        }
    }
    let names = elf.section(elf.header.names_index()).filter(|it| it.index != 0 && it.size != 0);
    if let Some(names) = names.filter(|_| elf.section_names.is_none()) {
        cx.out.past_end(names.size, "string table");
    }
    let mut has_dynamic_symbols = false;
    for section in &elf.sections {
        if section.kind == SectionType::DYNSYM && std::mem::replace(&mut has_dynamic_symbols, true)
        {
            cx.out.error("File contains multiple dynamic symbol tables");
        }
        entry_size(cx, section);
        if cx.options.lint {
            emptiness(cx, section);
        }
    }
    true
}

/// Reports on the program header table as a whole.
pub fn segment_table(cx: &mut Context) {
    let elf = cx.elf;
    let standard_size = if elf.wide { 56 } else { 32 };
    let count = u64::from(elf.header.segment_count());
    if count * u64::from(standard_size) >= elf.bytes.len() as u64 {
        let message = format!("Too many program headers - {count:#x} - the file is not that big");
        return cx.out.error(message);
    }
    let declared = (count, elf.header.e_phentsize());
    table(cx, ("program", "e_phentsize"), declared, standard_size, !elf.segments.is_empty());
}

fn table(
    cx: &mut Context,
    (kind, field): (&str, &str),
    (count, size): (u64, u16),
    standard_size: u16,
    was_read: bool,
) {
    let compared = |relation| {
        format!(
            "The {field} field in the ELF header is {relation} than the size of an ELF {kind} header"
        )
    };
    if size < standard_size {
        return cx.out.error(compared("less"));
    }
    if size > standard_size {
        cx.out.warn(compared("larger"));
    }
    if !was_read {
        cx.out.past_end(count.saturating_mul(size.into()), &format!("{kind} headers"));
    }
}

fn entry_size(cx: &mut Context, section: &Section) {
    let Section { index, declared_entry_size, entry_size, .. } = *section;
    if declared_entry_size != entry_size {
        cx.out.error(format_args!(
            "Section {index} has invalid sh_entsize of {declared_entry_size:x}"
        ));
        cx.out.error(format_args!(
            "(Using the expected size of {entry_size:x} for the rest of this dump)"
        ));
    }
}

fn emptiness(cx: &mut Context, section: &Section) {
    use SectionType as Type;
    let title = cx.elf.title(section);
    match section.kind {
        _ if section.size != 0 => {}
        Type::REL | Type::RELA => {
            cx.out.warn(format_args!("Section '{title}': zero-sized relocation section"));
        }
        Type::NOTE | Type::PROGBITS => {
            cx.out.warn(format_args!("Section '{title}': has a size of zero - is this intended ?"));
        }
        _ => {}
    }
}

/// Warns of a link, info or size that does not suit the section's type.
pub fn section_fields(cx: &mut Context, section: &Section) {
    let index = section.index;
    for problem in [link_problem(cx, section), info_problem(cx, section)].into_iter().flatten() {
        cx.out.warn(format_args!("[{index:2}]: {problem}"));
    }
    let is_stored = section.kind != SectionType::NOBITS && is_generic(section.kind);
    if is_stored && section.size > cx.elf.bytes.len() as u64 {
        cx.out.warn(format_args!("Size of section {index} is larger than the entire file!"));
    }
}

fn is_generic(kind: SectionType) -> bool {
    kind.0 < SectionType::LOW_OS.0
}

/// The relocations of a linked file may belong to no section and use no symbols.
fn is_linked(cx: &Context) -> bool {
    matches!(cx.elf.header.e_type(), FileType::EXEC | FileType::DYN)
}

fn kind_at(cx: &Context, index: u32) -> Option<SectionType> {
    cx.elf.section(index).filter(|_| index != 0).map(|section| section.kind)
}

fn link_problem(cx: &Context, section: &Section) -> Option<String> {
    use SectionType as Type;
    let link = section.link;
    let linked = kind_at(cx, link);
    match section.kind {
        Type::REL | Type::RELA if link == 0 && is_linked(cx) => None,
        Type::REL | Type::RELA | Type::SYMTAB_SHNDX | Type::GROUP => symbols_problem(link, linked),
        Type::HASH | Type::GNU_HASH | Type::GNU_VERSYM => symbols_problem(link, linked),
        Type::DYNAMIC | Type::SYMTAB | Type::DYNSYM => strings_problem(link, linked),
        Type::GNU_VERNEED | Type::GNU_VERDEF | Type::GNU_LIBLIST => strings_problem(link, linked),
        Type::INIT_ARRAY | Type::FINI_ARRAY | Type::PREINIT_ARRAY if link != 0 => {
            Some(format!("Unexpected value ({link}) in link field."))
        }
        _ => None,
    }
}

fn symbols_problem(link: u32, linked: Option<SectionType>) -> Option<String> {
    (!matches!(linked, Some(SectionType::SYMTAB | SectionType::DYNSYM)))
        .then(|| format!("Link field ({link}) should index a symtab section."))
}

fn strings_problem(link: u32, linked: Option<SectionType>) -> Option<String> {
    (linked != Some(SectionType::STRTAB))
        .then(|| format!("Link field ({link}) should index a string section."))
}

fn info_problem(cx: &Context, section: &Section) -> Option<String> {
    use SectionType as Type;
    let info = section.info;
    let unexpected = || (info != 0).then(|| format!("Unexpected value ({info}) in info field."));
    let is_array = |kind| matches!(kind, Type::INIT_ARRAY | Type::FINI_ARRAY | Type::PREINIT_ARRAY);
    let is_relocatable = |kind| {
        matches!(kind, Type::PROGBITS | Type::NOBITS | Type::NOTE)
            || is_array(kind)
            || !is_generic(kind)
    };
    match section.kind {
        Type::REL | Type::RELA if info == 0 && is_linked(cx) => None,
        Type::REL | Type::RELA => (!kind_at(cx, info).is_some_and(is_relocatable))
            .then(|| format!("Info field ({info}) should index a relocatable section.")),
        Type::DYNAMIC | Type::HASH | Type::SYMTAB_SHNDX => unexpected(),
        kind if is_array(kind) => unexpected(),
        Type::GROUP | Type::SYMTAB | Type::DYNSYM | Type::NOBITS => None,
        _ if section.has(SectionFlags::INFO_LINK) => kind_at(cx, info)
            .is_none()
            .then(|| "Expected link to another section in info field".into()),
        kind if is_generic(kind) && !section.has(SectionFlags::GNU_MBIND) => unexpected(),
        _ => None,
    }
}

/// Reports what is wrong with segment `index`.
pub fn segment(cx: &mut Context, index: usize, segment: &Segment) {
    let elf = cx.elf;
    let header = segment.header;
    let earlier = |kind| elf.segments[..index].iter().rev().any(|it| it.header.p_type() == kind);
    match header.p_type() {
        SegmentType::LOAD if header.p_memsz() < header.p_filesz() => {
            cx.out.error("the segment's file size is larger than its memory size");
        }
        SegmentType::PHDR => {
            if earlier(SegmentType::LOAD) {
                cx.out.error("the PHDR segment must occur before any LOAD segment");
            }
            if !elf.segments.iter().any(|load| covers(load, segment)) {
                cx.out.error("the PHDR segment is not covered by a LOAD segment");
            }
        }
        SegmentType::DYNAMIC => {
            if earlier(SegmentType::DYNAMIC) {
                cx.out.error("more than one dynamic segment");
            }
            dynamic_segment(cx, segment);
        }
        _ => {}
    }
}

fn covers(load: &Segment, inner: &Segment) -> bool {
    let (load, inner) = (load.header, inner.header);
    let within = |start: u64, outer: u64| {
        start >= outer
            && start.wrapping_add(inner.p_filesz()) <= outer.wrapping_add(load.p_filesz())
    };
    load.p_type() == SegmentType::LOAD
        && within(inner.p_offset(), load.p_offset())
        && within(inner.p_vaddr(), load.p_vaddr())
}

fn dynamic_segment(cx: &mut Context, segment: &Segment) {
    let (elf, header) = (cx.elf, segment.header);
    let mut data = segment.data;
    if !elf.sections.is_empty() {
        let Some(section) = elf.section_named(".dynamic").filter(|it| it.size != 0) else {
            return cx.out.error("no .dynamic section in the dynamic segment");
        };
        data = section.data;
        let is_same = (section.offset, section.size) == (header.p_offset(), header.p_filesz());
        if cx.options.lint && section.kind != SectionType::NOBITS && !is_same {
            cx.out.warn("the .dynamic section is not the same as the dynamic segment");
        }
    }
    if data.is_none() {
        cx.out.error("the dynamic segment offset + size exceeds the size of the file");
    }
}

/// `-L` alone makes readelf dump, and so check, the debugging information. Say that we do not.
pub fn unchecked_debugging_information(cx: &mut Context) {
    const PREFIXES: [&[u8]; 3] = [b".debug_", b".zdebug_", b".eh_frame"];
    let mut names = cx.elf.sections.iter().filter_map(|section| section.name);
    if names.any(|name| PREFIXES.iter().any(|prefix| name.starts_with(prefix))) {
        cx.out.warn("DWARF dumps are not supported, so debugging information was not checked");
    }
}
