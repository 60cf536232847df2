//! PPMd variant I, revision 1.

use std::io::{BufRead, Read};

use ipg_core::{BlackboxError, Sink};
use ppmd_rust::{Error, Ppmd8Decoder, RestoreMethod};

use super::stream::{NO_MEMORY, explain, on_slice, pump};

const INVALID: BlackboxError = BlackboxError::new("invalid PPMd data");

const MEGABYTE: u64 = 1 << 20;
/// More than one byte can add to the model: at each of 16 orders, a context and 256 states.
const MAX_GROWTH_PER_BYTE: u64 = 32 << 10;

/// Decompresses a PPMd stream, up to its end marker or to `size` bytes. When the model has filled
/// its `megabytes`, it is restarted if `restoration` is 0, and cut off if it is 1.
pub fn ppmd(
    input: &[u8],
    size: u64,
    order: u8,
    megabytes: u16,
    restoration: u8,
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    on_slice(input, |input| decode(input, size, order, megabytes, restoration, output))
}

pub(crate) fn decode(
    input: &mut dyn BufRead,
    size: u64,
    order: u8,
    megabytes: u16,
    restoration: u8,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let restoration = match restoration {
        0 => RestoreMethod::Restart,
        1 => RestoreMethod::CutOff,
        _ => return Err(BlackboxError::new("unsupported way of restoring the PPMd model")),
    };
    // Memory that the model never reaches does not change what it decodes.
    let needed = size.saturating_mul(MAX_GROWTH_PER_BYTE).saturating_add(MEGABYTE);
    let memory = u32::try_from(needed.min(u64::from(megabytes) * MEGABYTE)).map_err(|_| INVALID)?;
    match Ppmd8Decoder::new(input, order.into(), memory, restoration) {
        Ok(decoder) => pump(decoder.take(size), size, INVALID, output),
        Err(Error::MemoryAllocation) => Err(NO_MEMORY),
        Err(Error::IoError(error)) => Err(explain(&error, INVALID)),
        Err(_) => Err(INVALID),
    }
}
