//! Small files with one of each kind of table, and ways to change them.

use super::elf::*;

pub const EM_X86_64: u16 = 62;
pub const SHT_NOBITS: u32 = 8;

const GLOBAL_FUNCTION: u8 = 0x12;
const SECTION_SYMBOL: u8 = 3;

/// An object file with code, strings, symbols, relocations and a group.
pub fn object(format: Format) -> Elf {
    let mut elf = Elf::new(format, EM_X86_64);
    elf.add(Section { flags: 6, ..section(".text", SHT_PROGBITS, [0x90; 20]) });
    elf.add(section(".comment", SHT_PROGBITS, *b"first\0two\nlines\0"));
    elf.add_symbols(
        SHT_SYMTAB,
        &[
            symbol("", 0, SECTION_SYMBOL, 1),
            symbol("main", 4, GLOBAL_FUNCTION, 1),
            symbol("_ZN5space22a_rather_long_functionEi", 0, GLOBAL_FUNCTION, 0),
        ],
    );
    let rela = |offset, symbol, addend| {
        [format.relocation(offset, symbol, 10), format.words(&[addend])].concat()
    };
    elf.add_relocations(SHT_RELA, 3, 1, &[rela(0, 2, 1), rela(8, 1, 2), rela(12, 3, u64::MAX)]);
    let group = section(".group", 17, format.u32s(&[1, 1, 5]));
    elf.add(Section { link: 3, info: 2, entry_size: 4, ..group });
    elf
}

/// A library with dynamic symbols, versions, relocations, and `gnu_hash` as its GNU hash table.
pub fn library_with(format: Format, gnu_hash: Vec<u8>) -> Elf {
    // The sections of the dynamic symbols and their names, and where each name is.
    let (symbols, strings, own_version, library, needed_version) = (7, 8, 11, 19, 14);
    let halves = |values: &[u64]| format.ints(2, values);
    let mut elf = Elf::new(format, EM_X86_64).with(|elf| elf.kind = ET_DYN);
    let mut add = |name, kind, link, info, entry_size, data| {
        elf.add(Section { link, info, entry_size, flags: 2, ..section(name, kind, data) })
    };
    let hash = add(".hash", 5, symbols, 0, 4, format.u32s(&[2, 5, 1, 3, 0, 2, 0, 4, 0]));
    let gnu_hash = add(".gnu.hash", 0x6fff_fff6, symbols, 0, 0, gnu_hash);
    let versions = add(".gnu.version", 0x6fff_ffff, symbols, 0, 2, halves(&[0, 2, 0x8002, 3, 1]));
    let definition = [halves(&[1, 0, 2, 1]), format.u32s(&[0, 20, 0, own_version, 0])].concat();
    let definitions = add(".gnu.version_d", 0x6fff_fffd, strings, 1, 0, definition);
    let need = [halves(&[1, 1]), format.u32s(&[library, 16, 0, 0]), halves(&[2, 3])].concat();
    let need = [need, format.u32s(&[needed_version, 0])].concat();
    let needs = add(".gnu.version_r", 0x6fff_fffe, strings, 1, 0, need);
    let word = format.word_size() as u64;
    let packed = add(".relr.dyn", 19, 0, 0, word, format.words(&[0x1000, 0b1011]));
    let names = ["function", "V1", "LIB2", "libc.so.6"];
    let names = names.map(|name| symbol(name, 8, GLOBAL_FUNCTION, u16::from(name != "LIB2")));
    // The dynamic symbols come right after the two words of packed relocations.
    let symbol_table = packed + 2 * word;
    let symbol_size = 8 + 2 * word;
    let entries = [
        [1, library],
        [4, hash],
        [0x6fff_fef5, gnu_hash],
        [6, symbol_table],
        [11, symbol_size],
        [5, symbol_table + 5 * symbol_size],
        [10, 29],
        [0x6fff_fff0, versions],
        [0x6fff_fffc, definitions],
        [0x6fff_fffe, needs],
        [36, packed],
        [35, 2 * word],
    ];
    elf.add_dynamic(&names, &entries);
    elf
}

pub fn library(format: Format) -> Elf {
    let table = [format.u32s(&[2, 1, 1, 0]), format.words(&[0]), format.u32s(&[1, 4, 0, 0, 1, 1])];
    library_with(format, table.concat())
}

/// Where some fields are in a section header of the 64-bit class, and their sizes.
pub const SH_OFFSET: (usize, usize) = (24, 8);
pub const SH_SIZE: (usize, usize) = (32, 8);
pub const SH_LINK: (usize, usize) = (40, 4);
pub const SH_ENTSIZE: (usize, usize) = (56, 8);

/// A 64-bit little-endian file with one field of a section header changed.
pub fn with_field(elf: &Elf, section: usize, (at, size): (usize, usize), value: u64) -> Vec<u8> {
    let mut bytes = elf.bytes();
    let table = u64::from_le_bytes(bytes[40..48].try_into().unwrap()) as usize;
    bytes[table + 64 * section + at..][..size].copy_from_slice(&LE64.ints(size, &[value]));
    bytes
}
