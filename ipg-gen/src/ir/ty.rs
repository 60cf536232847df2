//! Types. An integer's type is the range of its values, and the face that it shows to Rust.

use std::collections::BTreeSet;

use ipg_core::rt;

use super::{BlackboxId, EnumId, RuleId, SlotRef};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// Not inferred yet. A checked program has none.
    Unknown,
    /// Something that cannot be used, and has been reported if it is.
    Error,
    Int(IntType),
    Bytes,
    Node(RuleId),
    Blackbox(Handle),
    /// The value of a switch with mixed arms.
    Choice(SlotRef),
    Optional(Box<Type>),
    Array(ArrayType),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntType {
    pub range: Range,
    pub face: Face,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Plain,
    Bool,
    Order,
    Enum(EnumId),
}

/// The value of a blackbox term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Handle {
    pub blackbox: BlackboxId,
    pub deferred: bool,
    pub into: Option<RuleId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArrayType {
    pub element: Box<Type>,
    /// The loops that can have made it. Only one can, if it is lazy.
    pub loops: BTreeSet<SlotRef>,
    pub lazy: bool,
}

/// The integers from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub min: i128,
    pub max: i128,
}

/// A Rust integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repr {
    U8,
    U16,
    U32,
    U64,
    I8,
    I16,
    I32,
    I64,
    /// Holds every integer of the language, and is never given another.
    I128,
}

impl Range {
    pub const ANY: Self = Self::new(rt::MIN, rt::MAX);
    pub const BOOL: Self = Self::new(0, 1);
    /// A position in a slice, or its length.
    pub const POSITION: Self = Self::new(0, i64::MAX as i128);

    pub const fn new(min: i128, max: i128) -> Self {
        Self { min, max }
    }

    pub fn holds(self, value: i128) -> bool {
        (self.min..=self.max).contains(&value)
    }

    pub fn covers(self, other: Self) -> bool {
        self.min <= other.min && other.max <= self.max
    }

    pub fn join(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    /// The narrowest Rust type that holds the range.
    pub fn repr(self) -> Repr {
        Repr::ALL.into_iter().find(|repr| repr.range().covers(self)).unwrap_or(Repr::I128)
    }
}

impl Repr {
    /// Those that a grammar can name.
    pub const ALL: [Self; 8] =
        [Self::U8, Self::U16, Self::U32, Self::U64, Self::I8, Self::I16, Self::I32, Self::I64];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|repr| repr.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "i128"][self as usize]
    }

    pub fn bytes(self) -> usize {
        [1, 2, 4, 8, 1, 2, 4, 8, 16][self as usize]
    }

    pub fn is_signed(self) -> bool {
        !matches!(self, Self::U8 | Self::U16 | Self::U32 | Self::U64)
    }

    pub fn range(self) -> Range {
        let bits = 8 * self.bytes();
        match self {
            Self::I128 => Range::ANY,
            _ if self.is_signed() => Range::new(-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            _ => Range::new(0, (1 << bits) - 1),
        }
    }
}

impl Type {
    pub const BOOL: Self = Self::Int(IntType { range: Range::BOOL, face: Face::Bool });
    pub const ORDER: Self = Self::Int(IntType { range: Range::BOOL, face: Face::Order });

    pub const fn plain(range: Range) -> Self {
        Self::Int(IntType { range, face: Face::Plain })
    }

    pub fn range(&self) -> Option<Range> {
        match self {
            Self::Int(int) => Some(int.range),
            _ => None,
        }
    }

    /// What is there if the value is not absent.
    pub fn present(&self) -> &Self {
        match self {
            Self::Optional(inner) => inner,
            _ => self,
        }
    }
}
