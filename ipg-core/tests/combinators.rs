//! The paper's examples, written with combinators.

use ipg_core::combinators::{Parser, Scope, array, bytes, eoi, int, text};
use ipg_core::{Error, ErrorKind};

#[test]
fn intervals_can_count_from_the_end() {
    let both_ends =
        eoi.then(|end| text(b"aa").at(0, 2).and(text(b"bb").at(end.wrapping_sub(2), end)));
    assert_eq!(both_ends.run(b"aa--bb"), Ok((((), ()), 6)));
    assert_eq!(
        both_ends.run(b"aab").map_err(|error| (error.kind(), error.offset())),
        Err((ErrorKind::Mismatch, 1))
    );
    assert_eq!(both_ends.run(b"a").unwrap_err().kind(), ErrorKind::OutOfBounds);
}

/// `Int -> Int[0, EOI - 1] Digit[EOI - 1, EOI] / Digit[0, 1]`
fn binary(scope: &mut Scope<'_>) -> Result<u32, Error> {
    let digit = || text(b"0").map(|()| 0).or(text(b"1").map(|()| 1));
    let end = eoi(scope)?;
    let longer = binary.at(0, end.wrapping_sub(1)).and(digit().at(end.wrapping_sub(1), end));
    longer.map(|(high, low)| 2 * high + low).or(digit().at(0, 1)).parse(scope)
}

#[test]
fn left_recursion_ends_on_a_shrinking_interval() {
    assert_eq!(binary.run(b"1011"), Ok((11, 4)));
    assert_eq!(binary.run(b"11x"), Ok((1, 1)));
    assert!(binary.run(b"").is_err());
}

#[test]
fn a_choice_is_biased_and_forgets_what_a_failure_touched() {
    assert!(text(b"a").or(text(b"ab")).and(text(b"c")).run(b"abc").is_err());
    assert_eq!(text(b"ab").and(text(b"x")).map(drop).or(text(b"a")).run(b"abc"), Ok(((), 1)));
}

#[test]
fn elements_follow_one_another_and_a_sized_one_owns_its_padding() {
    let record = |_| int(u8::from_le_bytes).check(|&value| value < 10).sized(2);
    let records =
        int(u8::from_le_bytes).then(|count| array::<_, _, _, Vec<u8>>(0..count, record)).and(bytes);
    assert_eq!(records.run(b"\x02\x01-\x02-end"), Ok(((vec![1, 2], &b"end"[..]), 8)));
    assert_eq!(records.run(b"\x01\x0a-").unwrap_err().kind(), ErrorKind::Check);
}
