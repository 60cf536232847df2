//! The values that an operator can give for operands in given ranges.
//!
//! The Rust types of attributes follow from these bounds, so making one tighter changes users' APIs.

use crate::ir::{BinaryOp, Range};

/// Bounds on the mathematical result, wherever the operator is defined. They may pass the
/// language's range.
pub fn unbounded(op: BinaryOp, a: Range, b: Range) -> Range {
    let corners = |seconds: &[i128], apply: fn(i128, i128) -> i128| {
        let results =
            seconds.iter().flat_map(|&second| [apply(a.min, second), apply(a.max, second)]);
        results
            .map(|value| Range::new(value, value))
            .reduce(Range::join)
            .unwrap_or(Range::new(0, 0))
    };
    let shifts = [b.min.clamp(0, 63), b.max.clamp(0, 63)];
    match op {
        BinaryOp::Add => Range::new(a.min + b.min, a.max + b.max),
        BinaryOp::Subtract => Range::new(a.min - b.max, a.max - b.min),
        BinaryOp::Multiply => corners(&[b.min, b.max], i128::saturating_mul),
        BinaryOp::Divide => {
            let divisors = [b.min, -1, 1, b.max]
                .into_iter()
                .filter(|&divisor| divisor != 0 && b.holds(divisor));
            corners(&divisors.collect::<Vec<_>>(), |a, b| a / b)
        }
        BinaryOp::Remainder => {
            let largest = (b.min.abs().max(b.max.abs()) - 1).max(0);
            Range::new(a.min.clamp(-largest, 0), a.max.clamp(0, largest))
        }
        BinaryOp::ShiftLeft => corners(&shifts, |a, count| a << count),
        BinaryOp::ShiftRight => corners(&shifts, |a, count| a >> count),
        BinaryOp::BitAnd if a.min >= 0 || b.min >= 0 => {
            let bound = |range: Range| if range.min >= 0 { range.max } else { i128::MAX };
            Range::new(0, bound(a).min(bound(b)))
        }
        BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor => {
            let both = a.join(b);
            let ones = (both.max.max(!both.min) as u128 + 1).next_power_of_two() as i128 - 1;
            let all = Range::new(if both.min < 0 { !ones } else { 0 }, ones);
            if op == BinaryOp::BitXor { all } else { clamp(all) }
        }
        BinaryOp::Min => Range::new(a.min.min(b.min), a.max.min(b.max)),
        BinaryOp::Max => Range::new(a.min.max(b.min), a.max.max(b.max)),
        BinaryOp::Align => Range::new(a.min, a.max + (b.max - 1).max(0)),
        _ => Range::BOOL,
    }
}

/// The part of a range that the language has. If there is none, the term always fails.
pub fn clamp(range: Range) -> Range {
    let inside = |value: i128| value.clamp(Range::ANY.min, Range::ANY.max);
    Range::new(inside(range.min), inside(range.max))
}

/// Whether the operator is defined for every right operand in the range.
pub fn is_total(op: BinaryOp, b: Range) -> bool {
    match op {
        BinaryOp::Divide | BinaryOp::Remainder => !b.holds(0),
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight => Range::new(0, 63).covers(b),
        BinaryOp::Align => b.min > 0,
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_lies_in_the_bounds() {
        use BinaryOp::*;
        let edges = [
            Range::ANY.min,
            -257,
            -3,
            -1,
            0,
            1,
            2,
            63,
            64,
            255,
            1 << 32,
            (1 << 63) - 1,
            1 << 63,
            Range::ANY.max,
        ];
        let ranges: Vec<&[i128]> = (0..edges.len())
            .flat_map(|low| (low..edges.len()).step_by(3).map(move |high| (low, high)))
            .map(|(low, high)| &edges[low..=high])
            .collect();
        let span = |values: &[i128]| Range::new(values[0], values[values.len() - 1]);
        for op in [
            Add, Subtract, Multiply, Divide, Remainder, ShiftLeft, ShiftRight, BitAnd, BitOr,
            BitXor, Min, Max, Align,
        ] {
            for (left, right) in
                ranges.iter().flat_map(|left| ranges.iter().map(move |right| (left, right)))
            {
                let bounds = unbounded(op, span(left), span(right));
                let exact = is_total(op, span(right)) && Range::ANY.covers(bounds);
                for (&a, &b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                    assert!(
                        op.apply(a, b).map_or(!exact, |result| bounds.holds(result)),
                        "{a} {op:?} {b}"
                    );
                }
            }
        }
    }
}
