//! Sums of multiples of integer variables.

use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

pub type Variable = usize;

/// Variables in rising order, each with a coefficient that is not 0.
pub type Terms = Vec<(Variable, i128)>;

/// Numbers stay below this, so that negating one or adding two cannot overflow.
const LIMIT: u128 = 1 << 120;
/// The operators are for sums whose numbers are below this, which leaves them room.
const MODEST: u128 = 1 << 80;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: Terms,
    pub constant: i128,
}

/// A value for each variable. One that is not listed is 0.
#[derive(Clone, Debug, Default)]
pub struct Example(BTreeMap<Variable, i128>);

impl Linear {
    pub fn variable(variable: Variable) -> Self {
        Self { terms: vec![(variable, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn coefficient(&self, variable: Variable) -> i128 {
        coefficient(&self.terms, variable)
    }

    /// `self * factor + other * other_factor`, unless a number gets too large.
    pub fn combine(&self, factor: i128, other: &Self, other_factor: i128) -> Option<Self> {
        let mix = |a: i128, b: i128| {
            let sum = a.checked_mul(factor)?.checked_add(b.checked_mul(other_factor)?)?;
            (sum.unsigned_abs() < LIMIT).then_some(sum)
        };
        let (mut left, mut right) = (self.terms.iter().peekable(), other.terms.iter().peekable());
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        while let Some(next) = left.peek().into_iter().chain(right.peek()).map(|t| t.0).min() {
            let a = left.next_if(|term| term.0 == next).map_or(0, |term| term.1);
            let b = right.next_if(|term| term.0 == next).map_or(0, |term| term.1);
            match mix(a, b)? {
                0 => {}
                sum => terms.push((next, sum)),
            }
        }
        Some(Self { terms, constant: mix(self.constant, other.constant)? })
    }

    /// `self * factor`, if that is modest.
    pub fn times(&self, factor: i128) -> Option<Self> {
        self.combine(factor, &Self::default(), 0).filter(Self::is_modest)
    }

    pub fn is_modest(&self) -> bool {
        let mut numbers = self.terms.iter().map(|term| term.1).chain([self.constant]);
        numbers.all(|number| number.unsigned_abs() < MODEST)
    }

    /// The same sum over other variables. `rename` must keep their order.
    pub fn renamed(&self, rename: &impl Fn(Variable) -> Variable) -> Self {
        let terms = self.terms.iter().map(|&(variable, factor)| (rename(variable), factor));
        Self { terms: terms.collect(), constant: self.constant }
    }
}

pub fn coefficient(terms: &Terms, variable: Variable) -> i128 {
    terms.iter().find(|term| term.0 == variable).map_or(0, |term| term.1)
}

impl Example {
    /// The value of a sum, unless it is too large.
    pub fn value(&self, sum: &Linear) -> Option<i128> {
        let value = sum.terms.iter().try_fold(sum.constant, |total, (variable, factor)| {
            total.checked_add(self.0.get(variable).unwrap_or(&0).checked_mul(*factor)?)
        });
        value.filter(|value| value.unsigned_abs() < LIMIT)
    }

    pub fn set(&mut self, variable: Variable, value: i128) {
        self.0.insert(variable, value);
    }
}

impl From<i128> for Linear {
    fn from(constant: i128) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<&Self> for Linear {
    fn from(sum: &Self) -> Self {
        sum.clone()
    }
}

impl<T: Into<Linear>> Add<T> for &Linear {
    type Output = Linear;

    fn add(self, other: T) -> Linear {
        self.combine(1, &other.into(), 1).expect("modest sums leave room")
    }
}

impl<T: Into<Linear>> Sub<T> for &Linear {
    type Output = Linear;

    fn sub(self, other: T) -> Linear {
        self.combine(1, &other.into(), -1).expect("modest sums leave room")
    }
}

impl Neg for &Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        let terms = self.terms.iter().map(|&(variable, factor)| (variable, -factor));
        Linear { terms: terms.collect(), constant: -self.constant }
    }
}
