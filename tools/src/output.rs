//! Buffered output with numbers formatted by hand, and the one place where a failed write ends up.

use std::fmt;
use std::io::{self, Write};

use crate::input::describe;
use crate::unix::stdout::RawStdout;

/// At this size glibc gives fresh pages and need not clear them, so short output touches few.
const CAPACITY: usize = 256 << 10;

/// Short pieces are copied as a whole block of this size, which needs no call to `memcpy`.
const BLOCK: usize = 32;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// What a shell reports for a program that a closed pipe has stopped.
const CLOSED_PIPE_STATUS: u8 = 141;

/// A buffered writer whose methods chain and cannot fail.
///
/// A closed pipe ends the program quietly. Any other failed write ends it with a message.
/// `write!(out, …)` works too, and gives `()`.
pub struct Output {
    buffer: Box<[u8; CAPACITY + BLOCK]>,
    used: usize,
    flushed: u64,
    sink: Box<dyn Write + Send>,
    program: &'static str,
    failure_status: u8,
}

impl Output {
    /// Standard output. If a write fails, `program` says so and exits with `failure_status`.
    pub fn stdout(program: &'static str, failure_status: u8) -> Self {
        Self::new(RawStdout, program, failure_status)
    }

    /// The same for any other destination.
    pub fn new(sink: impl Write + Send + 'static, program: &'static str, status: u8) -> Self {
        let buffer = vec![0; CAPACITY + BLOCK].try_into().expect("the length just given");
        Self { buffer, used: 0, flushed: 0, sink: Box::new(sink), program, failure_status: status }
    }

    /// Writes bytes as they are.
    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        match self.buffer.get_mut(self.used..self.used + bytes.len()) {
            Some(free) => {
                free.copy_from_slice(bytes);
                self.used += bytes.len();
            }
            None => self.flush_and_write(bytes),
        }
        self
    }

    /// Writes text.
    #[inline]
    pub fn str(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    /// Writes one byte.
    #[inline]
    pub fn byte(&mut self, byte: u8) -> &mut Self {
        self.bytes(&[byte])
    }

    /// Ends a line.
    #[inline]
    pub fn newline(&mut self) -> &mut Self {
        self.byte(b'\n')
    }

    /// Writes `count` spaces.
    #[inline]
    pub fn spaces(&mut self, count: usize) -> &mut Self {
        self.repeat(b' ', count)
    }

    /// `%-*s`: text, then spaces up to `width` bytes.
    #[inline]
    pub fn left(&mut self, text: impl AsRef<[u8]>, width: usize) -> &mut Self {
        let text = text.as_ref();
        self.bytes(text).spaces(width.saturating_sub(text.len()))
    }

    /// `%*s`: spaces up to `width` bytes, then text.
    #[inline]
    pub fn right(&mut self, text: impl AsRef<[u8]>, width: usize) -> &mut Self {
        let text = text.as_ref();
        self.spaces(width.saturating_sub(text.len())).bytes(text)
    }

    /// `%*u`: a decimal number after spaces up to `width`.
    #[inline]
    pub fn decimal(&mut self, value: impl Into<u64>, width: usize) -> &mut Self {
        self.padded_decimal(value.into(), width, b' ')
    }

    /// `%0*u`: a decimal number after zeros up to `width`.
    #[inline]
    pub fn zero_decimal(&mut self, value: impl Into<u64>, width: usize) -> &mut Self {
        self.padded_decimal(value.into(), width, b'0')
    }

    /// `%0*x`: a hexadecimal number after zeros up to `width`.
    #[inline]
    pub fn hex(&mut self, value: impl Into<u64>, width: usize) -> &mut Self {
        self.padded_hex(value.into(), width, b'0')
    }

    /// `%*x`: a hexadecimal number after spaces up to `width`.
    #[inline]
    pub fn spaced_hex(&mut self, value: impl Into<u64>, width: usize) -> &mut Self {
        self.padded_hex(value.into(), width, b' ')
    }

    /// How many bytes have been written, for [`Self::pad_from`].
    #[inline]
    pub fn position(&self) -> u64 {
        self.flushed + self.used as u64
    }

    /// Writes spaces until `width` bytes follow the position `start`.
    #[inline]
    pub fn pad_from(&mut self, start: u64, width: usize) -> &mut Self {
        self.spaces((start + width as u64).saturating_sub(self.position()) as usize)
    }

    /// What `write!` and `writeln!` call.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) {
        // Writing cannot fail, and a `Display` that gives up has nothing more to say.
        let _ = fmt::write(self, arguments);
    }

    /// Passes on all that is buffered. Call it before writing to standard error.
    pub fn flush(&mut self) {
        let result = self.sink.write_all(&self.buffer[..self.used]);
        self.flushed += std::mem::take(&mut self.used) as u64;
        self.exit_on_error(result);
    }

    #[cold]
    fn flush_and_write(&mut self, bytes: &[u8]) {
        self.flush();
        if bytes.len() < CAPACITY {
            self.bytes(bytes);
        } else {
            let result = self.sink.write_all(bytes);
            self.flushed += bytes.len() as u64;
            self.exit_on_error(result);
        }
    }

    fn exit_on_error(&self, result: io::Result<()>) {
        let Err(error) = result else { return };
        if error.kind() == io::ErrorKind::BrokenPipe {
            std::process::exit(CLOSED_PIPE_STATUS.into());
        }
        let cause = describe(&error);
        let _ = writeln!(io::stderr(), "{}: cannot write the output: {cause}", self.program);
        std::process::exit(self.failure_status.into());
    }

    /// The next free block, of which `kept` bytes count as written.
    #[inline]
    fn block(&mut self, kept: usize) -> &mut [u8] {
        if self.used > CAPACITY {
            self.flush();
        }
        let start = self.used;
        self.used += kept;
        &mut self.buffer[start..start + BLOCK]
    }

    #[inline]
    fn repeat(&mut self, byte: u8, mut count: usize) -> &mut Self {
        while count > 0 {
            let kept = count.min(BLOCK);
            self.block(kept).fill(byte);
            count -= kept;
        }
        self
    }

    #[inline(always)]
    fn padded_decimal(&mut self, value: u64, width: usize, fill: u8) -> &mut Self {
        if value >= 100_000_000 || width > 8 {
            return self.long_decimal(value, width, fill);
        }
        let digits = decimal_digits(value);
        let leading_zero_bits = (digits | 1 << 56).trailing_zeros() & !7;
        let fills = (u64::from(b'0' ^ fill) * EACH_BYTE) & ((1 << leading_zero_bits) - 1);
        let text = (digits + u64::from(b'0') * EACH_BYTE) ^ fills;
        let count = width.max(8 - leading_zero_bits as usize / 8);
        self.block(count)[..8].copy_from_slice(&(text >> (64 - 8 * count)).to_le_bytes());
        self
    }

    fn long_decimal(&mut self, mut value: u64, width: usize, fill: u8) -> &mut Self {
        let count = value.checked_ilog10().unwrap_or(0) as usize + 1;
        self.repeat(fill, width.saturating_sub(count));
        for digit in self.block(count)[..count].iter_mut().rev() {
            *digit = b'0' + (value % 10) as u8;
            value /= 10;
        }
        self
    }

    #[inline(always)]
    fn padded_hex(&mut self, value: u64, width: usize, fill: u8) -> &mut Self {
        let mut count = (value | 1).ilog2() as usize / 4 + 1;
        if fill == b'0' {
            count = count.max(width.min(16));
        }
        self.repeat(fill, width.saturating_sub(count));
        let leading = value << (64 - 4 * count);
        let block = self.block(count);
        block[..8].copy_from_slice(&hex_digits((leading >> 32) as u32));
        if count > 8 {
            block[8..16].copy_from_slice(&hex_digits(leading as u32));
        }
        self
    }
}

