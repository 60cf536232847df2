use std::io::{self, Write};

/// How much of one file's facts is held in memory.
const CAPACITY: usize = 16 << 20;
/// Facts may be this many times as long as their file, beyond [`CAPACITY`]. Only a file whose
/// tables overlap gets near it.
const MAX_EXPANSION: u64 = 100;

/// Takes one file's facts before it is known whether the file is sound.
pub struct Spool {
    /// The facts, unless they have outgrown the capacity.
    bytes: Option<Vec<u8>>,
    capacity: usize,
    room: u64,
}

impl Spool {
    /// A spool that drops facts too long to hold.
    pub fn bounded(input: &[u8]) -> Self {
        Self { capacity: CAPACITY, ..Self::whole(input) }
    }

    /// A spool that holds all the facts.
    pub fn whole(input: &[u8]) -> Self {
        let room = (input.len() as u64).saturating_mul(MAX_EXPANSION);
        let room = room.saturating_add(CAPACITY as u64);
        Self { bytes: Some(Vec::new()), capacity: usize::MAX, room }
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        self.bytes.as_deref()
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let too_long = || io::Error::other("the facts are over 100 times as long as the file");
        self.room = self.room.checked_sub(bytes.len() as u64).ok_or_else(too_long)?;
        match &mut self.bytes {
            Some(held) if bytes.len() <= self.capacity - held.len() => {
                held.extend_from_slice(bytes)
            }
            _ => self.bytes = None,
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
