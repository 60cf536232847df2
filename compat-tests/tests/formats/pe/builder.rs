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
