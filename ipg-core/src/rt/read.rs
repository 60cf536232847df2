//! The built-ins: integers, searches and runs of a class.

use crate::Input;

/// The first `N` bytes.
#[inline(always)]
pub fn first<const N: usize>(input: Input<'_>) -> Option<[u8; N]> {
    input.bytes().first_chunk().copied()
}

/// The first `len` bytes, or all if there are fewer.
#[inline(always)]
pub fn prefix(input: Input<'_>, len: usize) -> Input<'_> {
    input.interval(0, len).unwrap_or(input)
}

/// An unsigned integer of up to 8 bytes.
#[inline]
pub fn uint(bytes: &[u8], width: usize, big_endian: bool) -> Option<u64> {
    let digits = bytes.get(..width).filter(|_| width <= 8)?.iter();
    let push = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
    Some(if big_endian { digits.fold(0, push) } else { digits.rev().fold(0, push) })
}

/// An unsigned LEB128 integer and its length.
#[inline]
pub fn uleb128(bytes: &[u8]) -> Option<(u64, usize)> {
    let (value, len) = leb128(bytes)?;
    Some((value.try_into().ok()?, len))
}

/// A signed LEB128 integer and its length.
#[inline]
pub fn sleb128(bytes: &[u8]) -> Option<(i64, usize)> {
    let (value, len) = leb128(bytes)?;
    let unused = 128 - 7 * len;
    Some(((value << unused >> unused).try_into().ok()?, len))
}

#[inline]
fn leb128(bytes: &[u8]) -> Option<(i128, usize)> {
    const LONGEST: usize = 10;
    let mut value = 0;
    for (index, byte) in bytes.iter().take(LONGEST).enumerate() {
        value |= i128::from(byte & 0x7f) << (7 * index);
        if byte & 0x80 == 0 {
            return Some((value, index + 1));
        }
    }
    None
}

/// Where `needle` first occurs.
#[inline(always)]
pub fn find(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    match needle {
        [byte] => memchr::memchr(*byte, bytes),
        _ => memchr::memmem::find(bytes, needle),
    }
}

/// The places at which a needle occurs, overlapping ones included, from either end.
pub struct Occurrences<'a> {
    bytes: &'a [u8],
    needle: &'a [u8],
    backward: bool,
    /// The part of `bytes` that may still hold an occurrence.
    left: usize,
    right: usize,
}

impl<'a> Occurrences<'a> {
    /// `needle` is not empty.
    #[inline]
    pub fn new(bytes: &'a [u8], needle: &'a [u8], backward: bool) -> Self {
        Self { bytes, needle, backward, left: 0, right: bytes.len() }
    }

    /// The next occurrence, and how many bytes were scanned to learn that.
    #[inline]
    pub fn advance(&mut self) -> (Option<usize>, usize) {
        let rest = self.bytes.get(self.left..self.right).unwrap_or_default();
        let found = match self.backward {
            true => memchr::memmem::rfind(rest, self.needle),
            false => find(rest, self.needle),
        };
        let Some(at) = found else { return (None, rest.len()) };
        let position = self.left + at;
        if self.backward {
            self.right = position + self.needle.len() - 1;
            (Some(position), rest.len() - at)
        } else {
            self.left = position + 1;
            (Some(position), at)
        }
    }
}

/// How many leading bytes belong to a class.
#[inline(always)]
pub fn run_of(bytes: &[u8], class: &[bool; 256]) -> usize {
    bytes.iter().position(|&byte| !class[usize::from(byte)]).unwrap_or(bytes.len())
}

/// How many leading bytes are none of `stops`.
#[inline(always)]
pub fn run_until(bytes: &[u8], stops: &[u8]) -> usize {
    let stop = match *stops {
        [a] => memchr::memchr(a, bytes),
        [a, b] => memchr::memchr2(a, b, bytes),
        [a, b, c] => memchr::memchr3(a, b, c, bytes),
        _ => bytes.iter().position(|byte| stops.contains(byte)),
    };
    stop.unwrap_or(bytes.len())
}

/// The table of a class with these members.
pub const fn class(mut members: &[u8]) -> [bool; 256] {
    let mut table = [false; 256];
    while let [member, rest @ ..] = members {
        table[*member as usize] = true;
        members = rest;
    }
    table
}
