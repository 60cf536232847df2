//! The built-ins: intervals, integers, delimiters and runs of a class.

use super::{Parsed, Site};
use crate::{Error, Input};

/// The interval `[left, right]`.
#[inline(always)]
pub fn interval<'a>(
    input: Input<'a>,
    left: usize,
    right: usize,
    site: &'static Site,
) -> Parsed<Input<'a>> {
    input.interval(left, right).ok_or_else(|| site.at(offset_in(input, left)))
}

/// The `N` bytes at `left`. `fields` has the width of each, and its failure if it is cut off.
#[inline(always)]
pub fn record<'a, const N: usize>(
    input: Input<'a>,
    left: usize,
    fields: &[(usize, &'static Site)],
) -> Parsed<&'a [u8; N]> {
    match input.bytes().get(left..).and_then(<[u8]>::first_chunk) {
        Some(bytes) => Ok(bytes),
        None => Err(cut_off(input.offset(), input.len(), left, fields)),
    }
}

#[cold]
#[inline]
fn cut_off(
    offset: usize,
    len: usize,
    mut left: usize,
    mut fields: &[(usize, &'static Site)],
) -> Error {
    while let [(width, _), rest @ ..] = fields
        && !rest.is_empty()
        && left.saturating_add(*width) <= len
    {
        (left, fields) = (left + width, rest);
    }
    fields[0].1.at(offset + left.min(len))
}

/// The `N` bytes at `offset` of a record that has them.
#[inline(always)]
pub fn field<const N: usize>(record: &[u8], offset: usize) -> [u8; N] {
    record.get(offset..).and_then(<[u8]>::first_chunk).copied().unwrap_or([0; N])
}

/// An integer in a byte order that the input chooses.
#[inline(always)]
pub fn ordered<B, T>(bytes: B, is_big: bool, little: impl Fn(B) -> T, big: impl Fn(B) -> T) -> T {
    if is_big { big(bytes) } else { little(bytes) }
}

/// The file offset of a position, or of the input's end if it lies past that.
#[inline(always)]
pub fn offset_in(input: Input<'_>, position: usize) -> usize {
    input.offset() + position.min(input.len())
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
        [byte] => find_byte(bytes, *byte),
        _ => memchr::memmem::find(bytes, needle),
    }
}

/// Most strings end so soon that choosing and calling the widest search costs more than it saves.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_byte(bytes: &[u8], byte: u8) -> Option<usize> {
    const VECTOR: usize = 16;
    const NEAR: usize = 256;
    let mut searched = 0;
    if let Some(finder) = memchr::arch::x86_64::sse2::memchr::One::new(byte) {
        while searched < NEAR
            && let Some(vector) = bytes[searched..].first_chunk::<VECTOR>()
        {
            if let Some(found) = finder.find(vector) {
                return Some(searched + found);
            }
            searched += VECTOR;
        }
    }
    core::hint::cold_path();
    Some(searched + memchr::memchr(byte, &bytes[searched..])?)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
fn find_byte(bytes: &[u8], byte: u8) -> Option<usize> {
    memchr::memchr(byte, bytes)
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_byte_is_found_at_every_distance() {
        for len in 0..300 {
            assert_eq!(super::find(&[1; 300][..len], b"\0"), None);
            for at in 0..len {
                let mut bytes = [0; 300];
                bytes[..at].fill(1);
                assert_eq!(super::find(&bytes[..len], b"\0"), Some(at));
            }
        }
    }
}
