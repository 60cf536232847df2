//! Symbol tables, found through a section or through the dynamic table.

use std::ops::Range;

use ipg_grammars::elf::{self, DynamicTag, GnuHashTable, HashTable, Integers, Symbol, SymbolTable};

use super::{Elf, Section, Strings};

const SHN_LORESERVE: u16 = 0xff00;
pub const SHN_XINDEX: u16 = 0xffff;

/// A symbol table with what it links to.
#[derive(Clone, Copy)]
pub struct Symbols<'a> {
    table: SymbolTable<'a>,
    extended_indexes: Option<Integers<'a>>,
    /// `None` if the table has no readable string table.
    pub strings: Option<Strings<'a>>,
}

impl<'a> Symbols<'a> {
    pub fn count(&self) -> usize {
        self.table.symbols().map_or(0, |symbols| symbols.total())
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Symbol<'a>> {
        self.table.symbols().ok()?.get(index)?.ok()
    }

    pub fn iter(&self) -> impl Iterator<Item = Symbol<'a>> + use<'a> {
        super::readable(self.table.symbols())
    }

    /// Brings the names of some symbols into the cache. They are scattered, and touching many at
    /// once overlaps the waits for memory, which otherwise take half the time of a listing.
    pub fn prefetch_names(&self, indexes: Range<usize>) {
        const CACHE_LINE: usize = 64;
        let strings = self.strings.unwrap_or_default().0;
        let mut touched = 0;
        for symbol in indexes.map_while(|index| self.get(index)) {
            let name = strings.get(symbol.st_name() as usize..).unwrap_or_default();
            touched ^= name.first().unwrap_or(&0) ^ name.get(CACHE_LINE).unwrap_or(&0);
        }
        std::hint::black_box(touched);
    }

    /// A symbol's name, if it lies inside the string table.
    #[inline]
    pub fn name(&self, symbol: &Symbol) -> Option<&'a [u8]> {
        self.strings?.get(symbol.st_name())
    }

    /// The section of symbol `index`, extended or not. `None` for a reserved value such as ABS.
    #[inline]
    pub fn section_index(&self, index: usize, symbol: &Symbol) -> Option<u32> {
        match symbol.st_shndx() {
            ordinary @ ..SHN_LORESERVE => Some(ordinary.into()),
            SHN_XINDEX => u32::try_from(self.extended_indexes?.get(index)?).ok(),
            _ => None,
        }
    }
}

/// The hash tables that the dynamic table names.
pub struct HashTables<'a> {
    pub classic: Option<HashTable<'a>>,
    pub gnu: Option<GnuHashTable<'a>>,
    /// Whether `gnu` is the MIPS variant, whose chains are followed by symbol indexes.
    pub translated: bool,
}

impl HashTables<'_> {
    /// How many entries the chains of the GNU table have: up to the end of its last bucket.
    pub fn gnu_chain_count(&self) -> Option<u64> {
        let table = self.gnu?;
        let first = u64::from(table.symoffset());
        let used = || table.buckets().iter().filter(|&symbol| symbol != 0);
        if used().any(|symbol| symbol < first) {
            return None;
        }
        let last_bucket = used().max()? - first;
        let mut hashes = table.chains().iter().skip(usize::try_from(last_bucket).ok()?);
        Some(last_bucket + hashes.position(|hash| hash & 1 != 0)? as u64 + 1)
    }

    /// How many dynamic symbols the tables cover.
    fn symbol_count(&self) -> u64 {
        let classic = self.classic.filter(|table| table.nbucket() != 0);
        match (self.gnu, self.gnu_chain_count()) {
            _ if classic.is_some_and(|table| table.nchain() != 0) => {
                classic.map_or(0, |table| table.nchain())
            }
            (Some(table), Some(count)) if self.translated => {
                let indexes = table.chains().iter().skip(count as usize).take(count as usize);
                indexes.max().map_or(0, |last| last + 1)
            }
            (Some(table), Some(count)) => u64::from(table.symoffset()) + count,
            _ => 0,
        }
    }
}

impl<'a> Elf<'a> {
    /// The symbols of a SYMTAB or DYNSYM section, unless it lies outside the file.
    pub fn symbols(&self, section: &Section<'a>) -> Option<Symbols<'a>> {
        let indexes = section.extended_indexes.and_then(|index| self.section(index)?.data);
        Some(Symbols {
            extended_indexes: indexes.and_then(|data| Integers::parse(data, 4, self.order).ok()),
            ..self.symbols_in(section.data?, self.linked_strings(section))?
        })
    }

    /// The symbols that the dynamic table names, as far as its hash tables cover them.
    pub(super) fn hashed_symbols(
        &self,
        address: u64,
        tables: &HashTables,
        strings: Option<Strings<'a>>,
    ) -> Option<Symbols<'a>> {
        let entry_size = super::sections::standard_entry_size(elf::SectionType::DYNSYM, self.wide)?;
        let size = tables.symbol_count().checked_mul(entry_size).filter(|&size| size != 0)?;
        self.symbols_in(self.bytes_at(self.offset_of(address, 0)?, size)?, strings)
    }

    pub(super) fn hash_tables(&self, value: impl Fn(DynamicTag) -> Option<u64>) -> HashTables<'a> {
        let at = |tag| {
            let address = value(tag).filter(|&address| address != 0)?;
            self.bytes_from(self.offset_or_address(address, 0))
        };
        let (wide, order, machine) = (self.wide, self.order, self.header.e_machine());
        let translated = at(DynamicTag::MIPS_XHASH).filter(|_| machine == elf::Machine::MIPS);
        let gnu = translated.or_else(|| at(DynamicTag::GNU_HASH));
        HashTables {
            classic: at(DynamicTag::HASH)
                .and_then(|data| HashTable::parse(data, wide, order, machine).ok()),
            gnu: gnu.and_then(|data| GnuHashTable::parse(data, wide, order).ok()),
            translated: translated.is_some(),
        }
    }

    fn symbols_in(&self, data: &'a [u8], strings: Option<Strings<'a>>) -> Option<Symbols<'a>> {
        let names = strings.unwrap_or_default().0;
        let table = SymbolTable::parse(data, self.wide, self.order, names).ok()?;
        Some(Symbols { table, extended_indexes: None, strings })
    }
}
