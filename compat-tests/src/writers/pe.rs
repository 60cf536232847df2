//! Writes a PE32 image of one section by hand.

/// The RVA of the section.
pub const BASE: u32 = 0x1000;
pub const IMAGE_BASE: u32 = 0x40_0000;
/// Where the section's data starts in the file.
pub const DATA_OFFSET: u32 = 0x160;

#[derive(Clone, Copy)]
pub enum Directory {
    Export = 0,
    Import = 1,
    Resource = 2,
    Certificate = 4,
    Relocation = 5,
    Debug = 6,
    Tls = 9,
    DelayImport = 13,
}

pub fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

#[derive(Default)]
pub struct Image {
    data: Vec<u8>,
    directories: [[u32; 2]; 16],
    pub certificates: Vec<u8>,
}

impl Image {
    /// The RVA of the next bytes that are added.
    pub fn next(&self) -> u32 {
        BASE + self.data.len() as u32
    }

    pub fn add(&mut self, bytes: &[u8]) -> u32 {
        let rva = self.next();
        self.data.extend(bytes);
        self.data.resize(self.data.len().next_multiple_of(8), 0);
        rva
    }

    pub fn table(&mut self, directory: Directory, bytes: &[u8]) {
        self.directories[directory as usize] = [self.add(bytes), bytes.len() as u32];
    }

    /// The image has no DOS stub, alignments of 32 and a virtual size of 0.
    pub fn finish(mut self) -> Vec<u8> {
        let size = self.data.len() as u32;
        if !self.certificates.is_empty() {
            let entry = [DATA_OFFSET + size, self.certificates.len() as u32];
            self.directories[Directory::Certificate as usize] = entry;
        }
        let parts = [
            [&b"MZ"[..], &[0; 58], &words(&[64]), b"PE\0\0"].concat(),
            words(&[0x1_014c, 0, 0, 0, 0x0102_00e0]),
            words(&[0x10b, 0, 0, 0, BASE, 0, 0, IMAGE_BASE, 32, 32, 0, 0, 0, 0]),
            words(&[BASE + size, DATA_OFFSET, 0, 3, 0, 0, 0, 0, 0, 16]),
            words(self.directories.as_flattened()),
            [&b".all\0xyz"[..], &words(&[0, BASE, size, DATA_OFFSET, 0, 0, 0, 0x4000_0040])]
                .concat(),
            self.data,
            self.certificates,
        ];
        parts.concat()
    }
}

pub const SUBDIRECTORY: u32 = 1 << 31;

/// Resource directories of 24 bytes, one after another, each with one entry for its target.
pub fn resource_chain(targets: &[u32]) -> Vec<u8> {
    targets.iter().flat_map(|&target| words(&[0, 0, 0, 1 << 16, 1, target])).collect()
}

/// An image with every table.
pub fn sample() -> Vec<u8> {
    let mut image = Image::default();
    let (library, symbol) = (image.add(b"a.dll\0"), image.add(b"\x07\0Open\0"));
    let thunks = image.add(&words(&[symbol, 0x8000_0005, 0]));
    // With no lookup table, as Borland's linkers write it.
    let borland = [0, 0, 0, library, thunks];
    image.table(
        Directory::Import,
        &words(&[borland, [thunks + 4, 0, 0, library, 0], [0; 5]].concat()),
    );
    // With virtual addresses, as Visual C++ 6 writes it.
    let delayed = IMAGE_BASE + image.add(&words(&[IMAGE_BASE + symbol, 0]));
    let descriptor = [0, IMAGE_BASE + library, 0, delayed, delayed, 0, 0, 0];
    image.table(Directory::DelayImport, &words(&[descriptor, [0; 8]].concat()));
    let names = [image.add(b"b\0"), image.add(b"a\0")];
    let (names, ordinals) = (image.add(&words(&names)), image.add(&[0; 4]));
    let (addresses, forwarder) = (image.next() + 40, image.next() + 52);
    let directory =
        words(&[0, 0, 0, library, 10, 3, 2, addresses, names, ordinals, BASE, 0, forwarder]);
    image.table(Directory::Export, &[&directory[..], b"b.Close\0"].concat());
    let tree = resource_chain(&[SUBDIRECTORY | 48, 72, SUBDIRECTORY | 24]);
    image.table(Directory::Resource, &[tree, words(&[library, 5, 0, 0])].concat());
    image.table(Directory::Relocation, &words(&[BASE, 12, 0x3004, BASE, 12, 0x3008_300c]));
    let record = image.add(b"RSDS0123456789abcdef\x01\0\0\0a.pdb\0");
    image.table(Directory::Debug, &words(&[0, 0, 0, 2, 30, record, record - BASE + DATA_OFFSET]));
    let callbacks = IMAGE_BASE + image.add(&words(&[IMAGE_BASE + BASE, 0]));
    image.table(Directory::Tls, &words(&[0, 0, 0, callbacks, 0, 0]));
    image.certificates = words(&[9, 0x2_0200, 1, 0, 12, 0x2_0200, 2]);
    image.finish()
}
