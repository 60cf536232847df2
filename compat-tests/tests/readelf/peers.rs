//! The generated parser's fields beside those of `object` and `goblin`.

use compat_tests::debian_files;
use ipg_grammars::elf::{self, SectionContents, SectionType};
use object::Endianness;
use object::elf::{FileHeader32, FileHeader64};
use object::read::elf::{FileHeader, ProgramHeader, SectionHeader, Sym};

use compat_tests::writers::elf::FORMATS;
use compat_tests::writers::elf_samples;

/// A name and some numbers.
type Row<'a> = (&'a [u8], [u64; 5]);

#[derive(Debug, PartialEq)]
struct Fields<'a> {
    entry: u64,
    sections: Vec<Row<'a>>,
    segments: Vec<[u64; 5]>,
    /// The static ones, then the dynamic ones.
    symbols: [Vec<Row<'a>>; 2],
}

fn ours(bytes: &[u8]) -> Fields<'_> {
    let file = elf::parse(bytes).unwrap();
    file.validate().unwrap();
    let sections = || file.sections().unwrap().map(Result::unwrap);
    let symbols = |kind| {
        let section = sections().find(|section| section.header().sh_type() == kind);
        let Some(Ok(SectionContents::Symbols(table))) = section.map(|it| it.contents()) else {
            return Vec::new();
        };
        let symbols = table.symbols().unwrap().map(Result::unwrap).map(|it| {
            let (info, other, section) = (it.st_info(), it.st_other(), it.st_shndx());
            (
                it.name().unwrap(),
                [it.st_value(), it.st_size(), info.into(), other.into(), section.into()],
            )
        });
        symbols.collect()
    };
    let section_rows = sections().map(|section| {
        let it = section.header();
        let (link, info) = (it.sh_link().into(), it.sh_info().into());
        (section.name().unwrap(), [it.sh_addr(), it.sh_offset(), it.sh_size(), link, info])
    });
    let segments = file.segments().unwrap().map(|segment| segment.unwrap().header());
    let segments =
        segments.map(|it| [it.p_offset(), it.p_vaddr(), it.p_filesz(), it.p_memsz(), it.p_align()]);
    Fields {
        entry: file.header().e_entry(),
        sections: section_rows.collect(),
        segments: segments.collect(),
        symbols: [SectionType::SYMTAB, SectionType::DYNSYM].map(symbols),
    }
}

fn objects<Header: FileHeader<Endian = Endianness>>(bytes: &[u8]) -> Fields<'_> {
    let header = Header::parse(bytes).unwrap();
    let order = header.endian().unwrap();
    let table = header.sections(order, bytes).unwrap();
    let symbols = |kind| {
        let symbols = table.symbols(order, bytes, kind).unwrap();
        let rows = symbols.iter().map(|it| {
            let (value, size) = (it.st_value(order).into(), it.st_size(order).into());
            let (info, other, section) = (it.st_info().0, it.st_other().0, it.st_shndx(order).0);
            // U-Boot has a null symbol with no string table.
            let name = symbols.symbol_name(order, it).unwrap_or_default();
            (name, [value, size, info.into(), other.into(), section.into()])
        });
        rows.collect()
    };
    let sections = table.iter().map(|it| {
        let [address, offset, size] =
            [it.sh_addr(order), it.sh_offset(order), it.sh_size(order)].map(Into::into);
        let (link, info) = (it.sh_link(order).into(), it.sh_info(order).into());
        (table.section_name(order, it).unwrap(), [address, offset, size, link, info])
    });
    let segments = header.program_headers(order, bytes).unwrap().iter().map(|it| {
        [
            it.p_offset(order),
            it.p_vaddr(order),
            it.p_filesz(order),
            it.p_memsz(order),
            it.p_align(order),
        ]
        .map(Into::into)
    });
    Fields {
        entry: header.e_entry(order).into(),
        sections: sections.collect(),
        segments: segments.collect(),
        symbols: [object::elf::SHT_SYMTAB, object::elf::SHT_DYNSYM].map(symbols),
    }
}

fn goblins(bytes: &[u8]) -> Fields<'_> {
    use goblin::elf::Symtab;
    use goblin::strtab::Strtab;

    fn symbols<'a>(table: &Symtab, names: &Strtab<'a>) -> Vec<Row<'a>> {
        let rows = table.iter().map(|it| {
            let (info, other, section) =
                (it.st_info.into(), it.st_other.into(), it.st_shndx as u64);
            let name = names.get_at(it.st_name).unwrap_or_default().as_bytes();
            (name, [it.st_value, it.st_size, info, other, section])
        });
        rows.collect()
    }
    let file = goblin::elf::Elf::parse(bytes).unwrap();
    let sections = file.section_headers.iter().map(|it| {
        let name = file.shdr_strtab.get_at(it.sh_name).unwrap().as_bytes();
        (name, [it.sh_addr, it.sh_offset, it.sh_size, it.sh_link.into(), it.sh_info.into()])
    });
    let segments = file.program_headers.iter();
    let segments =
        segments.map(|it| [it.p_offset, it.p_vaddr, it.p_filesz, it.p_memsz, it.p_align]);
    Fields {
        entry: file.entry,
        sections: sections.collect(),
        segments: segments.collect(),
        symbols: [symbols(&file.syms, &file.strtab), symbols(&file.dynsyms, &file.dynstrtab)],
    }
}

#[track_caller]
fn compare(name: &str, bytes: &[u8]) {
    let mut ours = ours(bytes);
    let objects = match elf::parse(bytes).unwrap().header().wide() {
        true => objects::<FileHeader64<Endianness>>(bytes),
        false => objects::<FileHeader32<Endianness>>(bytes),
    };
    assert!(ours == objects, "{name} differs from object");
    // goblin counts dynamic symbols by the hash tables, which need not cover all.
    let goblins = goblins(bytes);
    ours.symbols[1].truncate(goblins.symbols[1].len());
    assert!(ours == goblins, "{name} differs from goblin");
}

#[test]
fn samples_agree_with_peers() {
    for format in FORMATS {
        compare("the object file", &elf_samples::object(format).bytes());
        compare("the library", &elf_samples::library(format).bytes());
    }
}

#[test]
#[ignore = "needs IPG_DEBIAN"]
fn debians_files_agree_with_peers() {
    for path in debian_files(b"\x7fELF") {
        compare(&path.to_string_lossy(), &std::fs::read(&path).unwrap());
    }
}
