//! What the success of each kind of term establishes.

use super::{Property, Walk};
use crate::ir::{Arm, Body, Parse, Place, SlotId, Switch, Target, TermKind, Unit};
use crate::termination::solver::{Formula, Linear};

/// After a switch, an arm's case says that the earlier arms were passed over only while that takes
/// no more facts than this. The whole would otherwise grow with the square of the arms.
const MOST_PASSED: usize = 32;

/// What a term gave.
pub(super) struct Outcome {
    pub value: Linear,
    pub start: Linear,
    pub end: Linear,
    /// At most the number of the caller's bytes that it touched.
    pub touched: Linear,
}

impl<'p> Walk<'p, '_> {
    /// Walks the whole alternative, and gives `touched` of each term.
    pub(super) fn terms(&mut self) -> Vec<Linear> {
        let mut touched = Vec::new();
        for term in &self.alternative.terms {
            self.begin_term();
            match &term.kind {
                TermKind::Define { slot, value, .. } => {
                    let value = self.value(value);
                    self.bind(*slot, value);
                }
                TermKind::Check { condition, .. } => self.assume_true(condition),
                TermKind::Parse(parse) => touched.push(self.parse(parse)),
            }
        }
        // A lazy term is forced after all eager ones have succeeded, and perhaps before any other.
        for parse in self.alternative.parses().filter(|parse| parse.lazy) {
            self.begin_term();
            self.suppose(|walk| {
                if let Some(frame) = &parse.frame {
                    walk.frame(frame);
                }
                walk.body(&parse.body)
            });
        }
        touched
    }

    fn begin_term(&mut self) {
        self.own_facts = self.facts.len();
        self.inputs.clear();
    }

    /// Walks what a term does at once.
    fn parse(&mut self, parse: &'p Parse) -> Linear {
        let claim = parse.claim().map(|frame| self.frame(frame));
        let body = (!parse.lazy).then(|| self.body(&parse.body));
        if let Some(body) = &body {
            self.bind(parse.outputs.value, body.value.clone());
        }
        let Some(outcome) = claim.or(body) else { return 0.into() };
        self.bind(parse.outputs.start, outcome.start);
        self.bind(parse.outputs.end, outcome.end);
        outcome.touched
    }

    fn frame(&mut self, (place, slot): &'p (Place, SlotId)) -> Outcome {
        let (start, end) = self.place(place);
        let value = self.slice_of(&end - &start);
        self.slots[*slot] = value.clone();
        let touched = if place.within.is_some() { 0.into() } else { &end - &start };
        Outcome { value, start, end, touched }
    }

    fn body(&mut self, body: &'p Body) -> Outcome {
        match body {
            Body::Unit(unit) => self.unit(unit),
            Body::Switch(switch) => self.switch(switch),
            Body::Loop(body) => self.repetition(body),
        }
    }

    /// The ends of a valid interval.
    fn place(&mut self, place: &'p Place) -> (Linear, Linear) {
        if let Some(slice) = &place.within {
            self.slots[place.base] = self.value(slice);
        }
        let (left, right) = (self.value(&place.left), self.value(&place.right));
        self.assume_valid(&self.slots[place.base].clone(), &left, &right);
        (left, right)
    }

    pub(super) fn unknown_outcome(&mut self) -> Outcome {
        let [value, start, end, touched] = [(); 4].map(|()| self.unknown());
        Outcome { value, start, end, touched }
    }

    /// Assumes that `merged` is what `unit` gave.
    fn assume_outcome(&mut self, merged: &Outcome, outcome: &Outcome, unit: &Unit) {
        if !unit.optional {
            self.assume_same(&merged.value, &outcome.value, &unit.ty);
        }
        self.assume(merged.end.equals(&outcome.end) & merged.touched.equals(&outcome.touched));
    }

    fn switch(&mut self, switch: &'p Switch) -> Outcome {
        let merged = self.unknown_outcome();
        let known = self.facts.len();
        let mut cases = Vec::new();
        for arm in &switch.arms {
            let chosen = arm.condition.as_ref().map_or(Formula::TRUE, |one| self.truth(one));
            let ((), facts) = self.suppose(|walk| {
                walk.assume(chosen.clone());
                let mut outcome = walk.unit(&arm.unit);
                if arm.unit.place.within.is_some() {
                    // Its `end` is the arm's `rest`, or one in the other slice if all arms lie there.
                    let (rest, end) = (walk.value(&arm.unit.rest), walk.unknown());
                    let lies_here = |arm: &Arm| arm.unit.place.within.is_none();
                    outcome.end = if switch.arms.iter().any(lies_here) { rest } else { end };
                }
                walk.assume_outcome(&merged, &outcome, &arm.unit);
            });
            let passed = self.facts[known..].iter().take(MOST_PASSED).cloned();
            cases.push(Formula::all(passed) & facts);
            self.assume(!chosen);
        }
        self.facts.truncate(known);
        self.assume(Formula::any(cases));
        merged
    }

    pub(super) fn unit(&mut self, unit: &'p Unit) -> Outcome {
        if !unit.optional {
            return self.present(unit);
        }
        let merged = self.unknown_outcome();
        let has = self.property(&merged.value, Property::Has);
        let ((), present) = self.suppose(|walk| {
            let outcome = walk.present(unit);
            walk.assume_same(&merged.value, &outcome.value, &unit.ty);
            walk.assume_outcome(&merged, &outcome, unit);
        });
        let (rest, if_evaluated) = self.suppose(|walk| walk.value(&unit.rest));
        let absent = if_evaluated & merged.end.equals(rest) & merged.touched.equals(0);
        self.assume((has.equals(1) & present) | (has.equals(0) & absent));
        merged
    }

    fn present(&mut self, unit: &'p Unit) -> Outcome {
        let (left, right) = self.place(&unit.place);
        let mut from = left.clone();
        if let Some(needle) = &unit.search {
            from = self.unknown();
            self.assume(from.between(&left, &right - needle.text.len() as i128));
        }
        let mut outcome = self.target(unit, &from, &right);
        self.assume_type(&outcome.value, &unit.ty);
        if unit.place.owns {
            outcome = Outcome { touched: &right - &left, start: left, end: right, ..outcome };
        }
        if unit.place.within.is_some() {
            outcome.touched = 0.into();
        }
        outcome
    }

    fn target(&mut self, unit: &'p Unit, left: &Linear, right: &Linear) -> Outcome {
        let room = right - left;
        let mut value = self.unknown();
        // How far the target read, counted from the left end.
        let size = match &unit.target {
            Target::Terminal(text) => {
                value = self.slice_of((text.len() as i128).into());
                (text.len() as i128).into()
            }
            Target::Int { repr, .. } => (repr.bytes() as i128).into(),
            Target::Uint { width, .. } => self.value(width),
            Target::Class(_) => 1.into(),
            Target::Leb128 { .. } => {
                let size = self.unknown();
                self.assume(size.above(0));
                size
            }
            Target::Bytes => {
                value = self.slice_of(room.clone());
                room.clone()
            }
            Target::Upto { delimiter, touches_delimiter } => {
                let len = self.len(&value);
                let whole = &len + delimiter.len() as i128;
                self.assume(whole.at_most(&room));
                if *touches_delimiter { whole } else { len }
            }
            Target::Run { at_least_one, .. } => {
                let len = self.len(&value);
                self.assume(len.at_least(i128::from(*at_least_one)));
                len
            }
            Target::Value(expr) => {
                value = self.value(expr);
                0.into()
            }
            Target::Rule(call) => {
                self.call(unit, call, room);
                return self.somewhere(left, right, self.context.touches[call.rule]);
            }
            Target::Blackbox { into, .. } => {
                if let Some(call) = into {
                    // The output is parsed in a second step, so the term can succeed without it.
                    let output = self.unknown();
                    self.suppose(|walk| walk.call(unit, call, output));
                }
                return self.somewhere(left, right, false);
            }
        };
        self.assume(size.between(0, room));
        let start = if size.above(0) == Formula::TRUE { left.clone() } else { self.unknown() };
        Outcome { value, start, end: left + &size, touched: size }
    }

    /// The outcome of a target that touches any part of its interval.
    fn somewhere(&mut self, left: &Linear, right: &Linear, touches: bool) -> Outcome {
        let outcome = Outcome { touched: i128::from(touches).into(), ..self.unknown_outcome() };
        self.assume(outcome.start.at_least(left) & outcome.end.at_most(right));
        self.assume(if touches {
            outcome.start.below(&outcome.end)
        } else {
            outcome.start.at_most(right) & outcome.end.at_least(left)
        });
        outcome
    }
}
