//! The integer operators. They are exact where one operand is a constant, and estimates otherwise.

use super::{Property, Walk};
use crate::ir::{BinaryOp, Range, Type};
use crate::termination::solver::{Formula, Linear};

/// A mask whose bits change more often than this is only estimated.
const MOST_MASK_EDGES: u32 = 6;

impl Walk<'_, '_> {
    pub(super) fn arithmetic(&mut self, op: BinaryOp, a: &Linear, b: &Linear, ty: &Type) -> Linear {
        let constant = |sum: &Linear| sum.as_constant().filter(|&value| Range::ANY.holds(value));
        if let Some(value) = constant(a).zip(constant(b)).and_then(|(a, b)| op.apply(a, b)) {
            return value.into();
        }
        self.exact(op, a, b).unwrap_or_else(|| {
            let value = self.estimate(op, a, b);
            self.assume_type(&value, ty);
            value
        })
    }

    fn exact(&mut self, op: BinaryOp, a: &Linear, b: &Linear) -> Option<Linear> {
        let power = || b.as_constant().filter(|count| (0..64).contains(count)).map(|n| 1 << n);
        match op {
            BinaryOp::Add => Some(a + b),
            BinaryOp::Subtract => Some(a - b),
            BinaryOp::Multiply => {
                let (sum, factor) = with_constant(a, b)?;
                sum.times(factor)
            }
            BinaryOp::Divide => self.quotient(a, b.as_constant()?),
            BinaryOp::Remainder => {
                let divisor = b.as_constant()?;
                Some(a - self.quotient(a, divisor)?.times(divisor)?)
            }
            BinaryOp::ShiftLeft => a.times(power()?),
            BinaryOp::ShiftRight => self.floor(a, power()?),
            BinaryOp::Align => {
                let unit = b.as_constant().filter(|&unit| unit > 0)?;
                self.floor(&(a + (unit - 1)), unit)?.times(unit)
            }
            BinaryOp::BitAnd => {
                let (sum, mask) = with_constant(a, b)?;
                self.masked(sum, mask)
            }
            _ => None,
        }
    }

    /// `a / divisor`, rounded down, for a positive divisor.
    fn floor(&mut self, a: &Linear, divisor: i128) -> Option<Linear> {
        if divisor == 1 {
            return Some(a.clone());
        }
        let floor = self.property(a, Property::Floor(divisor));
        self.assume((a - floor.times(divisor)?).between(0, divisor - 1));
        Some(floor)
    }

    /// `a / divisor`, rounded toward zero.
    fn quotient(&mut self, a: &Linear, divisor: i128) -> Option<Linear> {
        let quotient =
            self.property(a, Property::Operation(BinaryOp::Divide as u8, divisor.into()));
        let remainder = a - quotient.times(divisor)?;
        let most = divisor.abs() - 1;
        self.assume(remainder.between(-most, most));
        self.assume((a.at_least(0) & remainder.at_least(0)) | (a.below(0) & remainder.at_most(0)));
        Some(quotient)
    }

    /// `a & mask`. Where the mask's bits change, all higher bits of `a` are added or taken away.
    fn masked(&mut self, a: &Linear, mask: i128) -> Option<Linear> {
        let edges = mask ^ (mask << 1);
        if edges.count_ones() > MOST_MASK_EDGES {
            return None;
        }
        let mut sum = Linear::default();
        for bit in (0..i128::BITS - 1).filter(|bit| edges >> bit & 1 == 1) {
            let higher = self.floor(a, 1 << bit)?.times(1 << bit)?;
            sum = if mask >> bit & 1 == 1 { &sum + higher } else { &sum - higher };
        }
        Some(sum)
    }

    fn estimate(&mut self, op: BinaryOp, a: &Linear, b: &Linear) -> Linear {
        let value = self.property(a, Property::Operation(op as u8, b.clone()));
        let facts = match op {
            BinaryOp::Min => vec![value.at_most(a), value.at_most(b), is_either(&value, a, b)],
            BinaryOp::Max => vec![value.at_least(a), value.at_least(b), is_either(&value, a, b)],
            BinaryOp::Align => vec![value.between(a, &(a + b) - 1)],
            BinaryOp::Multiply => product_facts(&value, a, b),
            BinaryOp::Divide => vec![
                (a.at_least(0) & b.at_least(0)).implies(value.between(0, a)),
                (a.above(0) & b.above(1)).implies(value.below(a)),
                (b.above(0) & a.at_least(b)).implies(value.above(0)),
            ],
            BinaryOp::Remainder => vec![
                a.at_least(0).implies(value.between(0, a)),
                b.at_least(0).implies(value.between(&-b + 1, b - 1)),
            ],
            BinaryOp::ShiftLeft => vec![
                a.above(0).implies(value.at_least(a + b)),
                a.equals(0).implies(value.equals(0)),
                a.below(0).implies(value.at_most(a)),
            ],
            BinaryOp::ShiftRight => vec![
                a.at_least(0).implies(value.between(0, a)),
                (a.above(0) & b.above(0)).implies(value.below(a)),
            ],
            BinaryOp::BitAnd => vec![
                a.at_least(0).implies(value.between(0, a)),
                b.at_least(0).implies(value.between(0, b)),
            ],
            BinaryOp::BitOr | BinaryOp::BitXor => {
                let both = self.arithmetic(BinaryOp::BitAnd, a, b, &Type::Unknown);
                let either = &(a + b) - &both;
                vec![value.equals(if op == BinaryOp::BitOr { either } else { &either - both })]
            }
            _ => Vec::new(),
        };
        self.assume(Formula::all(facts));
        value
    }
}

/// The operand of a symmetric operator that is no constant, and the other, if that is one.
fn with_constant<'s>(a: &'s Linear, b: &'s Linear) -> Option<(&'s Linear, i128)> {
    b.as_constant().map(|b| (a, b)).or_else(|| a.as_constant().map(|a| (b, a)))
}

fn is_either(value: &Linear, a: &Linear, b: &Linear) -> Formula {
    value.equals(a) | value.equals(b)
}

fn product_facts(product: &Linear, a: &Linear, b: &Linear) -> Vec<Formula> {
    // If both factors are at least 1, then `(a - 1) * (b - 1) >= 0`. The other signs mirror that.
    let quadrant = |product: &Linear, a: &Linear, b: &Linear| {
        (a.above(0) & b.above(0)).implies(product.at_least(&(a + b) - 1))
    };
    vec![
        (a.equals(0) | b.equals(0)).implies(product.equals(0)),
        a.equals(1).implies(product.equals(b)),
        b.equals(1).implies(product.equals(a)),
        quadrant(product, a, b),
        quadrant(product, &-a, &-b),
        quadrant(&-product, &-a, b),
        quadrant(&-product, a, &-b),
    ]
}