/// The eight digits of a number below 10^8, one in each byte, the first in the lowest. It is halved
/// three times, with all parts divided by one multiplication.
#[inline]
fn decimal_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

/// All eight digits at once: each nibble is spread to a byte, and those above 9 become letters.
#[inline]
fn hex_digits(value: u32) -> [u8; 8] {
    let mut nibbles = u64::from(value);
    nibbles = (nibbles | nibbles << 16) & 0x0000_ffff_0000_ffff;
    nibbles = (nibbles | nibbles << 8) & 0x00ff_00ff_00ff_00ff;
    nibbles = (nibbles | nibbles << 4) & (0x0f * EACH_BYTE);
    let letters = ((nibbles + 6 * EACH_BYTE) >> 4) & EACH_BYTE;
    (nibbles + u64::from(b'0') * EACH_BYTE + letters * u64::from(b'a' - b'0' - 10)).to_be_bytes()
}

impl fmt::Write for Output {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.str(text);
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Output::flush(self);
        Ok(())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.flush();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_match_the_standard_formatter_across_flushes() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut out = Output::new(file.reopen().unwrap(), "test", 1);
        let mut expected = String::new();
        for shift in 0..=64 {
            for width in 0..40 {
                let n = 0xfedc_ba98_7654_3210_u64.checked_shr(shift).unwrap_or(0);
                out.hex(n, width).spaced_hex(n, width).decimal(n, width).zero_decimal(n, width);
                out.left("ab", width).right("cd", width).newline();
                expected += &format!("{n:0width$x}{n:width$x}{n:width$}{n:0width$}");
                expected += &format!("{:width$}{:>width$}\n", "ab", "cd");
            }
        }
        out.str(&expected);
        assert_eq!(out.position(), 2 * expected.len() as u64);
        drop(out);
        assert_eq!(std::fs::read_to_string(&file).unwrap(), expected.repeat(2));
    }
}
