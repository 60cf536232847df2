//! An ELF file as the printers see it: the grammar's tables, tied together and read on demand.
//!
//! Nothing here prints or fails. What cannot be read is absent, and a printer says so.

mod dynamic;
mod sections;
mod symbols;
mod versions;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use ipg_core::{Error, Order};
use ipg_grammars::elf::{self, Header, ProgramHeader, Relocation, SectionType};

pub use self::dynamic::Dynamic;
pub use self::sections::Section;
pub use self::symbols::{HashTables, SHN_XINDEX, Symbols};
pub use self::versions::{SymbolVersion, VERSION_RECORD_SIZE, VersionKind, Versions};
use crate::names::Target;

/// One ELF file, or one member of an archive.
pub struct Elf<'a> {
    pub bytes: &'a [u8],
    pub header: Header<'a>,
    /// Whether the class is 64-bit.
    pub wide: bool,
    pub order: Order,
    pub target: Target,
    /// Empty if the table cannot be read.
    pub sections: Vec<Section<'a>>,
    /// Empty if the table cannot be read.
    pub segments: Vec<Segment<'a>>,
    /// The string table of section names.
    pub section_names: Option<&'a [u8]>,
    dynamic: OnceCell<Dynamic<'a>>,
    versions: OnceCell<Versions<'a>>,
    address_owners: OnceCell<BTreeMap<u64, Option<u32>>>,
}

/// A program header, and its bytes if they are in the file.
pub struct Segment<'a> {
    pub header: ProgramHeader<'a>,
    pub data: Option<&'a [u8]>,
}

impl<'a> Segment<'a> {
    /// The path that an INTERP segment holds.
    pub fn interpreter(&self) -> Option<&'a [u8]> {
        Strings(self.data?).get(0_u64)
    }
}

/// A string table.
#[derive(Clone, Copy, Default)]
pub struct Strings<'a>(pub &'a [u8]);

impl<'a> Strings<'a> {
    /// The string at `offset`, if that is inside the table.
    #[inline]
    pub fn get(self, offset: impl Into<u64>) -> Option<&'a [u8]> {
        Some(elf::StringAt::parse(self.0, offset.into()).ok()?.text())
    }
}

impl<'a> Elf<'a> {
    /// Fails only if there is no file header.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let file = elf::parse(bytes)?;
        let header = file.header();
        let (wide, os_abi) = (header.wide(), header.ident().ei_osabi());
        let segments = file.segments().into_iter().flatten().map_while(Result::ok);
        let (sections, section_names) = sections::load(bytes, &file);
        Ok(Self {
            bytes,
            header,
            wide,
            order: header.order(),
            target: Target::new(header.e_machine().0, os_abi, header.e_flags(), wide),
            sections,
            segments: segments.map(|it| Segment { header: it.header(), data: it.data() }).collect(),
            section_names,
            dynamic: OnceCell::new(),
            versions: OnceCell::new(),
            address_owners: OnceCell::new(),
        })
    }

    /// `e_machine`.
    pub fn machine(&self) -> u16 {
        self.target.machine()
    }

    /// The size of an address in bytes.
    pub fn word_size(&self) -> u8 {
        if self.wide { 8 } else { 4 }
    }

    /// How many sections the header claims, whether or not they can be read.
    pub fn declared_sections(&self) -> u64 {
        self.header.section_count().max(self.header.e_shnum().into())
    }

    pub fn section(&self, index: u32) -> Option<&Section<'a>> {
        self.sections.get(index as usize)
    }

    /// The first section of this name.
    pub fn section_named(&self, name: &str) -> Option<&Section<'a>> {
        self.sections.iter().find(|section| section.name == Some(name.as_bytes()))
    }

    pub fn sections_of(&self, kind: SectionType) -> impl Iterator<Item = &Section<'a>> {
        self.sections.iter().filter(move |section| section.kind == kind)
    }

    /// The string table that a section links to.
    pub fn linked_strings(&self, section: &Section) -> Option<Strings<'a>> {
        let table = self.section(section.link).filter(|table| table.size != 0)?;
        self.bytes_at(table.offset, table.size).map(Strings)
    }

    /// The `size` bytes at a file offset.
    pub fn bytes_at(&self, offset: u64, size: u64) -> Option<&'a [u8]> {
        Some(elf::Extent::parse(self.bytes, offset, size).ok()?.data())
    }

    /// The bytes from a file offset to the end of the file.
    pub fn bytes_from(&self, offset: u64) -> Option<&'a [u8]> {
        Some(elf::Tail::parse(self.bytes, offset).ok()?.data())
    }

    /// The file offset of `size` bytes at a virtual address, if a segment loads them.
    pub fn offset_of(&self, address: u64, size: u64) -> Option<u64> {
        Some(elf::Address::parse(self.bytes, address, size).ok()?.offset())
    }

    /// The same, but as in readelf an address that is not loaded counts as an offset.
    pub fn offset_or_address(&self, address: u64, size: u64) -> u64 {
        self.offset_of(address, size).unwrap_or(address)
    }

    /// The entries of a REL table, or with `addends` of a RELA table.
    pub fn relocations(
        &self,
        table: &'a [u8],
        addends: bool,
    ) -> impl Iterator<Item = Relocation<'a>> + use<'a> {
        let machine = self.header.e_machine();
        let table = elf::RelocationTable::parse(table, self.wide, self.order, machine, addends);
        readable(table.and_then(|table| table.relocations()))
    }

    /// The dynamic table, which is empty if there is none.
    pub fn dynamic(&self) -> &Dynamic<'a> {
        self.dynamic.get_or_init(|| Dynamic::load(self))
    }

    /// The versions of the dynamic symbols.
    pub fn versions(&self) -> &Versions<'a> {
        self.versions.get_or_init(|| Versions::load(self))
    }
}

/// The elements of a lazy array, up to the first that cannot be read.
fn readable<T>(
    array: Result<impl Iterator<Item = Result<T, Error>>, Error>,
) -> impl Iterator<Item = T> {
    // Unlike `flatten`, this is inlined into the loop over a table.
    let mut array = array.ok();
    std::iter::from_fn(
        #[inline(always)]
        move || array.as_mut()?.next()?.ok(),
    )
}
