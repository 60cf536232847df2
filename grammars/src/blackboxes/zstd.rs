//! Zstandard (RFC 8878).

use std::io::BufRead;

use ipg_core::{BlackboxError, Sink};
use zstd::stream::read::Decoder;
use zstd::zstd_safe::DCtx;

use super::stream::{MAX_DICTIONARY_SIZE, NO_MEMORY, on_slice, pump, write_whole};

const INVALID: BlackboxError =
    BlackboxError::new("invalid Zstandard data, or not enough memory for its window");

/// Decompresses Zstandard frames, which fill the input.
pub fn zstd(input: &[u8], size: u64, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    // Decoding in one call needs no window, however large a one the frame asks for.
    let whole = |buffer: &mut [u8]| DCtx::try_create()?.decompress(buffer, input).ok();
    if write_whole(size, whole, output)? {
        return Ok(input.len());
    }
    on_slice(input, |input| decode(input, size, output))
}

pub(crate) fn decode(
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let mut decoder = Decoder::with_buffer(input).map_err(|_| NO_MEMORY)?;
    decoder.window_log_max(MAX_DICTIONARY_SIZE.ilog2()).map_err(|_| NO_MEMORY)?;
    pump(decoder, size, INVALID, output)
}
