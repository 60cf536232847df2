//! Bytes in hexadecimal and ASCII, sixteen to a line.

use ipg_tools::output::Output;

use crate::text::is_printable;

const LINE: usize = 16;

/// A dump that takes its bytes in pieces of any size.
pub struct HexDump<'a> {
    out: &'a mut Output,
    address: u64,
    /// The start of a line that the next piece continues.
    pending: Vec<u8>,
}

impl<'a> HexDump<'a> {
    pub fn new(out: &'a mut Output, address: u64) -> Self {
        Self { out, address, pending: Vec::with_capacity(LINE) }
    }

    pub fn write(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (head, rest) = bytes.split_at(bytes.len().min(LINE - self.pending.len()));
            self.pending.extend_from_slice(head);
            if self.pending.len() == LINE {
                self.line();
            }
            bytes = rest;
        }
    }

    pub fn finish(mut self) {
        if !self.pending.is_empty() {
            self.line();
        }
    }

    fn line(&mut self) {
        self.out.str("  0x").hex(self.address, 8).byte(b' ');
        let start = self.out.position();
        for group in self.pending.chunks(4) {
            let value = group.iter().fold(0_u32, |value, &byte| value << 8 | u32::from(byte));
            self.out.hex(value, 2 * group.len()).byte(b' ');
        }
        for byte in &mut self.pending {
            *byte = if is_printable(*byte) { *byte } else { b'.' };
        }
        self.out.pad_from(start, 2 * LINE + LINE / 4).bytes(&self.pending).newline();
        self.pending.clear();
        self.address = self.address.wrapping_add(LINE as u64);
    }
}
