//! What the blackboxes share: bounded buffers, and the steps between a reader and a sink.
//!
//! A ZIP codec is a `decode` function that pulls from any reader, so that it can run behind a
//! cipher, and a blackbox that runs it on a slice.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use ipg_core::{BlackboxError, Sink};

/// The `size` of output that nobody has declared.
pub const UNKNOWN_SIZE: u64 = u64::MAX;

/// The most that is held in memory to be decoded in one call.
pub(crate) const MAX_WHOLE_SIZE: usize = 16 << 20;
/// The most that a streaming blackbox writes at once.
pub(crate) const CHUNK_SIZE: usize = 256 << 10;
const MIN_CHUNK_SIZE: usize = 4 << 10;
pub(super) const MAX_DICTIONARY_SIZE: u32 = 1 << 30;

pub(crate) const TRUNCATED: BlackboxError = BlackboxError::new("the compressed data ends early");
pub(super) const NO_MEMORY: BlackboxError = BlackboxError::new("not enough memory to decompress");
pub(crate) const WRONG_PASSWORD: BlackboxError = BlackboxError::new("incorrect password");

/// Runs `decode` on a slice, and returns how much of it was read.
pub(super) fn on_slice(
    input: &[u8],
    decode: impl FnOnce(&mut dyn BufRead) -> Result<(), BlackboxError>,
) -> Result<usize, BlackboxError> {
    let mut rest = input;
    decode(&mut rest)?;
    Ok(input.len() - rest.len())
}

/// A buffer for streaming about `size` bytes.
pub(super) fn chunk_buffer(size: u64) -> Vec<u8> {
    vec![0; size.clamp(MIN_CHUNK_SIZE as u64, CHUNK_SIZE as u64) as usize]
}

/// Copies about `size` bytes from a decoder to a sink. Bad data is reported as `invalid`.
pub(super) fn pump(
    mut decoder: impl Read,
    size: u64,
    invalid: BlackboxError,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let mut buffer = chunk_buffer(size);
    loop {
        match decoder.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => output.write(&buffer[..length])?,
            Err(error) => return Err(explain(&error, invalid)),
        }
    }
}

/// The cause of a decoder's error, which is `invalid` unless it says otherwise.
pub(super) fn explain(error: &io::Error, invalid: BlackboxError) -> BlackboxError {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => TRUNCATED,
        io::ErrorKind::OutOfMemory => NO_MEMORY,
        _ => invalid,
    }
}

/// Lets `decode` fill this thread's buffer with at most `size` bytes, and writes those at once.
///
/// Returns `false`, with nothing written, if they are too many or `decode` fails. The caller then
/// streams, which salvages the start of damaged data and finds the cause.
pub(super) fn write_whole(
    size: u64,
    decode: impl FnOnce(&mut [u8]) -> Option<usize>,
    output: &mut dyn Sink,
) -> Result<bool, BlackboxError> {
    thread_local!(static BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) });

    if size > MAX_WHOLE_SIZE as u64 {
        return Ok(false);
    }
    let size = size as usize;
    let mut buffer = BUFFER.take();
    if let Some(missing) = size.checked_sub(buffer.len()) {
        if buffer.try_reserve_exact(missing).is_err() {
            return Ok(false);
        }
        buffer.resize(size, 0);
    }
    let written = match decode(&mut buffer[..size]) {
        Some(length) => output.write(&buffer[..length]).map(|()| true),
        None => Ok(false),
    };
    BUFFER.set(buffer);
    written
}

/// A stream cipher, ready for the first byte of the ciphertext.
pub(crate) trait Cipher {
    /// Decrypts the next bytes in place.
    fn decrypt(&mut self, bytes: &mut [u8]);
}

/// A reader of the plaintext.
pub(crate) struct Plaintext<'a, C> {
    cipher: C,
    ciphertext: &'a [u8],
}

impl<'a, C: Cipher> Plaintext<'a, C> {
    pub(crate) fn new(cipher: C, ciphertext: &'a [u8]) -> Self {
        Self { cipher, ciphertext }
    }

    pub(super) fn write_to(mut self, output: &mut dyn Sink) -> Result<usize, BlackboxError> {
        let size = self.ciphertext.len();
        pump(&mut self, size as u64, TRUNCATED, output)?;
        Ok(size)
    }
}

impl<C: Cipher> Read for Plaintext<'_, C> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.ciphertext.read(buffer)?;
        self.cipher.decrypt(&mut buffer[..length]);
        Ok(length)
    }
}

/// Decodes what is stored as it is.
pub(crate) fn copy(input: &mut dyn BufRead, output: &mut dyn Sink) -> Result<(), BlackboxError> {
    pump(input, UNKNOWN_SIZE, TRUNCATED, output)
}
