//! PKZIP's shrinking (APPNOTE.TXT, 5.1): LZW whose encoder says when codes widen, and which clears
//! only the leaves of a full table.

use std::io::BufRead;

use ipg_core::{BlackboxError, Sink};

use super::bits::Bits;
use super::stream::{CHUNK_SIZE, on_slice};

const INVALID: BlackboxError = BlackboxError::new("invalid shrunk data");

const MIN_WIDTH: u32 = 9;
const MAX_WIDTH: u32 = 13;
const CODES: usize = 1 << MAX_WIDTH;
/// Codes below this one are bytes. It is followed by `WIDEN` or `CLEAR_LEAVES`.
const CONTROL: usize = 256;
const WIDEN: usize = 1;
const CLEAR_LEAVES: usize = 2;

/// Decompresses `size` bytes of shrunk data.
pub fn unshrink(input: &[u8], size: u64, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    on_slice(input, |input| decode(input, size, output))
}

pub(crate) fn decode(
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let mut decoder = Decoder::new(input);
    let mut chunk = Vec::new();
    let mut missing = size;
    while missing > 0 {
        let start = chunk.len();
        if let Err(error) = decoder.append_string(&mut chunk) {
            output.write(&chunk[..start])?;
            return Err(error);
        }
        missing = missing.saturating_sub((chunk.len() - start) as u64);
        if missing == 0 || chunk.len() > CHUNK_SIZE - CODES {
            output.write(&chunk)?;
            chunk.clear();
        }
    }
    Ok(())
}

/// The string of another code, and one more byte.
#[derive(Clone, Copy)]
struct Extension {
    prefix: u16,
    last_byte: u8,
}

struct Decoder<'a> {
    bits: Bits<'a>,
    width: u32,
    table: Vec<Option<Extension>>,
    /// No code below this one is free.
    next_free: usize,
    /// The last code, and the first byte of its string.
    previous: Option<(u16, u8)>,
}

impl<'a> Decoder<'a> {
    fn new(input: &'a mut dyn BufRead) -> Self {
        Self {
            bits: Bits::new(input),
            width: MIN_WIDTH,
            table: vec![None; CODES],
            next_free: CONTROL + 1,
            previous: None,
        }
    }

    fn append_string(&mut self, text: &mut Vec<u8>) -> Result<(), BlackboxError> {
        let code = self.next_code()?;
        while let Some(Some(_)) = self.table.get(self.next_free) {
            self.next_free += 1;
        }
        // `code` may use the entry that it completes, and then it starts as the last string did.
        let new_entry = self.previous.filter(|_| self.next_free < CODES);
        if let Some((prefix, last_byte)) = new_entry {
            self.table[self.next_free] = Some(Extension { prefix, last_byte });
        }
        let first_byte = self.expand(code, text)?;
        if let Some((prefix, _)) = new_entry {
            self.table[self.next_free] = Some(Extension { prefix, last_byte: first_byte });
        }
        self.previous = Some((code as u16, first_byte));
        Ok(())
    }

    fn next_code(&mut self) -> Result<usize, BlackboxError> {
        loop {
            let code = self.bits.read(self.width)?;
            if code != CONTROL {
                return Ok(code);
            }
            match self.bits.read(self.width)? {
                WIDEN if self.width < MAX_WIDTH => self.width += 1,
                CLEAR_LEAVES => self.clear_leaves(),
                _ => return Err(INVALID),
            }
        }
    }

    fn clear_leaves(&mut self) {
        let mut is_prefix = [false; CODES];
        for extension in self.table.iter().flatten() {
            is_prefix[usize::from(extension.prefix)] = true;
        }
        for (entry, is_prefix) in self.table.iter_mut().zip(is_prefix) {
            *entry = entry.filter(|_| is_prefix);
        }
        self.next_free = CONTROL + 1;
    }

    /// Appends the string of `code`, and returns its first byte.
    fn expand(&self, mut code: usize, text: &mut Vec<u8>) -> Result<u8, BlackboxError> {
        let start = text.len();
        // A prefix can be cleared and its code given out again, so bad data can make a cycle.
        for _ in 0..CODES {
            if let Ok(first_byte) = u8::try_from(code) {
                text.push(first_byte);
                text[start..].reverse();
                return Ok(first_byte);
            }
            let extension = self.table[code].ok_or(INVALID)?;
            text.push(extension.last_byte);
            code = extension.prefix.into();
        }
        Err(INVALID)
    }
}
