//! Rules: biased choice, limits and memoisation.

use ipg_core::Input;
use ipg_core::rt::{self, Context, Extent, Failure as _, Identity, Memo, Shared};

use super::error::{Failure, Outcome};
use super::value::{Frame, Value};
use crate::Grammar;
use crate::ir::{Alternative, RuleId};

/// A node that is kept costs a step for this many slots, so that the budget bounds memory too.
const SLOTS_PER_STEP: usize = 6;

pub struct Machine<'a, 'c> {
    pub grammar: &'a Grammar,
    pub cx: &'c mut Context<Tables<'a>>,
}

pub type Tables<'a> = Memo<(RuleId, Vec<Argument<'a>>), Value<'a>, Box<Failure<'a>>>;

/// The input or an argument, as part of a memo key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Argument<'a> {
    Int(i128),
    Slice(Identity),
    Array(rt::Stored<Value<'a>>),
}

impl<'a> Argument<'a> {
    fn of(value: &Value<'a>) -> Self {
        match value {
            Value::Int(int) => Self::Int(int.value),
            Value::Array(array, _) => Self::Array(array.clone()),
            _ => Self::Slice(Identity::of(value.slice())),
        }
    }
}

impl<'a> Machine<'a, '_> {
    /// Parses `input` with a rule, and gives its node.
    pub fn rule(
        &mut self,
        rule: RuleId,
        input: Input<'a>,
        mut arguments: Vec<Value<'a>>,
    ) -> Outcome<'a, Value<'a>> {
        let (grammar, offset) = (self.grammar, input.offset());
        self.cx.step(offset)?;
        arguments.insert(0, Value::Bytes(input));
        let choose =
            |cx: &mut Context<Tables<'a>>| Machine { grammar, cx }.choose(rule, &arguments);
        let parse = |cx: &mut Context<Tables<'a>>| match grammar.costs.is_recursive(rule) {
            true => cx.descend(offset, choose),
            false => rt::with_stack(|| choose(cx)),
        };
        if !grammar.costs.memoised[rule] {
            return parse(self.cx);
        }
        self.cx.memoised(
            offset,
            |table| table,
            || (rule, arguments.iter().map(Argument::of).collect()),
            parse,
        )
    }

    /// The first alternative that succeeds, or the failure that got furthest.
    fn choose(&mut self, rule: RuleId, arguments: &[Value<'a>]) -> Outcome<'a, Value<'a>> {
        let mut furthest: Option<Box<Failure<'a>>> = None;
        for alternative in &self.grammar.program.rules[rule].alternatives {
            match self.alternative(rule, alternative, arguments) {
                Err(failure) if !failure.is_limit() => {
                    furthest = furthest
                        .filter(|earlier| earlier.offset > failure.offset)
                        .or(Some(failure));
                }
                decided => return decided,
            }
        }
        Err(furthest.expect("a rule has an alternative"))
    }

    fn alternative(
        &mut self,
        rule: RuleId,
        alternative: &'a Alternative,
        arguments: &[Value<'a>],
    ) -> Outcome<'a, Value<'a>> {
        let input = arguments[0].slice();
        let mut slots = Vec::with_capacity(alternative.slots.len());
        slots.extend_from_slice(arguments);
        slots.resize(alternative.slots.len(), Value::Unset);
        let mut frame = Frame {
            rule,
            alternative,
            slots,
            at: input.offset(),
            chosen: Vec::new(),
            failed: None,
        };
        let mut touched = Extent::untouched(input.len());
        for term in &alternative.terms {
            if let Err(mut failure) = self.term(&mut frame, term, &mut touched) {
                if let Some(parse) = term.parse() {
                    frame.failed = Some(parse.outputs.value);
                    frame.slots[parse.outputs.value] = std::mem::take(&mut failure.partial);
                }
                // A limit ends a parse that may be huge, and its tree explains nothing.
                if !failure.is_limit() {
                    failure.partial =
                        Value::Node(Shared::new(frame), touched.shifted(input.offset()));
                }
                return Err(failure);
            }
        }
        for parse in alternative.parses().filter(|parse| parse.lazy) {
            frame.slots[parse.outputs.value] = Value::Waiting;
        }
        self.cx.spend((frame.slots.len() / SLOTS_PER_STEP) as u64, frame.at)?;
        Ok(Value::Node(Shared::new(frame), touched.shifted(input.offset())))
    }
}
