//! The ways to change one field. All but a cut keep the file's length, and so every other offset.

use std::collections::HashSet;

use fastrand::Rng;
use ipg_core::Order;
use ipg_gen::Encoding;

use super::fields::{Field, Integer, Meaning};
use super::variant::{Change, Edit};

/// Longer bytes are recorded by the one that changed.
const LONGEST_QUOTED: usize = 16;
/// A run of digits up to this long is also changed as a number.
const LONGEST_NUMBER: usize = 20;

/// Every change of a field, once. The likeliest to matter come first, in a random order.
pub fn of(field: Field, input: &[u8], mut random: Rng) -> impl Iterator<Item = Change> {
    let old = &input[field.span.clone()];
    let (mut likely, mut bits) = match &field.integer {
        Some(integer) => {
            let changes = |values: Vec<i128>| {
                values.into_iter().filter_map(|value| integer.set(&field, value)).collect()
            };
            (changes(integer.likely_values(input.len())), changes(integer.flipped_bits()))
        }
        None => (of_bytes(&field, old), Vec::new()),
    };
    random.shuffle(&mut likely);
    random.shuffle(&mut bits);
    // A cut tests the rest of the file more than the field, so it is never the field's first.
    for &len in &field.cuts {
        let edge = if len == field.span.start { "before" } else { "after" };
        let cut = Change { edit: Edit::Cut(len), summary: format!("cut {edge}") };
        likely.insert(random.usize(likely.len().min(1)..=likely.len()), cut);
    }
    // An odd stride visits every value of a byte or an integer.
    let stride = i128::from(random.u64(..) | 1);
    let others = (1..).map_while(move |nth| match &field.integer {
        Some(integer) => integer.set(&field, integer.wrapped(integer.value + nth * stride)),
        None => {
            let (turn, index) = (1 + (nth - 1) / old.len() as i128, (nth - 1) as usize % old.len());
            set_byte(&field, old, index, old[index].wrapping_add((turn * stride) as u8))
        }
    });
    let mut seen = HashSet::new();
    likely.into_iter().chain(bits).chain(others).filter(move |one| seen.insert(one.edit.clone()))
}

impl Integer {
    /// The value with the same low bits that the field can hold.
    fn wrapped(&self, value: i128) -> i128 {
        let unused = i128::BITS - self.width;
        match self.is_signed() {
            true => value << unused >> unused,
            false => value & ((1 << self.width) - 1),
        }
    }

    fn is_signed(&self) -> bool {
        matches!(
            self.encoding,
            Encoding::Fixed { signed: true, .. } | Encoding::Leb128 { signed: true }
        )
    }

    fn likely_values(&self, file_len: usize) -> Vec<i128> {
        let half = 1 << (self.width - 1);
        let mut values = [0, -1, half - 1, half].map(|bits| self.wrapped(bits)).to_vec();
        match &self.meaning {
            // As an offset or a length, the last two reach the end of the file, or just pass it.
            Meaning::Number => {
                let len = file_len as i128;
                values.extend([self.value - 1, self.value + 1, 1, len, len + 1]);
            }
            Meaning::Enum(named) => {
                values.extend(named.iter().copied().chain(named.iter().max().map(|last| last + 1)));
            }
            Meaning::Flags => values = [vec![0, self.wrapped(-1)], self.flipped_bits()].concat(),
        }
        values
    }

    fn flipped_bits(&self) -> Vec<i128> {
        (0..self.width).map(|bit| self.wrapped(self.value ^ (1 << bit))).collect()
    }

    /// The change to another value, if that is one and fits.
    fn set(&self, field: &Field, value: i128) -> Option<Change> {
        (value != self.value && value == self.wrapped(value)).then(|| Change {
            edit: Edit::Write { at: field.span.start, bytes: self.encode(value, field.span.len()) },
            summary: format!("{} -> {value}", self.value),
        })
    }

    pub fn encode(&self, value: i128, len: usize) -> Vec<u8> {
        let byte = |index: usize| match self.encoding {
            Encoding::Fixed { order: Order::Big, .. } => (value >> (8 * (len - 1 - index))) as u8,
            Encoding::Fixed { .. } => (value >> (8 * index)) as u8,
            _ => (value >> (7 * index)) as u8 & 0x7f | u8::from(index + 1 < len) << 7,
        };
        (0..len).map(byte).collect()
    }
}

fn of_bytes(field: &Field, old: &[u8]) -> Vec<Change> {
    let mut changes = of_digits(field, old);
    for index in [0, old.len() / 2, old.len() - 1] {
        let other_case = old[index] ^ 0x20;
        let bytes = [0, 0xff, old[index].wrapping_add(1), other_case];
        changes.extend(bytes.into_iter().filter_map(|byte| set_byte(field, old, index, byte)));
    }
    changes
}

fn set_byte(field: &Field, old: &[u8], index: usize, byte: u8) -> Option<Change> {
    (byte != old[index]).then(|| Change {
        edit: Edit::Write { at: field.span.start + index, bytes: vec![byte] },
        summary: match old.len() {
            ..=LONGEST_QUOTED => quoted(old, &[&old[..index], &[byte], &old[index + 1..]].concat()),
            _ => format!("byte {index}, {:#04x} -> {byte:#04x}", old[index]),
        },
    })
}

/// Text formats spell their lengths and offsets in decimal.
fn of_digits(field: &Field, old: &[u8]) -> Vec<Change> {
    let width = old.len();
    let is_number = width <= LONGEST_NUMBER && old.iter().all(u8::is_ascii_digit);
    let digits = is_number.then(|| String::from_utf8_lossy(old));
    let Some(value) = digits.and_then(|digits| digits.parse::<i128>().ok()) else {
        return Vec::new();
    };
    let most = 10_i128.pow(width as u32) - 1;
    let others = [value - 1, value + 1, 0, most].into_iter();
    let change = |other: i128| {
        let new = format!("{other:0width$}").into_bytes();
        let kept = new.iter().zip(old).take_while(|(new, old)| new == old).count();
        let edit = Edit::Write { at: field.span.start + kept, bytes: new[kept..].to_vec() };
        Change { edit, summary: quoted(old, &new) }
    };
    others.filter(|other| *other != value && (0..=most).contains(other)).map(change).collect()
}

fn quoted(old: &[u8], new: &[u8]) -> String {
    format!("\"{}\" -> \"{}\"", old.escape_ascii(), new.escape_ascii())
}
