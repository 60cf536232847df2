//! Expressions, and what their integer operators mean.

use ipg_core::rt;

use super::{Outputs, SlotId, Type};
use crate::source::Span;

/// Using a lazy value forces it, and using an absent one fails. So `ty` is never `Optional`, except
/// for the operand of `has`.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Int(i128),
    Bytes(Vec<u8>),
    Slot(SlotId),
    /// A member of a node or of a switch's arms, or an attribute of a blackbox.
    Field(Box<Expr>, String),
    /// An element of an array, or a byte of a slice.
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
        part: Part,
    },
    Unary(UnaryOp, Box<Expr>),
    /// The operands are integers, except that `==` and `!=` also take slices.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Exists(Box<Search>),
    /// `EOI` is `Len` of an input's slot.
    Call(Function, Vec<Expr>),
    /// Stands in for something that has been reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Value,
    Start,
    End,
}

/// `exists index in array: condition ? found : otherwise`
#[derive(Clone, Debug)]
pub struct Search {
    pub array: Expr,
    pub index: SlotId,
    /// What `array(index)` reads, so that no element is looked up again.
    pub current: Outputs,
    pub condition: Expr,
    pub found: Expr,
    pub otherwise: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Min,
    Max,
    Align,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Len,
    Has,
    Offset,
    /// `s[l, r]`
    Slice,
    StartsWith,
    EndsWith,
    Number,
}

impl UnaryOp {
    /// The result, unless the term fails.
    pub fn apply(self, a: i128) -> Option<i128> {
        match self {
            Self::Negate => rt::subtract(0, a),
            Self::Not => Some((a == 0).into()),
        }
    }
}

impl BinaryOp {
    /// The result, unless the term fails.
    pub fn apply(self, a: i128, b: i128) -> Option<i128> {
        match self {
            Self::Multiply => rt::multiply(a, b),
            Self::Divide => rt::divide(a, b),
            Self::Remainder => rt::remainder(a, b),
            Self::Add => rt::add(a, b),
            Self::Subtract => rt::subtract(a, b),
            Self::ShiftLeft => rt::shift_left(a, b),
            Self::ShiftRight => rt::shift_right(a, b),
            Self::BitAnd => Some(a & b),
            Self::BitXor => rt::xor(a, b),
            Self::BitOr => Some(a | b),
            Self::Equal => Some((a == b).into()),
            Self::NotEqual => Some((a != b).into()),
            Self::Less => Some((a < b).into()),
            Self::LessOrEqual => Some((a <= b).into()),
            Self::Greater => Some((a > b).into()),
            Self::GreaterOrEqual => Some((a >= b).into()),
            Self::And => Some((a != 0 && b != 0).into()),
            Self::Or => Some((a != 0 || b != 0).into()),
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::Align => rt::align(a, b),
        }
    }

    /// The result, if the left operand decides it and the right one is not evaluated.
    pub fn short_circuit(self, a: i128) -> Option<i128> {
        match self {
            Self::And if a == 0 => Some(0),
            Self::Or if a != 0 => Some(1),
            _ => None,
        }
    }

    pub fn is_comparison(self) -> bool {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, ty: Type::Unknown, span }
    }

    pub fn int(value: i128, span: Span) -> Self {
        Self::new(ExprKind::Int(value), span)
    }

    pub fn slot(slot: SlotId, span: Span) -> Self {
        Self::new(ExprKind::Slot(slot), span)
    }

    pub fn eoi(input: SlotId, span: Span) -> Self {
        Self::new(ExprKind::Call(Function::Len, vec![Self::slot(input, span)]), span)
    }

    /// `a op b`, folded if both are constants and the result exists.
    pub fn binary(op: BinaryOp, a: Self, b: Self, span: Span) -> Self {
        match a.constant().zip(b.constant()).and_then(|(a, b)| op.apply(a, b)) {
            Some(value) => Self::int(value, span),
            None => Self::new(ExprKind::Binary(op, Box::new(a), Box::new(b)), span),
        }
    }

    pub fn constant(&self) -> Option<i128> {
        match self.kind {
            ExprKind::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn operands(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Int(_) | ExprKind::Bytes(_) | ExprKind::Slot(_) | ExprKind::Error => {
                Vec::new()
            }
            ExprKind::Field(a, _) | ExprKind::Unary(_, a) => vec![a],
            ExprKind::Element { array: a, index: b, .. } | ExprKind::Binary(_, a, b) => vec![a, b],
            ExprKind::If(condition, a, b) => vec![condition, a, b],
            ExprKind::Exists(search) => {
                vec![&search.array, &search.condition, &search.found, &search.otherwise]
            }
            ExprKind::Call(_, arguments) => arguments.iter().collect(),
        }
    }

    /// This expression and all inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands().into_iter().rev());
            Some(next)
        })
    }

    /// The slots that it reads, each with the reference's span.
    pub fn slots(&self) -> impl Iterator<Item = (SlotId, Span)> {
        self.parts().filter_map(|part| match part.kind {
            ExprKind::Slot(slot) => Some((slot, part.span)),
            _ => None,
        })
    }

    pub fn reads(&self, wanted: SlotId) -> bool {
        self.slots().any(|(slot, _)| slot == wanted)
    }
}
