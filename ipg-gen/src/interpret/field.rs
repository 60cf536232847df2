//! The tree, as users see it.

use std::fmt;
use std::ops::Range;

use ipg_core::Order;

use super::value::Value;
use crate::Grammar;
use crate::ir::Enum;

/// One part of a parsed tree. [`Interpreter`](super::Interpreter) leads to the parts below it.
#[derive(Clone)]
pub struct Field<'a> {
    grammar: &'a Grammar,
    pub(super) value: Value<'a>,
}

/// What a [`Field`] is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// An integer.
    Int(Integer<'a>),
    /// A slice.
    Bytes(&'a [u8]),
    /// The result of the rule with this name.
    Node(&'a str),
    /// A use of the blackbox with this name.
    Blackbox(&'a str),
    /// An array.
    Array,
    /// An optional term that is not there.
    Absent,
}

/// How a field is known to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key<'a> {
    /// A name, and which of its node's fields of that name this is, from 1. It prints as `name#2`.
    Name(&'a str, usize),
    /// A place in an array, from 0. It prints as `[3]`.
    Index(usize),
}

/// An integer, with the names that its type has for it.
#[derive(Clone, Copy, Debug)]
pub struct Integer<'a> {
    value: i128,
    encoding: Option<Encoding>,
    names: Option<&'a Enum>,
}

/// How an integer is written in the bytes of its field's span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// In binary, or two's complement.
    Fixed {
        /// Which byte comes first.
        order: Order,
        /// Whether it can be negative.
        signed: bool,
    },
    /// In LEB128.
    Leb128 {
        /// Whether it can be negative.
        signed: bool,
    },
}

impl<'a> Field<'a> {
    pub(super) fn new(grammar: &'a Grammar, value: Value<'a>) -> Self {
        Self { grammar, value }
    }

    /// What this is.
    pub fn content(&self) -> Content<'a> {
        let program = &self.grammar.program;
        match &self.value {
            Value::Int(int) => Content::Int(Integer {
                value: int.value,
                encoding: int.origin.map(|(.., encoding)| encoding),
                names: int.names.map(|id| &program.enums[id]),
            }),
            Value::Bytes(slice) | Value::Literal(slice) => Content::Bytes(slice.bytes()),
            Value::Node(node, _) => Content::Node(&program.rules[node.rule].name),
            Value::Blackbox(call, _) => {
                Content::Blackbox(&program.blackboxes[call.handle.blackbox].name)
            }
            Value::Array(..) | Value::LazyArray(_) => Content::Array,
            Value::Absent | Value::Unset | Value::Waiting => Content::Absent,
        }
    }

    /// The value, if this is an integer.
    pub fn int(&self) -> Option<i128> {
        if let Content::Int(int) = self.content() { Some(int.value) } else { None }
    }

    /// The bytes, if this is a slice.
    pub fn bytes(&self) -> Option<&'a [u8]> {
        if let Content::Bytes(bytes) = self.content() { Some(bytes) } else { None }
    }

    /// The file offsets that this touched. What was computed, and a lazy array, have none.
    pub fn span(&self) -> Option<Range<usize>> {
        let span = match &self.value {
            Value::Int(int) => int.origin.map(|(offset, len, _)| offset..offset + usize::from(len)),
            Value::Bytes(slice) => Some(slice.span()),
            Value::Node(_, extent) | Value::Blackbox(_, extent) | Value::Array(_, extent) => {
                extent.span()
            }
            _ => None,
        };
        span.filter(|span| !span.is_empty())
    }

    /// The `@Name` of a node's alternative.
    pub fn alternative(&self) -> Option<&'a str> {
        if let Value::Node(node, _) = &self.value { node.alternative.name.as_deref() } else { None }
    }
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field")
            .field("content", &self.content())
            .field("span", &self.span())
            .finish()
    }
}

impl<'a> Integer<'a> {
    /// The number.
    pub fn value(self) -> i128 {
        self.value
    }

    /// How the file has it, unless it was computed.
    pub fn encoding(self) -> Option<Encoding> {
        self.encoding
    }

    /// All the names of its enum or flags, each with its value.
    pub fn known_values(self) -> impl Iterator<Item = (&'a str, i128)> {
        self.names
            .into_iter()
            .flat_map(|declared| &declared.values)
            .map(|known| (known.name.as_str(), known.value))
    }

    /// Whether its type is a set of flags.
    pub fn is_flags(self) -> bool {
        self.names.is_some_and(|declared| declared.is_flags)
    }
}

impl fmt::Display for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name, 1) => f.write_str(name),
            Self::Name(name, nth) => write!(f, "{name}#{nth}"),
            Self::Index(index) => write!(f, "[{index}]"),
        }
    }
}
