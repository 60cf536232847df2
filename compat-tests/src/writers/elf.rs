//! Writes small ELF files.

pub const SHT_PROGBITS: u32 = 1;
pub const SHT_SYMTAB: u32 = 2;
pub const SHT_STRTAB: u32 = 3;
pub const SHT_RELA: u32 = 4;
pub const SHT_DYNAMIC: u32 = 6;
pub const SHT_NOTE: u32 = 7;
pub const SHT_REL: u32 = 9;
pub const SHT_DYNSYM: u32 = 11;

pub const ET_EXEC: u16 = 2;
pub const ET_DYN: u16 = 3;
pub const ET_CORE: u16 = 4;

/// Leaves room for the headers, so that a section's offset is known as soon as it is added.
const DATA_START: usize = 0x100;

/// A file's class and byte order.
#[derive(Clone, Copy)]
pub struct Format {
    pub wide: bool,
    pub big: bool,
}

pub const LE32: Format = Format { wide: false, big: false };
pub const BE32: Format = Format { wide: false, big: true };
pub const LE64: Format = Format { wide: true, big: false };
pub const BE64: Format = Format { wide: true, big: true };
pub const FORMATS: [Format; 4] = [LE32, BE32, LE64, BE64];

impl Format {
    pub fn word_size(self) -> usize {
        if self.wide { 8 } else { 4 }
    }

    /// Integers of `size` bytes each.
    pub fn ints(self, size: usize, values: &[u64]) -> Vec<u8> {
        let encode = |value: &u64| match self.big {
            true => value.to_be_bytes()[8 - size..].to_vec(),
            false => value.to_le_bytes()[..size].to_vec(),
        };
        values.iter().flat_map(encode).collect()
    }

    pub fn u32s(self, values: &[u64]) -> Vec<u8> {
        self.ints(4, values)
    }

    pub fn words(self, values: &[u64]) -> Vec<u8> {
        self.ints(self.word_size(), values)
    }

    /// A REL entry. MIPS64 lays it out the same way only in a big-endian file.
    pub fn relocation(self, offset: u64, symbol: u64, kind: u64) -> Vec<u8> {
        self.words(&[offset, symbol << if self.wide { 32 } else { 8 } | kind])
    }
}

#[derive(Clone, Default)]
pub struct Section {
    pub name: &'static str,
    pub kind: u32,
    pub flags: u64,
    /// By default the section's offset, or 0 in an object file.
    pub address: Option<u64>,
    pub link: u64,
    pub info: u64,
    pub alignment: u64,
    pub entry_size: u64,
    pub data: Vec<u8>,
}

pub fn section(name: &'static str, kind: u32, data: impl Into<Vec<u8>>) -> Section {
    Section { name, kind, data: data.into(), ..Section::default() }
}

#[derive(Clone, Default)]
pub struct Symbol {
    pub name: String,
    pub value: u64,
    pub size: u64,
    pub info: u8,
    pub other: u8,
    pub section: u16,
}

pub fn symbol(name: &str, value: u64, info: u8, section: u16) -> Symbol {
    Symbol { name: name.into(), value, info, section, ..Symbol::default() }
}

#[derive(Clone)]
pub struct Elf {
    pub format: Format,
    pub machine: u16,
    pub os_abi: u8,
    pub flags: u32,
    pub kind: u16,
    /// Type, offset, size and alignment.
    pub segments: Vec<[u64; 4]>,
    sections: Vec<(Section, u64)>,
    body: Vec<u8>,
}

impl Elf {
    /// An object file with nothing in it.
    pub fn new(format: Format, machine: u16) -> Self {
        let (segments, sections, body) = (Vec::new(), Vec::new(), vec![0; DATA_START]);
        Self { format, machine, os_abi: 0, flags: 0, kind: 1, segments, sections, body }
    }

    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// The index that the next section will have.
    pub fn next_index(&self) -> u64 {
        self.sections.len() as u64 + 1
    }

    /// Gives the section's offset.
    pub fn add(&mut self, section: Section) -> u64 {
        let offset = append(&mut self.body, &section.data);
        self.sections.push((section, offset));
        offset
    }

    /// Adds a symbol table, with a null symbol first, and then its string table.
    pub fn add_symbols(&mut self, kind: u32, symbols: &[Symbol]) {
        let format = self.format;
        let (mut table, mut strings) = (Vec::new(), vec![0]);
        for symbol in [Symbol::default()].iter().chain(symbols) {
            let name =
                format.u32s(&[if symbol.name.is_empty() { 0 } else { strings.len() as u64 }]);
            strings.extend(symbol.name.bytes().chain([0]));
            let place = format.words(&[symbol.value, symbol.size]);
            let kinds = [vec![symbol.info, symbol.other], format.ints(2, &[symbol.section.into()])]
                .concat();
            table.extend(
                if format.wide { [name, kinds, place] } else { [name, place, kinds] }.concat(),
            );
        }
        let names =
            if kind == SHT_SYMTAB { [".symtab", ".strtab"] } else { [".dynsym", ".dynstr"] };
        let (link, info) = (self.next_index() + 1, symbols.len() as u64 + 1);
        let entry_size = table.len() as u64 / info;
        self.add(Section { link, info, entry_size, ..section(names[0], kind, table) });
        self.add(section(names[1], SHT_STRTAB, strings));
    }

