//! Deflate (RFC 1951), its zlib wrapping (RFC 1950), and PKWARE's Deflate64.

use std::cell::RefCell;
use std::io::BufRead;

use flate2::{Decompress, FlushDecompress, Status};
use ipg_core::{BlackboxError, Sink};
use libdeflater::Decompressor;

use super::stream::{TRUNCATED, chunk_buffer, on_slice, pump, write_whole};

const INVALID: BlackboxError = BlackboxError::new("invalid deflate data");
const INVALID_64: BlackboxError = BlackboxError::new("invalid deflate64 data");

/// A match of 258 bytes takes two bits at best.
const MAX_RATIO: u64 = 1032;
/// Enough for most zlib streams to be written in a few chunks.
const USUAL_RATIO: u64 = 8;

/// Decompresses a raw deflate stream.
///
/// Output of at most 16 MiB that fits `size` is written at once, and then all the input counts as
/// read. To learn where the stream ends, pass [`UNKNOWN_SIZE`](super::UNKNOWN_SIZE).
pub fn inflate(input: &[u8], size: u64, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    thread_local!(static LIBDEFLATE: RefCell<Decompressor> = RefCell::new(Decompressor::new()));

    let whole = |buffer: &mut [u8]| {
        LIBDEFLATE.with_borrow_mut(|libdeflate| libdeflate.deflate_decompress(input, buffer).ok())
    };
    if size / MAX_RATIO <= input.len() as u64 && write_whole(size, whole, output)? {
        return Ok(input.len());
    }
    on_slice(input, |input| inflate_from(input, size, output))
}

/// Decompresses a zlib stream. All that precedes an error is written.
pub fn zlib(input: &[u8], output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    let size = (input.len() as u64).saturating_mul(USUAL_RATIO);
    on_slice(input, |input| stream(Decompress::new(true), input, size, output))
}

/// Decompresses a Deflate64 stream.
pub fn inflate64(input: &[u8], size: u64, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    on_slice(input, |input| decode_64(input, size, output))
}

/// [`inflate`] for input that is still arriving. It takes nothing past the end of the stream.
pub fn inflate_from(
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    stream(Decompress::new(false), input, size, output)
}

pub(crate) fn decode_64(
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    pump(deflate64::Deflate64Decoder::with_buffer(input), size, INVALID_64, output)
}

/// Unlike flate2's readers, this keeps the output of the call that meets an error.
fn stream(
    mut state: Decompress,
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let mut buffer = chunk_buffer(size);
    loop {
        let (read_before, written_before) = (state.total_in(), state.total_out());
        let available = input.fill_buf().map_err(|_| TRUNCATED)?;
        let status = state.decompress(available, &mut buffer, FlushDecompress::None);
        let read = (state.total_in() - read_before) as usize;
        let written = (state.total_out() - written_before) as usize;
        input.consume(read);
        if written > 0 {
            output.write(&buffer[..written])?;
        }
        match status {
            Ok(Status::StreamEnd) => return Ok(()),
            Ok(_) if read == 0 && written == 0 => return Err(TRUNCATED),
            Ok(_) => {}
            Err(_) => return Err(INVALID),
        }
    }
}
