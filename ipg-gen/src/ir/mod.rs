//! A grammar with its names resolved, its intervals explicit and its terms in running order.
//!
//! An alternative keeps every value in a numbered *slot*. `resolve` builds this form with unknown
//! types, and `types` fills them in. Both engines and all analyses read only this.

mod expr;
mod term;
mod ty;

pub use expr::{BinaryOp, Expr, ExprKind, Function, Part, Search, UnaryOp};
pub use term::{
    Arm, Body, ByteOrder, Call, Fold, Loop, Needle, Outputs, Parse, Place, Switch, Target, Term,
    TermKind, Unit, Variant,
};
pub use ty::{ArrayType, Face, Handle, IntType, Range, Repr, Type};

use crate::source::Span;

pub type RuleId = usize;
pub type EnumId = usize;
pub type ClassId = usize;
pub type BlackboxId = usize;
pub type SlotId = usize;

/// The slot of a rule's local input. Its parameters follow.
pub const INPUT: SlotId = 0;
/// The start rule.
pub const START: RuleId = 0;
/// The member that holds a value rule's result.
pub const VALUE: &str = "val";
/// What an unlabelled switch goes by where its chosen arm is not known.
pub const CHOICE: &str = "choice";

pub fn parameter_slot(index: usize) -> SlotId {
    INPUT + 1 + index
}

/// A slot, named from outside its alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SlotRef {
    pub rule: RuleId,
    pub alternative: usize,
    pub slot: SlotId,
}

#[derive(Debug, Default)]
pub struct Program {
    pub rules: Vec<Rule>,
    pub enums: Vec<Enum>,
    pub classes: Vec<Class>,
    pub blackboxes: Vec<Blackbox>,
}

#[derive(Debug, Default)]
pub struct Rule {
    pub name: String,
    /// Of the name.
    pub span: Span,
    pub docs: String,
    pub parameters: Vec<Parameter>,
    pub alternatives: Vec<Alternative>,
    /// The members that every alternative has.
    pub common: Vec<Common>,
    /// Whether a call gives the member [`VALUE`] in place of a node.
    pub is_value: bool,
    /// Whether the grammar marks it as one that the host calls.
    pub is_entry: bool,
    /// For a local rule, the rule whose `where` declares it.
    pub parent: Option<RuleId>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    /// Whether the grammar gives the type. An argument that does not fit it fails the call.
    pub declared: bool,
    /// Whether this is something that a local rule sees around its use.
    pub captured: bool,
}

#[derive(Debug, Default)]
pub struct Alternative {
    /// Its `@Name`.
    pub name: Option<String>,
    pub span: Span,
    pub docs: String,
    pub slots: Vec<Slot>,
    /// In running order.
    pub terms: Vec<Term>,
    /// What the result holds, in source order.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub struct Slot {
    /// For messages and for generated variables. It need not be unique.
    pub name: String,
    pub ty: Type,
    /// Whether using the slot forces a lazy term. `ty` is then the type of what that gives.
    pub lazy: bool,
    /// The index in `terms` of the term that sets it. None for the input and the parameters.
    pub term: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Member {
    /// None for an unlabelled switch, which goes by the name of its chosen arm.
    pub name: Option<String>,
    pub slot: SlotId,
    pub docs: String,
    /// Whether the grammar wrote the name as a label or an attribute.
    pub labelled: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Common {
    pub name: String,
    /// `Type::Error` if the alternatives disagree.
    pub ty: Type,
    /// Whether it is lazy in any alternative.
    pub lazy: bool,
}

#[derive(Debug)]
pub struct Enum {
    pub name: String,
    pub docs: String,
    pub repr: Repr,
    pub is_flags: bool,
    pub values: Vec<EnumValue>,
}

#[derive(Debug)]
pub struct EnumValue {
    pub name: String,
    pub docs: String,
    pub value: i128,
}

#[derive(Debug)]
pub struct Class {
    pub name: String,
    pub members: [bool; 256],
}

#[derive(Debug)]
pub struct Blackbox {
    pub name: String,
    pub docs: String,
    pub parameters: Vec<Parameter>,
    /// All are integers.
    pub attributes: Vec<Parameter>,
}

impl Program {
    pub fn alternative(&self, slot: SlotRef) -> &Alternative {
        &self.rules[slot.rule].alternatives[slot.alternative]
    }

    /// The term whose value is in `slot`, which must be one that parses.
    pub fn parse(&self, slot: SlotRef) -> &Parse {
        self.alternative(slot).parse(slot.slot).expect("types name only slots that a parse sets")
    }

    /// The variants of a `Type::Choice`.
    pub fn variants(&self, choice: SlotRef) -> &[Variant] {
        match &self.parse(choice).body {
            Body::Switch(switch) => &switch.variants,
            _ => &[],
        }
    }
}

impl Rule {
    pub fn common(&self, name: &str) -> Option<&Common> {
        self.common.iter().find(|common| common.name == name)
    }

    /// Every unit of every alternative.
    pub fn units(&self) -> impl Iterator<Item = &Unit> {
        self.alternatives.iter().flat_map(Alternative::parses).flat_map(Parse::units)
    }
}

impl Alternative {
    /// What `A.name` means: a label or attribute, else the first nonterminal of that name.
    pub fn member(&self, name: &str) -> Option<&Member> {
        let named = || self.members.iter().filter(|member| member.name.as_deref() == Some(name));
        named().find(|member| member.labelled).or_else(|| named().next())
    }

    pub fn parses(&self) -> impl Iterator<Item = &Parse> {
        self.terms.iter().filter_map(Term::parse)
    }

    /// The term whose value is in `slot`, if it is one that parses.
    pub fn parse(&self, slot: SlotId) -> Option<&Parse> {
        self.terms[self.slots[slot].term?].parse().filter(|parse| parse.outputs.value == slot)
    }
}

impl Class {
    /// Its members, or all other bytes.
    pub fn bytes(&self, inside: bool) -> Vec<u8> {
        (0..=u8::MAX).filter(|&byte| self.members[usize::from(byte)] == inside).collect()
    }
}
