//! The TIFF and PNG predictors of PDF streams (ISO 32000, 7.4.4.4).

use ipg_core::BlackboxError;

const UNSUPPORTED: BlackboxError = BlackboxError::new("a stream's predictor is not supported");

/// The entries of `/DecodeParms` that describe rows of samples.
pub(super) struct Predictor {
    pub method: i64,
    pub colors: i64,
    pub bits: i64,
    pub columns: i64,
}

impl Predictor {
    /// Turns differences back into samples, in place. The last row may be short.
    pub fn undo(&self, data: &mut Vec<u8>) -> Result<(), BlackboxError> {
        if self.method <= 1 {
            return Ok(());
        }
        let pixel = self.bytes_for(1).ok_or(UNSUPPORTED)?;
        let row = self.bytes_for(self.columns).ok_or(UNSUPPORTED)?;
        match self.method {
            2 if self.bits == 8 => {
                for row in data.chunks_mut(row) {
                    for at in pixel..row.len() {
                        row[at] = row[at].wrapping_add(row[at - pixel]);
                    }
                }
                Ok(())
            }
            10..=15 => undo_png(data, pixel, row),
            _ => Err(UNSUPPORTED),
        }
    }

    fn bytes_for(&self, pixels: i64) -> Option<usize> {
        let bits = u32::try_from(self.colors.checked_mul(self.bits)?.checked_mul(pixels)?).ok()?;
        (bits > 0).then_some(bits.div_ceil(8) as usize)
    }
}

/// Each row starts with the number of its own filter, which is dropped.
fn undo_png(data: &mut Vec<u8>, pixel: usize, row: usize) -> Result<(), BlackboxError> {
    let mut done = 0;
    for start in (0..data.len()).step_by(row + 1) {
        let filter = data[start];
        let has_above = start > 0;
        for column in 0..row.min(data.len() - start - 1) {
            let has_left = column >= pixel;
            let left = if has_left { data[done - pixel] } else { 0 };
            let above = if has_above { data[done - row] } else { 0 };
            let corner = if has_left && has_above { data[done - row - pixel] } else { 0 };
            let guess = match filter {
                0 => 0,
                1 => left,
                2 => above,
                3 => left.midpoint(above),
                4 => paeth(left, above, corner),
                _ => return Err(BlackboxError::new("a row has an unknown PNG filter")),
            };
            data[done] = data[start + 1 + column].wrapping_add(guess);
            done += 1;
        }
    }
    data.truncate(done);
    Ok(())
}

/// The neighbour that is nearest to `left + above - corner`; the first of equals.
fn paeth(left: u8, above: u8, corner: u8) -> u8 {
    let estimate = i16::from(left) + i16::from(above) - i16::from(corner);
    let distance = |neighbour: &u8| estimate.abs_diff(i16::from(*neighbour));
    [left, above, corner].into_iter().min_by_key(distance).unwrap_or(left)
}
