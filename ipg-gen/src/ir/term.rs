//! Terms: what an alternative does, step by step.

use super::{BlackboxId, ClassId, EnumId, Expr, Part, Repr, RuleId, SlotId, Type};
use crate::source::Span;

#[derive(Debug)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
}

#[derive(Debug)]
pub enum TermKind {
    /// Fails if the value does not fit a declared type.
    Define {
        slot: SlotId,
        value: Expr,
        declared: Option<Type>,
    },
    Check {
        condition: Expr,
        message: Option<String>,
    },
    Parse(Box<Parse>),
}

/// The slots that receive a value and its `start` and `end`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outputs {
    pub value: SlotId,
    pub start: SlotId,
    pub end: SlotId,
}

/// A term that reads input.
#[derive(Debug)]
pub struct Parse {
    /// A lazy term sets `start` and `end` only if it has a claim.
    pub outputs: Outputs,
    /// Whether the body waits until the value is asked for.
    pub lazy: bool,
    /// The interval of a group or of a lazy term, and the slot that receives its bytes. The term
    /// owns that interval, whatever the body touches. The body's places refer to that slot, except
    /// in a lazy loop or switch that is no group.
    pub frame: Option<(Place, SlotId)>,
    pub body: Body,
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "nearly every body is a unit")]
pub enum Body {
    Unit(Unit),
    Switch(Switch),
    Loop(Box<Loop>),
}

/// An interval. It is valid if `0 <= left <= right <= len(base)`.
#[derive(Clone, Debug)]
pub struct Place {
    /// The slot of the input that the interval refers to.
    pub base: SlotId,
    /// `in s`: `s` is first stored in `base`, and nothing of the caller's is touched.
    pub within: Option<Expr>,
    pub left: Expr,
    pub right: Expr,
    /// Whether the whole interval counts as touched.
    pub owns: bool,
    /// Whether the left end is implicit.
    pub follows: bool,
    /// Of the interval as written, or of the term if it has none.
    pub span: Span,
}

/// One target on one interval.
#[derive(Debug)]
pub struct Unit {
    pub span: Span,
    pub place: Place,
    pub optional: bool,
    /// The `end` that the unit gives if it is absent, or if it is an arm and lies in another slice.
    /// It is evaluated only then, and cannot fail.
    pub rest: Expr,
    /// The target is tried on `[p, right]` for each `p` at which this occurs.
    pub search: Option<Needle>,
    pub target: Target,
    /// The type that `as` gives an integer, which must fit it.
    pub cast: Option<EnumId>,
    /// Of the value, before `optional` wraps it.
    pub ty: Type,
}

#[derive(Debug)]
pub struct Needle {
    /// Never empty.
    pub text: Vec<u8>,
    pub backward: bool,
}

#[derive(Debug)]
pub enum Target {
    Terminal(Vec<u8>),
    Int {
        repr: Repr,
        order: ByteOrder,
    },
    Uint {
        width: Expr,
        order: Expr,
    },
    Leb128 {
        signed: bool,
    },
    Bytes,
    /// The bytes before a delimiter, which is never empty. `cstr` touches it, and `upto` does not.
    Upto {
        delimiter: Vec<u8>,
        touches_delimiter: bool,
    },
    /// One byte of a class.
    Class(ClassId),
    Run {
        class: ClassId,
        at_least_one: bool,
    },
    /// A switch's value arm. It touches nothing.
    Value(Expr),
    Rule(Call),
    /// A deferred one does not run, and touches its whole interval.
    Blackbox {
        blackbox: BlackboxId,
        arguments: Vec<Expr>,
        deferred: bool,
        into: Option<Call>,
    },
}

#[derive(Debug)]
pub enum ByteOrder {
    Little,
    Big,
    /// Big unless it is 0.
    Chosen(Expr),
}

#[derive(Debug)]
pub struct Call {
    pub rule: RuleId,
    /// One for each parameter, captured ones included.
    pub arguments: Vec<Expr>,
}

#[derive(Debug)]
pub struct Switch {
    pub arms: Vec<Arm>,
    /// Whether the arms' names must stay apart, even if their types agree.
    pub named_arms: bool,
    /// Empty unless the value is a `Type::Choice`.
    pub variants: Vec<Variant>,
}

#[derive(Debug)]
pub struct Arm {
    /// None for `else`.
    pub condition: Option<Expr>,
    pub unit: Unit,
    /// Its label, or the name of its target.
    pub name: String,
    /// Whether an unlabelled switch shows in the result when it chooses this arm.
    pub shown: bool,
    /// Whether this is an unlabelled `""`, which gives no value.
    pub is_nothing: bool,
    /// An index into `Switch::variants`.
    pub variant: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    pub name: String,
    pub shown: bool,
    /// None for an arm that gives no value.
    pub ty: Option<Type>,
}

