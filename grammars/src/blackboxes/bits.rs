//! Reading bits, the least significant of each byte first.

use std::io::BufRead;

use ipg_core::BlackboxError;

use super::stream::TRUNCATED;

/// Takes no byte from its input before it needs it.
pub(super) struct Bits<'a> {
    input: &'a mut dyn BufRead,
    pending: u32,
    pending_count: u32,
}

impl<'a> Bits<'a> {
    pub(super) fn new(input: &'a mut dyn BufRead) -> Self {
        Self { input, pending: 0, pending_count: 0 }
    }

    /// The next `count` bits, at most 16.
    pub(super) fn read(&mut self, count: u32) -> Result<usize, BlackboxError> {
        while self.pending_count < count {
            let mut byte = [0];
            self.input.read_exact(&mut byte).map_err(|_| TRUNCATED)?;
            self.pending |= u32::from(byte[0]) << self.pending_count;
            self.pending_count += 8;
        }
        let value = self.pending & ((1 << count) - 1);
        self.pending >>= count;
        self.pending_count -= count;
        Ok(value as usize)
    }
}