    /// Adds a REL or RELA table for section `info`, with the symbols of section `link`.
    pub fn add_relocations(&mut self, kind: u32, link: u64, info: u64, entries: &[Vec<u8>]) {
        let entry_size = entries[0].len() as u64;
        self.add(Section { link, info, entry_size, ..section(".rel", kind, entries.concat()) });
    }

    /// Adds dynamic symbols, a dynamic table, and the segments that load it and all before it.
    pub fn add_dynamic(&mut self, symbols: &[Symbol], entries: &[[u64; 2]]) {
        self.add_symbols(SHT_DYNSYM, symbols);
        let table = self.format.words(&[entries.concat(), vec![0, 0]].concat());
        let (size, link) = (table.len() as u64, self.next_index() - 1);
        let entry_size = 2 * self.format.word_size() as u64;
        let offset =
            self.add(Section { link, entry_size, ..section(".dynamic", SHT_DYNAMIC, table) });
        self.segments.extend([[1, 0, offset + size, 1], [2, offset, size, 1]]);
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (format, mut file) = (self.format, self.body.clone());
        let sizes = if format.wide { [64, 56, 64] } else { [52, 32, 40] };
        let section_table = self.append_section_table(&mut file, sizes[2] as usize);
        let segments: Vec<_> =
            self.segments.iter().flat_map(|&it| program_header(format, it)).collect();
        let segment_table = if segments.is_empty() { 0 } else { append(&mut file, &segments) };
        let names_index = if section_table == 0 { 0 } else { self.next_index() };
        let counts = [self.segments.len() as u64, names_index + names_index.min(1)];
        let header = [
            b"\x7fELF".to_vec(),
            vec![1 + u8::from(format.wide), 1 + u8::from(format.big), 1, self.os_abi],
            vec![0; 8],
            format.ints(2, &[self.kind.into(), self.machine.into()]),
            format.u32s(&[1]),
            format.words(&[0, segment_table, section_table]),
            format.u32s(&[self.flags.into()]),
            format.ints(2, &[sizes[0], sizes[1], counts[0], sizes[2], counts[1], names_index]),
        ]
        .concat();
        file[..header.len()].copy_from_slice(&header);
        file
    }

    fn append_section_table(&self, file: &mut Vec<u8>, entry_size: usize) -> u64 {
        if self.sections.is_empty() {
            return 0;
        }
        let format = self.format;
        let names = self.sections.iter().map(|it| it.0.name).chain([".shstrtab"]);
        let names: String = ["\0"].into_iter().chain(names.flat_map(|name| [name, "\0"])).collect();
        let names =
            (section(".shstrtab", SHT_STRTAB, names.clone()), append(file, names.as_bytes()));
        let (mut table, mut name) = (vec![0; entry_size], 1);
        for (section, offset) in self.sections.iter().chain([&names]) {
            let address = section.address.unwrap_or(if self.kind == 1 { 0 } else { *offset });
            table.extend(format.u32s(&[name, section.kind.into()]));
            table.extend(format.words(&[
                section.flags,
                address,
                *offset,
                section.data.len() as u64,
            ]));
            table.extend(format.u32s(&[section.link, section.info]));
            table.extend(format.words(&[section.alignment, section.entry_size]));
            name += section.name.len() as u64 + 1;
        }
        append(file, &table)
    }
}

fn program_header(format: Format, [kind, offset, size, alignment]: [u64; 4]) -> Vec<u8> {
    let (kind, flags) = (format.u32s(&[kind]), format.u32s(&[4]));
    let (place, alignment) =
        (format.words(&[offset, offset, offset, size, size]), format.words(&[alignment]));
    if format.wide { [kind, flags, place, alignment] } else { [kind, place, flags, alignment] }
        .concat()
}

fn append(file: &mut Vec<u8>, data: &[u8]) -> u64 {
    pad(file, 8);
    file.extend(data);
    (file.len() - data.len()) as u64
}

pub fn pad(bytes: &mut Vec<u8>, alignment: usize) {
    bytes.resize(bytes.len().next_multiple_of(alignment), 0);
}

/// Zero, each of the lowest `count` bits alone, and all of them together.
pub fn bit_patterns(count: u32) -> impl Iterator<Item = u64> + Clone {
    (0..count).map(|bit| 1 << bit).chain([0, u64::MAX >> (64 - count)])
}
