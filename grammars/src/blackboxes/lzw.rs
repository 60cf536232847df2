//! LZW as GIF and PDF use it.

use ipg_core::{BlackboxError, Sink};
use weezl::decode::{Configuration, Decoder};
use weezl::{BitOrder, LzwStatus};

use crate::gif::SubBlocks;

/// Codes have at most 12 bits, and start one bit longer than the code size.
const MAX_CODE_SIZE: u8 = 11;

/// Decodes the sub-blocks of a GIF image into at most `count` colour indexes.
///
/// Like browsers, it needs neither a clear code nor an end code, and ignores what follows the last
/// pixel. Data that ends early gives fewer indexes.
pub fn gif_lzw(
    input: &[u8],
    code_size: u8,
    count: u64,
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    if code_size > MAX_CODE_SIZE {
        return Err(BlackboxError::new("the LZW code size is above 11"));
    }
    let decoder = Configuration::new(BitOrder::Lsb, code_size).with_yield_on_full_buffer(true);
    decode(decoder.build(), SubBlocks::parse(input)?.blocks(), count, output)?;
    Ok(input.len())
}

/// Decodes PDF's `LZWDecode`. With `early_change`, codes grow one code sooner.
pub(crate) fn pdf_lzw(
    input: &[u8],
    early_change: bool,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let new = if early_change { Decoder::with_tiff_size_switch } else { Decoder::new };
    decode(new(BitOrder::Msb, 8), [input], u64::MAX, output)
}

fn decode<'a>(
    mut decoder: Decoder,
    pieces: impl IntoIterator<Item = &'a [u8]>,
    mut wanted: u64,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let mut buffer = [0; 16 * 1024];
    for mut piece in pieces {
        // A clear code among the bits that the decoder holds is a step that moves no byte.
        let mut idle_steps = 0;
        while wanted > 0 && idle_steps < u64::BITS {
            let room = wanted.min(buffer.len() as u64) as usize;
            let step = decoder.decode_bytes(piece, &mut buffer[..room]);
            output.write(&buffer[..step.consumed_out])?;
            wanted -= step.consumed_out as u64;
            piece = &piece[step.consumed_in..];
            match step.status {
                Ok(LzwStatus::Done) => return Ok(()),
                Err(_) if wanted > 0 => return Err(BlackboxError::new("an LZW code is invalid")),
                Ok(LzwStatus::NoProgress) if piece.is_empty() && step.consumed_out == 0 => break,
                _ if step.consumed_in == 0 && step.consumed_out == 0 => idle_steps += 1,
                _ => idle_steps = 0,
            }
        }
    }
    Ok(())
}
