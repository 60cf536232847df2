//! Punycode (RFC 3492), in which v0 writes identifiers that are not ASCII.

const BASE: usize = 36;
const T_MIN: usize = 1;
const T_MAX: usize = 26;
const SKEW: usize = 38;
const DAMP: usize = 700;
const INITIAL_BIAS: usize = 72;
const INITIAL_CODE: usize = 0x80;

/// Decoding takes quadratic time.
const LONGEST: usize = 4096;

/// v0 ends the ASCII characters with `_`, where the RFC has `-`.
pub fn decode(text: &[u8]) -> Option<String> {
    let (ascii, deltas) = match memchr::memrchr(b'_', text) {
        Some(end) => (&text[..end], &text[end + 1..]),
        None => (&[][..], text),
    };
    if deltas.is_empty() || text.len() > LONGEST {
        return None;
    }
    let mut characters: Vec<char> = ascii.iter().copied().map(char::from).collect();
    let mut deltas = deltas.iter();
    let (mut code, mut index, mut bias, mut damp) = (INITIAL_CODE, 0usize, INITIAL_BIAS, DAMP);
    while deltas.len() > 0 {
        let delta = read_delta(&mut deltas, bias)?;
        let places = characters.len() + 1;
        index = index.checked_add(delta)?;
        code = code.checked_add(index / places)?;
        index %= places;
        characters.insert(index, char::from_u32(code.try_into().ok()?)?);
        index += 1;
        bias = adapt(delta / damp, places);
        damp = 2;
    }
    Some(characters.into_iter().collect())
}

fn read_delta(digits: &mut std::slice::Iter<u8>, bias: usize) -> Option<usize> {
    let (mut delta, mut weight, mut position) = (0usize, 1usize, BASE);
    loop {
        let digit = usize::from(match *digits.next()? {
            letter @ b'a'..=b'z' => letter - b'a',
            digit @ b'0'..=b'9' => digit - b'0' + 26,
            _ => return None,
        });
        delta = delta.checked_add(digit.checked_mul(weight)?)?;
        let threshold = position.saturating_sub(bias).clamp(T_MIN, T_MAX);
        if digit < threshold {
            return Some(delta);
        }
        weight = weight.checked_mul(BASE - threshold)?;
        position += BASE;
    }
}

fn adapt(damped: usize, places: usize) -> usize {
    let (mut delta, mut bias) = (damped + damped / places, 0);
    while delta > (BASE - T_MIN) * T_MAX / 2 {
        delta /= BASE - T_MIN;
        bias += BASE;
    }
    bias + (BASE - T_MIN + 1) * delta / (delta + SKEW)
}
