//! Infers the type of every slot, expression and parameter, and checks each use.
//!
//! Types flow from callers to parameters and from rules to their callers, so this visits all rules
//! until nothing changes. That ends, because what crosses a rule's border is widened to a Rust type.

mod expressions;
mod lattice;
pub mod ranges;
mod terms;

use std::collections::{BTreeMap, HashSet};

use crate::diagnostic::Finding;
use crate::ir::{
    Alternative, Common, Expr, ExprKind, Function, INPUT, Program, Range, Repr, Rule, RuleId,
    SlotRef, Type, Variant, parameter_slot,
};
use crate::source::Span;
pub use lattice::{join_all, widen};

struct Checker<'p> {
    /// The alternatives of the rule that is being visited are taken out of it.
    program: &'p mut Program,
    /// For each rule and alternative: its span and the names of its members.
    outlines: Vec<Vec<(Span, Vec<String>)>>,
    variants: BTreeMap<SlotRef, Vec<Variant>>,
    /// The values that each loop's variable can take.
    indexes: BTreeMap<SlotRef, Range>,
    /// Members to which the alternatives of a rule give types that do not go together.
    conflicts: HashSet<(RuleId, String)>,
    /// Whether a switch takes its type from the arms that are known so far.
    impatient: bool,
    changed: bool,
    findings: Vec<Finding>,
}

pub fn infer(program: &mut Program, findings: &mut Vec<Finding>) {
    let names =
        |one: &Alternative| one.members.iter().filter_map(|member| member.name.clone()).collect();
    let outline =
        |rule: &Rule| rule.alternatives.iter().map(|one| (one.span, names(one))).collect();
    let outlines: Vec<Vec<(Span, Vec<String>)>> = program.rules.iter().map(outline).collect();
    for (rule, outline) in program.rules.iter_mut().zip(&outlines) {
        for name in &outline[0].1 {
            if rule.common(name).is_none() && outline.iter().all(|(_, names)| names.contains(name))
            {
                let lazy = rule
                    .alternatives
                    .iter()
                    .any(|one| one.member(name).is_some_and(|member| one.slots[member.slot].lazy));
                rule.common.push(Common { name: name.clone(), ty: Type::Unknown, lazy });
            }
        }
    }
    let mut called = vec![false; program.rules.len()];
    for (caller, rule) in program.rules.iter().enumerate() {
        rule.units()
            .filter_map(|unit| unit.target.call())
            .for_each(|call| called[call.rule] |= call.rule != caller);
    }
    for (rule, _) in program.rules.iter_mut().zip(called).filter(|(_, called)| !called) {
        guess_parameters(rule);
    }

    let (variants, indexes, conflicts) = Default::default();
    let mut checker = Checker {
        program,
        outlines,
        variants,
        indexes,
        conflicts,
        impatient: false,
        changed: false,
        findings: Vec::new(),
    };
    checker.settle();
    // What is unknown now depends only on itself.
    checker.impatient = true;
    if checker.program.rules.iter_mut().fold(false, |any, rule| guess_parameters(rule) | any)
        || checker.has_unknowns()
    {
        checker.settle();
    }
    while checker.assume_an_integer() {
        checker.settle();
    }
    findings.append(&mut checker.findings);
}

/// Gives a type to the parameters that no call has: a slice if it is used as one, else `u64`.
fn guess_parameters(rule: &mut Rule) -> bool {
    let mut guessed = false;
    for index in 0..rule.parameters.len() {
        if rule.parameters[index].ty == Type::Unknown {
            let is_it = |expr: &Expr| matches!(expr.kind, ExprKind::Slot(slot) if slot == parameter_slot(index));
            let takes_it = |expr: &Expr| matches!(&expr.kind, ExprKind::Call(function, arguments) if *function != Function::Has && is_it(&arguments[0]));
            let terms = rule.alternatives.iter().flat_map(|alternative| &alternative.terms);
            let frames = terms.clone().filter_map(|term| Some(&term.parse()?.frame.as_ref()?.0));
            let is_slice = frames
                .chain(rule.units().map(|unit| &unit.place))
                .filter_map(|place| place.within.as_ref())
                .any(is_it)
                || terms.flat_map(|term| term.expressions()).flat_map(Expr::parts).any(takes_it);
            rule.parameters[index].ty =
                if is_slice { Type::Bytes } else { Type::plain(Repr::U64.range()) };
            guessed = true;
        }
    }
    guessed
}

impl Checker<'_> {
    /// Leaves the findings of the last round, in which nothing changed.
    fn settle(&mut self) {
        let mut order: Vec<RuleId> = (0..self.program.rules.len()).collect();
        loop {
            self.changed = false;
            self.findings.clear();
            order.reverse();
            order.iter().for_each(|&rule| self.rule(rule));
            if !self.changed {
                return;
            }
        }
    }

    /// The values that an index of an array can take.
    fn indexes_of(&self, array: &Type) -> Range {
        let Type::Array(array) = array else { return Range::new(0, 0) };
        let known = array.loops.iter().filter_map(|site| self.indexes.get(site).copied());
        known.reduce(Range::join).unwrap_or(Range::new(0, 0))
    }

    fn has_unknowns(&self) -> bool {
        let mut slots = self
            .program
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .flat_map(|one| &one.slots);
        slots.any(|slot| slot.ty == Type::Unknown)
    }

    /// An attribute that only recursion defines never has a value. Any type will do.
    fn assume_an_integer(&mut self) -> bool {
        let rules = &mut self.program.rules;
        let is_unknown = |common: &Common| common.ty == Type::Unknown;
        let values_first =
            rules.iter().any(|rule| rule.is_value && rule.common.iter().any(is_unknown));
        let chosen = rules.iter_mut().filter(|rule| rule.is_value || !values_first);
        let unknown = chosen.flat_map(|rule| &mut rule.common).filter(|common| is_unknown(common));
        unknown.map(|common| common.ty = Type::plain(Repr::U8.range())).count() > 0
    }

    fn rule(&mut self, rule: RuleId) {
        let mut alternatives = std::mem::take(&mut self.program.rules[rule].alternatives);
        for (index, alternative) in alternatives.iter_mut().enumerate() {
            alternative.slots[INPUT].ty = Type::Bytes;
            for (index, parameter) in self.program.rules[rule].parameters.iter().enumerate() {
                alternative.slots[parameter_slot(index)].ty = parameter.ty.clone();
            }
            let Alternative { slots, terms, .. } = alternative;
            let mut typing =
                terms::Typing { checker: self, rule, alternative: index, slots, waiting: false };
            // What waits can read any eager term, so it comes last.
            terms.iter_mut().for_each(|term| typing.eager_part(term));
            terms.iter_mut().for_each(|term| typing.waiting_part(term));
        }
        for index in 0..self.program.rules[rule].common.len() {
            let Common { name, ty, .. } = &self.program.rules[rule].common[index];
            let members =
                alternatives.iter().filter_map(|one| Some(&one.slots[one.member(name)?.slot].ty));
            let members: Vec<Type> = members.map(|ty| widen(ty, self.program)).collect();
            let joined = members.iter().try_fold(ty.clone(), |all, one| lattice::join(&all, one));
            let joined = joined.filter(|_| lattice::elements_agree(&members));
            if joined.is_none() {
                self.conflicts.insert((rule, name.clone()));
            }
            let joined = widen(&joined.unwrap_or(Type::Error), self.program);
            self.changed |= joined != *ty;
            self.program.rules[rule].common[index].ty = joined;
        }
        self.program.rules[rule].alternatives = alternatives;
    }
}

const POSITION: Type = Type::plain(Range::POSITION);
