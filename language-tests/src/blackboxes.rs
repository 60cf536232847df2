//! The blackboxes that the cases declare.

use ipg_core::combinators::{Parser, int, text};
use ipg_core::{BlackboxError, Sink};

/// `#` and a big-endian integer, read with combinators.
pub fn tagged(input: &[u8], _: &mut dyn Sink) -> Result<(usize, u16), BlackboxError> {
    let ((_, value), read) = text(b"#").and(int(u16::from_be_bytes)).run(input)?;
    Ok((read, value))
}

/// Writes each byte of the input `times` times.
pub fn stretch(input: &[u8], times: u8, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
    input.iter().try_for_each(|&byte| output.write(&vec![byte; times.into()]))?;
    Ok(input.len())
}
