//! What is known at each point of an alternative, as linear facts.
//!
//! Every fact here must be true of every run that gets that far. A missing fact only costs a proof.

mod arithmetic;
mod expressions;
mod loops;
mod terms;

use std::collections::HashMap;

use super::solver::{Formula, Linear, Variable};
use crate::ir::{self, Alternative, Expr, INPUT, Program, Range, RuleId, SlotId, Type, Unit};

/// The variable that is the `EOI` of the rule.
pub const EOI: Variable = 0;

/// One call of a rule that can lead back to the caller.
#[derive(Clone, Debug)]
pub struct Call<'p> {
    pub from: RuleId,
    pub to: RuleId,
    pub alternative: &'p Alternative,
    pub unit: &'p Unit,
    /// What holds whenever the call is made.
    pub facts: Vec<Formula>,
    /// Where in `facts` those of the calling term begin.
    pub own_facts: usize,
    /// The caller's quantities: `EOI`, then each parameter's value or length, if it has one.
    pub before: Vec<Option<Linear>>,
    /// The callee's.
    pub after: Vec<Option<Linear>>,
    /// The values that the interval and the arguments are computed from.
    pub inputs: Vec<(&'p Expr, Linear)>,
    /// How many variables there are.
    pub variables: usize,
}

/// What an alternative does.
pub struct Summary<'p> {
    pub calls: Vec<Call<'p>>,
    /// What holds if it succeeds and touches no byte.
    pub if_untouched: Vec<Formula>,
}

/// What the walk may assume of other rules, and which calls it records.
#[derive(Clone, Copy)]
pub struct Context<'c> {
    /// For each rule, whether it touches a byte whenever it succeeds.
    pub touches: &'c [bool],
    /// For each rule, a number that it shares with the rules that it can call and be called by.
    pub groups: &'c [usize],
}

/// Something that depends on a value alone, and so is one variable however often it is read.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Property {
    Len,
    Has,
    Offset,
    Field(String),
    Element(Linear, u8),
    Operation(u8, Linear),
    Floor(i128),
}

/// A walk through an alternative in running order.
///
/// A value that is no integer is a variable that no fact mentions, and stands for its identity.
struct Walk<'p, 'c> {
    program: &'p Program,
    context: Context<'c>,
    rule: RuleId,
    alternative: &'p Alternative,
    slots: Vec<Linear>,
    properties: HashMap<(Linear, Property), Linear>,
    variables: usize,
    /// What holds at the point that the walk has reached.
    facts: Vec<Formula>,
    own_facts: usize,
    quantities: Vec<Option<Linear>>,
    inputs: Vec<(&'p Expr, Linear)>,
    calls: Vec<Call<'p>>,
}

pub fn summarise<'p>(
    program: &'p Program,
    rule: RuleId,
    alternative: &'p Alternative,
    context: Context<'_>,
) -> Summary<'p> {
    let mut walk = Walk {
        program,
        context,
        rule,
        alternative,
        slots: (0..alternative.slots.len()).map(|slot| Linear::variable(EOI + 1 + slot)).collect(),
        properties: HashMap::new(),
        variables: EOI + 1 + alternative.slots.len(),
        facts: Vec::new(),
        own_facts: 0,
        quantities: Vec::new(),
        inputs: Vec::new(),
        calls: Vec::new(),
    };
    walk.slots[INPUT] = walk.slice_of(Linear::variable(EOI));
    let parameters = (0..program.rules[rule].parameters.len()).map(ir::parameter_slot);
    let values: Vec<Linear> = parameters.map(|slot| walk.slots[slot].clone()).collect();
    walk.quantities = walk.quantities(rule, Linear::variable(EOI), &values);
    let touched = walk.terms();
    walk.facts.extend(touched.iter().map(|size| size.at_most(0)));
    Summary { calls: walk.calls, if_untouched: walk.facts }
}

impl<'p> Walk<'p, '_> {
    fn assume(&mut self, fact: Formula) {
        if fact != Formula::TRUE {
            self.facts.push(fact);
        }
    }

    fn assume_type(&mut self, value: &Linear, ty: &Type) {
        if let Some(Range { min, max }) = ty.range() {
            self.assume(value.between(min, max));
        }
    }

    /// Walks something that may not run, and gives what holds if it does.
    fn suppose<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> (T, Formula) {
        let known = self.facts.len();
        let result = walk(self);
        (result, Formula::all(self.facts.drain(known..)))
    }

    fn unknown(&mut self) -> Linear {
        self.variables += 1;
        Linear::variable(self.variables - 1)
    }

    fn bind(&mut self, slot: SlotId, value: Linear) {
        let value = if value.is_modest() { value } else { self.unknown() };
        self.assume_type(&value, &self.alternative.slots[slot].ty);
        self.slots[slot] = value;
    }

    fn property(&mut self, of: &Linear, property: Property) -> Linear {
        let next = Linear::variable(self.variables);
        self.variables += 1;
        self.properties.entry((of.clone(), property)).or_insert(next).clone()
    }

    fn len(&mut self, of: &Linear) -> Linear {
        let len = self.property(of, Property::Len);
        self.assume(len.at_least(0));
        len
    }

    fn slice_of(&mut self, len: Linear) -> Linear {
        let slice = self.unknown();
        if len.is_modest() {
            self.properties.insert((slice.clone(), Property::Len), len);
        }
        slice
    }

    /// Assumes that two values are the same, as far as facts can tell.
    fn assume_same(&mut self, a: &Linear, b: &Linear, ty: &Type) {
        let fact = match ty {
            Type::Int(_) => a.equals(b),
            Type::Bytes => self.len(a).equals(self.len(b)),
            _ => Formula::TRUE,
        };
        self.assume(fact);
    }

    /// The quantities of a rule that has been entered with these arguments.
    fn quantities(&mut self, rule: RuleId, eoi: Linear, values: &[Linear]) -> Vec<Option<Linear>> {
        self.assume(eoi.at_least(0));
        let mut quantities = vec![Some(eoi)];
        for (parameter, value) in self.program.rules[rule].parameters.iter().zip(values) {
            self.assume_type(value, &parameter.ty);
            quantities.push(match parameter.ty {
                Type::Int(_) => Some(value.clone()),
                Type::Bytes => Some(self.len(value)),
                _ => None,
            });
        }
        quantities
    }

    /// Walks a call whose callee gets `eoi` bytes.
    fn call(&mut self, unit: &'p Unit, call: &'p ir::Call, eoi: Linear) {
        let arguments: Vec<Linear> = call.arguments.iter().map(|one| self.value(one)).collect();
        let after = self.quantities(call.rule, eoi, &arguments);
        if self.context.groups[call.rule] == self.context.groups[self.rule] {
            self.calls.push(Call {
                from: self.rule,
                to: call.rule,
                alternative: self.alternative,
                unit,
                facts: self.facts.clone(),
                own_facts: self.own_facts,
                before: self.quantities.clone(),
                after,
                inputs: self.inputs.clone(),
                variables: self.variables,
            });
        }
    }
}
