//! A call as a step of an endless chain, and what can be proved of it.

use super::facts::{Call, EOI};
use super::solver::{self, Answer, Effort, Example, Formula, Linear};
use crate::ir::{ExprKind, INPUT, Target};

#[derive(Clone)]
pub struct Step<'c> {
    pub call: &'c Call<'c>,
    /// Whether the chain is known to make this call only with a callee's `EOI` equal to its own.
    pub keeps_interval: bool,
    /// Ways to make the call, which answer many questions without the solver.
    examples: Vec<Example>,
}

impl<'c> Step<'c> {
    pub fn new(call: &'c Call<'c>) -> Self {
        Self { call, keeps_interval: false, examples: Vec::new() }
    }

    /// By how much the callee's input is longer than the caller's.
    fn growth(&self) -> Linear {
        self.call.after[0].as_ref().expect("every rule has an input") - Linear::variable(EOI)
    }

    pub fn never_grows(&mut self, effort: &mut Effort) -> bool {
        self.keeps_interval
            || self.stays_in_input()
            || self.proves(self.growth().at_most(0), effort)
    }

    /// Whether the callee sees a part of the caller's input, whatever the values.
    pub fn stays_in_input(&self) -> bool {
        let Call { unit, alternative, .. } = self.call;
        let term = alternative
            .parses()
            .find(|parse| parse.units().into_iter().any(|other| std::ptr::eq(other, *unit)));
        let frame = term.and_then(|parse| parse.frame.as_ref());
        let mut places = frame.map(|frame| &frame.0).into_iter().chain([&unit.place]);
        matches!(unit.target, Target::Rule(_))
            && places.all(|place| {
                place
                    .within
                    .as_ref()
                    .is_none_or(|slice| matches!(slice.kind, ExprKind::Slot(INPUT)))
            })
    }

    pub fn keep_interval(&mut self) {
        if !self.keeps_interval {
            self.keeps_interval = true;
            self.examples.clear();
        }
    }

    /// What the chain adds to the facts of the call.
    pub fn condition(&self) -> Formula {
        if self.keeps_interval { self.growth().equals(0) } else { Formula::TRUE }
    }

    pub fn is_possible(&mut self, effort: &mut Effort) -> bool {
        !self.proves(Formula::FALSE, effort)
    }

    pub fn proves(&mut self, claim: Formula, effort: &mut Effort) -> bool {
        let denial = !claim;
        if denial == Formula::FALSE {
            return true;
        }
        if !effort.take(1) || self.examples.iter().any(|example| denial.holds(example)) {
            return false;
        }
        let goal = [self.condition(), denial];
        match solver::solve(self.call.facts.iter().chain(&goal), effort) {
            Answer::Impossible => true,
            Answer::Possible(example) => {
                self.examples.push(example);
                false
            }
            // Hard facts about earlier terms must not hide an easy proof.
            Answer::Unknown => {
                let own = &self.call.facts[self.call.own_facts..];
                solver::solve(own.iter().chain(&goal), effort).is_impossible()
            }
        }
    }
}
