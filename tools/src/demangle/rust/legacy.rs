//! The legacy encoding: a C++ nested name whose last part is a hash, with `$` escapes.

use crate::demangle::cursor::{Cursor, Output};

/// `17h` and sixteen hex digits.
const HASH_PART_LENGTH: usize = 19;

/// With fewer different digits, readelf takes the hash for a C++ name.
const FEWEST_HASH_DIGITS: u32 = 5;

/// `name` is what follows `_ZN`.
pub fn demangle(name: &[u8], out: &mut Output) -> Option<()> {
    let end =
        if name.ends_with(b"E") { name.len() - 1 } else { memchr::memmem::rfind(name, b"E.")? };
    let (path, hash) = name[..end].split_at(end.checked_sub(HASH_PART_LENGTH)?);
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"_$.:@".contains(byte);
    if !is_hash(hash.strip_prefix(b"17h")?) || !name.iter().all(is_allowed) {
        return None;
    }
    let mut path = Cursor::new(path);
    loop {
        let length = (path.peek() != b'0').then(|| path.decimal())??;
        identifier(path.take(length)?, out)?;
        if path.is_empty() {
            return Some(());
        }
        out.put("::")?;
    }
}

fn hex_digit(digit: u8) -> Option<u32> {
    char::from(digit).to_digit(16).filter(|_| !digit.is_ascii_uppercase())
}

fn is_hash(digits: &[u8]) -> bool {
    let seen = digits.iter().try_fold(0u16, |seen, &digit| Some(seen | 1 << hex_digit(digit)?));
    seen.is_some_and(|seen| seen.count_ones() >= FEWEST_HASH_DIGITS)
}

fn identifier(text: &[u8], out: &mut Output) -> Option<()> {
    let mut input = Cursor::new(text);
    // The underscore is there because an identifier cannot start with `$`.
    if input.sees("_$") {
        input.byte();
    }
    while !input.is_empty() {
        out.put(input.take_while(|byte| !matches!(byte, b'$' | b'.')))?;
        if let Some(text) = input.eat_one_of(&[("..", "::"), (".", ".")]) {
            out.put(text)?;
        } else if let Some(byte) = escape(&mut input) {
            out.put([byte])?;
        } else {
            return out.put(input.rest);
        }
    }
    Some(())
}

/// Only escapes of printable ASCII are undone.
fn escape(input: &mut Cursor) -> Option<u8> {
    const NAMED: &[(&str, u8)] = &[
        ("$LT$", b'<'),
        ("$GT$", b'>'),
        ("$C$", b','),
        ("$RF$", b'&'),
        ("$LP$", b'('),
        ("$RP$", b')'),
        ("$BP$", b'*'),
        ("$SP$", b'@'),
    ];
    let &[b'$', b'u', high @ b'2'..=b'7', low, b'$', ref rest @ ..] = input.rest else {
        return input.eat_one_of(NAMED);
    };
    let code = hex_digit(high)? * 16 + hex_digit(low)?;
    input.rest = rest;
    u8::try_from(code).ok()
}
