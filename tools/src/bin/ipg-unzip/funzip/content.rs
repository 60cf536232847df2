//! The way from a decompressor to standard output.

use std::io::BufRead;

use ipg_core::{BlackboxError, Sink};
use ipg_grammars::blackboxes::{UNKNOWN_SIZE, inflate_from};
use ipg_tools::output::Output;

use super::Failure;

/// Passes content on, and measures it.
pub struct Content<'a> {
    out: &'a mut Output,
    crc: crc32fast::Hasher,
    pub size: u64,
}

impl<'a> Content<'a> {
    pub fn new(out: &'a mut Output) -> Self {
        Self { out, crc: crc32fast::Hasher::new(), size: 0 }
    }

    /// Takes one deflate stream from `input`.
    pub fn inflate(&mut self, input: &mut dyn BufRead) -> Result<(), Failure> {
        inflate_from(input, UNKNOWN_SIZE, self).map_err(|_| Failure::Data("format violated"))
    }

    /// Checks what has passed. Sizes count modulo 2^32, since gzip and macOS let them wrap.
    pub fn verify(self, crc32: Option<u32>, size: u64) -> Result<(), Failure> {
        if crc32.is_some_and(|crc32| crc32 != self.crc.finalize()) {
            Err(Failure::Data("crc error"))
        } else if size as u32 != self.size as u32 {
            Err(Failure::Data("length error"))
        } else {
            Ok(())
        }
    }
}

impl Sink for Content<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError> {
        self.crc.update(bytes);
        self.size += bytes.len() as u64;
        self.out.bytes(bytes);
        Ok(())
    }
}
