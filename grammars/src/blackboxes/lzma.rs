//! LZMA and XZ. Their dictionaries grow with the output, up to the size that the stream declares.

use std::io::{BufRead, Read};

use ipg_core::{BlackboxError, Sink};
use lzma_rust2::{LzmaReader, XzReader};

use super::stream::{MAX_DICTIONARY_SIZE, explain, on_slice, pump};

const INVALID: BlackboxError = BlackboxError::new("invalid LZMA data");
const INVALID_XZ: BlackboxError = BlackboxError::new("invalid XZ data");
const TOO_LARGE: BlackboxError = BlackboxError::new("the LZMA dictionary is larger than 1 GiB");

/// The dictionary, and a mebibyte for the decoder's tables.
const MAX_XZ_KIBIBYTES: u32 = (MAX_DICTIONARY_SIZE >> 10) + 1024;

/// Decompresses a raw LZMA stream, up to its end marker or to `size` bytes.
pub fn lzma(
    input: &[u8],
    size: u64,
    properties: u8,
    dictionary_size: u32,
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    let mut rest = input;
    let read_ahead = decode(&mut rest, size, properties, dictionary_size, output)?;
    Ok(input.len() - rest.len() - read_ahead)
}

/// Decompresses one XZ stream.
pub fn xz(input: &[u8], size: u64, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    on_slice(input, |input| decode_xz(input, size, output))
}

/// Returns how many bytes it took from `input` and did not need.
pub(crate) fn decode(
    input: &mut dyn BufRead,
    size: u64,
    properties: u8,
    dictionary_size: u32,
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    let needed = dictionary_size.min(size.try_into().unwrap_or(u32::MAX));
    if needed > MAX_DICTIONARY_SIZE {
        return Err(TOO_LARGE);
    }
    let mut reader = LzmaReader::new_with_props(input, size, properties, needed, None)
        .map_err(|error| explain(&error, INVALID))?;
    reader.set_defer_errors(true);
    pump(&mut reader, size, INVALID, output)?;
    Ok(reader.into_parts().1.len())
}

pub(crate) fn decode_xz(
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    if size >= MAX_DICTIONARY_SIZE.into() {
        let reader = XzReader::new_mem_limit(input, false, MAX_XZ_KIBIBYTES);
        return pump(reader, size, INVALID_XZ, output);
    }
    // Whatever dictionary the stream asks for, it holds no more than the output.
    pump(XzReader::new(input, false).take(MAX_DICTIONARY_SIZE.into()), size, INVALID_XZ, output)
}
