//! Exact arithmetic on `-2^63 ..= 2^64 - 1`. `None` means that the term fails.

/// The least integer of the language.
pub const MIN: i128 = i64::MIN as i128;
/// The greatest integer of the language.
pub const MAX: i128 = u64::MAX as i128;

/// The value, if the language has it.
#[inline(always)]
pub fn exact(value: i128) -> Option<i128> {
    (MIN..=MAX).contains(&value).then_some(value)
}

/// `a + b`
#[inline(always)]
pub fn add(a: i128, b: i128) -> Option<i128> {
    exact(a + b)
}

/// `a - b`
#[inline(always)]
pub fn subtract(a: i128, b: i128) -> Option<i128> {
    exact(a - b)
}

/// `a * b`
#[inline(always)]
pub fn multiply(a: i128, b: i128) -> Option<i128> {
    exact(a.checked_mul(b)?)
}

/// `a / b`, rounded toward zero.
#[inline]
pub fn divide(a: i128, b: i128) -> Option<i128> {
    exact(a.checked_div(b)?)
}

/// `a % b`, with the sign of `a`.
#[inline]
pub fn remainder(a: i128, b: i128) -> Option<i128> {
    a.checked_rem(b)
}

/// `a << count`
#[inline]
pub fn shift_left(a: i128, count: i128) -> Option<i128> {
    if (0..64).contains(&count) { exact(a << count) } else { None }
}

/// `a >> count`, rounded down.
#[inline]
pub fn shift_right(a: i128, count: i128) -> Option<i128> {
    (0..64).contains(&count).then(|| a >> count)
}

/// `a ^ b`, which can leave the range if the signs differ.
#[inline(always)]
pub fn xor(a: i128, b: i128) -> Option<i128> {
    exact(a ^ b)
}

/// The least multiple of `unit` that is not below `value`.
#[inline]
pub fn align(value: i128, unit: i128) -> Option<i128> {
    if unit > 0 { exact(value + (-value).rem_euclid(unit)) } else { None }
}

/// The number that `digits` spell.
#[inline]
pub fn number(digits: &[u8], radix: i128) -> Option<u64> {
    let radix = u32::try_from(radix).ok().filter(|radix| (2..=36).contains(radix))?;
    if digits.is_empty() {
        return None;
    }
    digits.iter().try_fold(0_u64, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    })
}

/// The value, if it lies in `min..=max`.
#[inline(always)]
pub fn between<T: PartialOrd>(value: T, min: T, max: T) -> Option<T> {
    (min <= value && value <= max).then_some(value)
}

/// An integer as a position in an input. One that can be no position becomes one that is in none.
#[inline(always)]
pub fn position(value: impl TryInto<usize>) -> usize {
    value.try_into().unwrap_or(usize::MAX)
}
