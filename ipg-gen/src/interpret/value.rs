//! What slots hold.

use ipg_core::Input;
use ipg_core::rt::{Extent, Shared, Stored};

use super::field::Encoding;
use super::loops::Cursor;
use crate::ir::{Alternative, EnumId, Handle, RuleId, SlotId};

#[derive(Clone, Default)]
pub enum Value<'a> {
    /// Its term has not run.
    #[default]
    Unset,
    /// Its term is lazy.
    Waiting,
    Absent,
    Int(Int),
    Bytes(Input<'a>),
    /// A slice of the grammar, which has no place in the file.
    Literal(Input<'a>),
    /// With what it touched, in file offsets.
    Node(Shared<Frame<'a>>, Extent),
    Blackbox(Shared<Call<'a>>, Extent),
    Array(Stored<Value<'a>>, Extent),
    LazyArray(Shared<Cursor<'a>>),
}

#[derive(Clone, Copy)]
pub struct Int {
    pub value: i128,
    /// Where it was read, if it is as the file has it: the offset, the length and the form.
    pub origin: Option<(usize, u8, Encoding)>,
    pub names: Option<EnumId>,
}

/// An alternative that is being parsed, or has been.
#[derive(Clone)]
pub struct Frame<'a> {
    pub rule: RuleId,
    pub alternative: &'a Alternative,
    pub slots: Vec<Value<'a>>,
    /// The file offset that a failing expression or check reports.
    pub at: usize,
    /// The slot of each switch, with the index of the arm that it chose.
    pub chosen: Vec<(SlotId, usize)>,
    /// The slot whose term failed, if this is only the tree so far.
    pub failed: Option<SlotId>,
}

/// A use of a blackbox.
pub struct Call<'a> {
    pub handle: Handle,
    pub input: Input<'a>,
    pub arguments: Vec<Value<'a>>,
    pub attributes: Vec<Value<'a>>,
    /// For the rule after `into`.
    pub passed: Vec<Value<'a>>,
}

impl<'a> Value<'a> {
    pub fn from_int(value: impl Into<i128>) -> Self {
        Self::Int(Int { value: value.into(), origin: None, names: None })
    }

    pub fn from_size(size: usize) -> Self {
        Self::from_int(size as u64)
    }

    pub fn int(&self) -> i128 {
        match self {
            Self::Int(int) => int.value,
            _ => unreachable!("the types have been checked"),
        }
    }

    pub fn slice(&self) -> Input<'a> {
        match self {
            Self::Bytes(slice) | Self::Literal(slice) => *slice,
            _ => unreachable!("the types have been checked"),
        }
    }

    /// The same value, with all of `part` counted as touched.
    pub fn owning(self, part: Input<'a>) -> Self {
        match self {
            Self::Node(node, _) => Self::Node(node, part.span().into()),
            Self::Blackbox(call, _) => Self::Blackbox(call, part.span().into()),
            other => other,
        }
    }
}
