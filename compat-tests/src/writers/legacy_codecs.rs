//! Encoders for shrinking and imploding, which no current program writes.

use std::collections::{HashMap, HashSet};

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    count: usize,
}

impl Bits {
    fn push(&mut self, value: usize, width: usize) {
        for bit in 0..width {
            self.bytes.resize(self.count / 8 + 1, 0);
            self.bytes[self.count / 8] |= ((value >> bit & 1) as u8) << (self.count % 8);
            self.count += 1;
        }
    }

    /// A symbol of a Shannon-Fano tree whose codes all have this width.
    fn push_symbol(&mut self, symbol: usize, width: usize) {
        self.push(!symbol.reverse_bits() >> (usize::BITS as usize - width), width);
    }
}

/// Shrinks `text`, and clears the leaves whenever the table is full.
pub fn shrink(text: &[u8]) -> Vec<u8> {
    const CONTROL: usize = 256;
    let all_codes = || (CONTROL + 1..1 << 13).rev();
    let (mut bits, mut width) = (Bits::default(), 9);
    let mut table: HashMap<(usize, u8), usize> = HashMap::new();
    let mut free: Vec<usize> = all_codes().collect();
    let mut code = usize::from(text[0]);
    for byte in text[1..].iter().copied().map(Some).chain([None]) {
        if let Some(&longer) = byte.and_then(|byte| table.get(&(code, byte))) {
            code = longer;
            continue;
        }
        while code >> width > 0 {
            bits.push(CONTROL | 1 << width, 2 * width);
            width += 1;
        }
        bits.push(code, width);
        let Some(byte) = byte else { break };
        if free.is_empty() {
            bits.push(CONTROL | 2 << width, 2 * width);
            let prefixes: HashSet<usize> = table.keys().map(|&(prefix, _)| prefix).collect();
            table.retain(|_, code| prefixes.contains(code));
            free = all_codes().filter(|code| !prefixes.contains(code)).collect();
        }
        // As with PKZIP, `code` may be a leaf that has just been cleared.
        table.insert((code, byte), free.pop().unwrap());
        code = byte.into();
    }
    bits.bytes
}

/// Implodes `text` with flat trees, and with matches only at `distance`.
pub fn implode(text: &[u8], distance: usize, large_window: bool, literal_tree: bool) -> Vec<u8> {
    let mut bits = Bits::default();
    for width in [8, 6, 6].into_iter().skip(usize::from(!literal_tree)) {
        let runs = (1 << width) / 16;
        bits.push(runs - 1, 8);
        (0..runs).for_each(|_| bits.push(0xf0 | (width - 1), 8));
    }
    let (shortest, plain_bits) = (2 + usize::from(literal_tree), 6 + usize::from(large_window));
    let mut at = 0;
    while at < text.len() {
        let repeats = |&i: &usize| i >= distance && text.get(i) == Some(&text[i - distance]);
        let length = (at..at + shortest + 63 + 255).take_while(repeats).count();
        bits.push(usize::from(length < shortest), 1);
        if length < shortest {
            let push = if literal_tree { Bits::push_symbol } else { Bits::push };
            push(&mut bits, text[at].into(), 8);
            at += 1;
            continue;
        }
        bits.push(distance - 1, plain_bits);
        bits.push_symbol((distance - 1) >> plain_bits, 6);
        bits.push_symbol((length - shortest).min(63), 6);
        if let Some(rest) = (length - shortest).checked_sub(63) {
            bits.push(rest, 8);
        }
        at += length;
    }
    bits.bytes
}
