//! The dynamic symbols and relocations of libLLVM.

use goblin::container::Ctx;
use goblin::elf::section_header::{SHT_DYNSYM, SHT_RELA};
use goblin::elf::{Elf, RelocSection, SectionHeader as GoblinSection, Symtab};
use goblin::strtab::Strtab;
use ipg_grammars::elf::{self, SectionContents, SectionType};
use object::Endianness;
use object::elf::FileHeader64;
use object::read::elf::{FileHeader, Rela, SectionHeader, Sym};

use crate::{Outcome, Workload, add, fetched, text};

pub const SYMBOLS: Workload = Workload {
    name: "ELF symbols with names",
    input: llvm,
    contenders: &[("ipg", our_symbols), ("object", object_symbols), ("goblin", goblin_symbols)],
};

pub const RELOCATIONS: Workload = Workload {
    name: "ELF relocations",
    input: llvm,
    contenders: &[
        ("ipg", our_relocations),
        ("object", object_relocations),
        ("goblin", goblin_relocations),
    ],
};

fn llvm() -> Vec<u8> {
    fetched("libLLVM-15.so.1")
}

fn our_symbols(input: &[u8]) -> Outcome {
    let mut sum = 0;
    for section in elf::parse(input)?.sections()? {
        let section = section?;
        if section.header().sh_type() == SectionType::DYNSYM
            && let SectionContents::Symbols(table) = section.contents()?
        {
            for symbol in table.symbols()? {
                let symbol = symbol?;
                add(
                    &mut sum,
                    [
                        symbol.st_value(),
                        symbol.st_size(),
                        symbol.st_info().into(),
                        text(symbol.name()?),
                    ],
                );
            }
        }
    }
    Ok(sum)
}

fn object_symbols(input: &[u8]) -> Outcome {
    let header = FileHeader64::<Endianness>::parse(input)?;
    let (endian, mut sum) = (header.endian()?, 0);
    let table = header.sections(endian, input)?.symbols(endian, input, object::elf::SHT_DYNSYM)?;
    for symbol in table.iter() {
        let name = symbol.name(endian, table.strings())?;
        add(
            &mut sum,
            [
                symbol.st_value(endian),
                symbol.st_size(endian),
                symbol.st_info().0.into(),
                text(name),
            ],
        );
    }
    Ok(sum)
}

/// Only the section table, since `Elf::parse` would do far more than the others.
fn goblin_sections(input: &[u8]) -> Result<(Vec<GoblinSection>, Ctx), goblin::error::Error> {
    let header = Elf::parse_header(input)?;
    let ctx = Ctx::new(header.container()?, header.endianness()?);
    Ok((GoblinSection::parse(input, header.e_shoff as usize, header.e_shnum.into(), ctx)?, ctx))
}

fn goblin_symbols(input: &[u8]) -> Outcome {
    let ((sections, ctx), mut sum) = (goblin_sections(input)?, 0);
    for section in sections.iter().filter(|section| section.sh_type == SHT_DYNSYM) {
        let linked = &sections[section.sh_link as usize];
        let strings = Strtab::parse(input, linked.sh_offset as usize, linked.sh_size as usize, 0)?;
        let count = (section.sh_size / section.sh_entsize) as usize;
        for symbol in &Symtab::parse(input, section.sh_offset as usize, count, ctx)? {
            let name = strings.get_at(symbol.st_name).ok_or("a name is missing")?;
            add(
                &mut sum,
                [symbol.st_value, symbol.st_size, symbol.st_info.into(), text(name.as_bytes())],
            );
        }
    }
    Ok(sum)
}

fn our_relocations(input: &[u8]) -> Outcome {
    let mut sum = 0;
    for section in elf::parse(input)?.sections()? {
        let section = section?;
        if section.header().sh_type() == SectionType::RELA
            && let SectionContents::Relocations(table) = section.contents()?
        {
            table.relocations()?.try_for_each(|entry| {
                entry.map(|entry| {
                    add(
                        &mut sum,
                        [
                            entry.r_offset(),
                            entry.r_sym().into(),
                            entry.r_type().into(),
                            entry.r_addend() as u64,
                        ],
                    );
                })
            })?;
        }
    }
    Ok(sum)
}

fn object_relocations(input: &[u8]) -> Outcome {
    let header = FileHeader64::<Endianness>::parse(input)?;
    let (endian, mut sum) = (header.endian()?, 0);
    let mips = header.is_mips64el(endian);
    for section in header.sections(endian, input)?.iter() {
        for entry in section.rela(endian, input)?.map_or(&[][..], |(entries, _)| entries) {
            let (symbol, kind) = (entry.r_sym(endian, mips), entry.r_type(endian, mips));
            add(
                &mut sum,
                [
                    entry.r_offset(endian),
                    symbol.into(),
                    kind.0.into(),
                    entry.r_addend(endian) as u64,
                ],
            );
        }
    }
    Ok(sum)
}

fn goblin_relocations(input: &[u8]) -> Outcome {
    let ((sections, ctx), mut sum) = (goblin_sections(input)?, 0);
    for section in sections.iter().filter(|section| section.sh_type == SHT_RELA) {
        for entry in &RelocSection::parse(
            input,
            section.sh_offset as usize,
            section.sh_size as usize,
            true,
            ctx,
        )? {
            add(
                &mut sum,
                [
                    entry.r_offset,
                    entry.r_sym as u64,
                    entry.r_type.into(),
                    entry.r_addend.unwrap_or(0) as u64,
                ],
            );
        }
    }
    Ok(sum)
}