/// A `for` or a `repeat`.
///
/// It ends where its last element does, or at `left` if it has none.
#[derive(Debug)]
pub struct Loop {
    /// None for a `repeat`, whose elements must advance.
    pub bounds: Option<(Expr, Expr)>,
    /// The loop variable. A `repeat` counts from 0.
    pub index: SlotId,
    /// The first value of `index`.
    pub first: SlotId,
    /// The first value of `position`. It is 0 if nothing needs it.
    pub left: Expr,
    /// The end of the previous element. It stays at `left` if the elements are independent.
    pub position: SlotId,
    /// How many elements there were. Only an eager loop sets it.
    pub count: SlotId,
    pub element: Unit,
    /// The current element, for `folds` and `until`.
    pub current: Outputs,
    pub folds: Vec<Fold>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
    /// Whether each element can be parsed from `index` alone.
    pub independent: bool,
}

/// A running value.
#[derive(Debug)]
pub struct Fold {
    pub slot: SlotId,
    pub declared: Option<Type>,
    pub initial: Expr,
    pub next: Expr,
}

impl Outputs {
    pub fn part(self, part: Part) -> SlotId {
        match part {
            Part::Value => self.value,
            Part::Start => self.start,
            Part::End => self.end,
        }
    }
}

impl Term {
    pub fn parse(&self) -> Option<&Parse> {
        match &self.kind {
            TermKind::Parse(parse) => Some(parse),
            _ => None,
        }
    }

    /// The expressions of the term, those that wait included.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            TermKind::Define { value, .. } => vec![value],
            TermKind::Check { condition, .. } => vec![condition],
            TermKind::Parse(parse) => {
                let frame = parse.frame.iter().flat_map(|(place, _)| place.expressions());
                frame.chain(parse.body.expressions()).collect()
            }
        }
    }
}

impl Parse {
    pub fn units(&self) -> Vec<&Unit> {
        self.body.units()
    }

    /// The frame, if it is evaluated with the other terms. That of a lazy term with `in` waits.
    pub fn claim(&self) -> Option<&(Place, SlotId)> {
        self.frame.as_ref().filter(|(place, _)| !self.lazy || place.within.is_none())
    }

    /// Whether the term lies in other slices, so that it touches nothing and is passed over.
    pub fn is_elsewhere(&self) -> bool {
        match &self.frame {
            Some((place, _)) => place.within.is_some(),
            None => self.units().iter().all(|unit| unit.place.within.is_some()),
        }
    }
}

impl Body {
    pub fn units(&self) -> Vec<&Unit> {
        match self {
            Self::Unit(unit) => vec![unit],
            Self::Switch(switch) => switch.arms.iter().map(|arm| &arm.unit).collect(),
            Self::Loop(body) => vec![&body.element],
        }
    }

    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Unit(unit) => unit.expressions(),
            Self::Switch(switch) => {
                let arms = switch.arms.iter();
                arms.flat_map(|arm| arm.condition.iter().chain(arm.unit.expressions())).collect()
            }
            Self::Loop(body) => [body.setup_expressions(), body.step_expressions()].concat(),
        }
    }
}

impl Loop {
    /// Those evaluated once, before the first element.
    pub fn setup_expressions(&self) -> Vec<&Expr> {
        let bounds = self.bounds.iter().flat_map(|(from, to)| [from, to]);
        bounds.chain([&self.left]).chain(self.folds.iter().map(|fold| &fold.initial)).collect()
    }

    /// Those evaluated for each element.
    pub fn step_expressions(&self) -> Vec<&Expr> {
        let folds = self.folds.iter().map(|fold| &fold.next);
        self.while_
            .iter()
            .chain(self.element.expressions())
            .chain(folds)
            .chain(&self.until)
            .collect()
    }

    /// Whether it starts where the previous term ended, and so ends there if it is empty.
    pub fn follows(&self) -> bool {
        self.bounds.is_none()
            || self.element.place.follows
            || self.step_expressions().iter().any(|expr| expr.reads(self.position))
    }

    /// Whether an element that fails ends the loop, as opposed to failing it.
    pub fn stops_at_failure(&self) -> bool {
        self.bounds.is_none() && self.while_.is_none() && self.until.is_none()
    }
}

impl Place {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.within.iter().chain([&self.left, &self.right])
    }
}

impl Unit {
    pub fn expressions(&self) -> Vec<&Expr> {
        self.place.expressions().chain([&self.rest]).chain(self.target.expressions()).collect()
    }
}

impl Target {
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Int { order: ByteOrder::Chosen(order), .. } => vec![order],
            Self::Uint { width, order } => vec![width, order],
            Self::Value(value) => vec![value],
            Self::Rule(call) => call.arguments.iter().collect(),
            Self::Blackbox { arguments, into, .. } => {
                arguments.iter().chain(into.iter().flat_map(|call| &call.arguments)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The rule that parses this target's interval, or a blackbox's output.
    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Rule(call) => Some(call),
            Self::Blackbox { into, .. } => into.as_ref(),
            _ => None,
        }
    }
}
