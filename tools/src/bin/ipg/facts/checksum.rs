use ipg_core::{BlackboxError, Sink};

/// Measures decompressed bytes without keeping them.
#[derive(Default)]
pub struct Checksum {
    hasher: crc32fast::Hasher,
    pub size: u64,
}

impl Checksum {
    pub fn crc32(self) -> u32 {
        self.hasher.finalize()
    }
}

impl Sink for Checksum {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError> {
        self.hasher.update(bytes);
        self.size += bytes.len() as u64;
        Ok(())
    }
}
