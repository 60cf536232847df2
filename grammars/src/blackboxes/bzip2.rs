//! bzip2.

use std::io::BufRead;

use ipg_core::{BlackboxError, Sink};

use super::stream::{on_slice, pump};

const INVALID: BlackboxError = BlackboxError::new("invalid bzip2 data");

/// Decompresses one bzip2 stream.
pub fn bzip2(input: &[u8], size: u64, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    on_slice(input, |input| decode(input, size, output))
}

pub(crate) fn decode(
    input: &mut dyn BufRead,
    size: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    pump(bzip2::bufread::BzDecoder::new(input), size, INVALID, output)
}
