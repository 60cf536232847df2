//! Linear inequalities, joined by "and" and "or".

use std::ops::{BitAnd, BitOr, Not};

use super::{Example, Linear, Variable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    NotNegative(Linear),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) => all.extend(inner),
                Self::Any(options) if options.is_empty() => return Self::FALSE,
                _ => all.push(part),
            }
        }
        if all.len() == 1 { all.remove(0) } else { Self::All(all) }
    }

    pub fn any(options: impl IntoIterator<Item = Self>) -> Self {
        let mut any = Vec::new();
        for option in options {
            match option {
                Self::Any(inner) => any.extend(inner),
                Self::All(parts) if parts.is_empty() => return Self::TRUE,
                _ => any.push(option),
            }
        }
        if any.len() == 1 { any.remove(0) } else { Self::Any(any) }
    }

    pub fn implies(self, consequence: Self) -> Self {
        !self | consequence
    }

    /// Whether the example is known to make it true.
    pub fn holds(&self, example: &Example) -> bool {
        match self {
            Self::NotNegative(sum) => example.value(sum).is_some_and(|value| value >= 0),
            Self::All(parts) => parts.iter().all(|part| part.holds(example)),
            Self::Any(options) => options.iter().any(|option| option.holds(example)),
        }
    }

    /// The same formula over other variables. `rename` must keep their order.
    pub fn renamed(&self, rename: &impl Fn(Variable) -> Variable) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|part| part.renamed(rename)).collect();
        match self {
            Self::NotNegative(sum) => Self::NotNegative(sum.renamed(rename)),
            Self::All(parts) => Self::All(each(parts)),
            Self::Any(options) => Self::Any(each(options)),
        }
    }
}

impl Linear {
    pub fn at_least(&self, other: impl Into<Self>) -> Formula {
        let difference = self - other;
        match difference.as_constant() {
            Some(0..) => Formula::TRUE,
            Some(_) => Formula::FALSE,
            None => Formula::NotNegative(difference),
        }
    }

    pub fn at_most(&self, other: impl Into<Self>) -> Formula {
        other.into().at_least(self)
    }

    pub fn above(&self, other: impl Into<Self>) -> Formula {
        (self - 1).at_least(other)
    }

    pub fn below(&self, other: impl Into<Self>) -> Formula {
        other.into().above(self)
    }

    pub fn equals(&self, other: impl Into<Self>) -> Formula {
        let other = other.into();
        self.between(&other, &other)
    }

    /// Both ends are included.
    pub fn between(&self, least: impl Into<Self>, most: impl Into<Self>) -> Formula {
        self.at_least(least) & self.at_most(most)
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::NotNegative(sum) => sum.below(0),
            Self::All(parts) => Self::any(parts.into_iter().map(Self::not)),
            Self::Any(options) => Self::all(options.into_iter().map(Self::not)),
        }
    }
}

impl BitAnd for Formula {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::all([self, other])
    }
}

impl BitOr for Formula {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::any([self, other])
    }
}
