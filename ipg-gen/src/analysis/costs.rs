//! Which rules can take long, so that only they pay for limits and memo tables.

use super::Components;
use crate::ir::{Body, Expr, ExprKind, Parse, Program, Rule, RuleId, Target, Term, Type, Unit};

/// A rule that can run more terms than this without taking a step takes one itself.
const FREE_TERMS: usize = 400;

pub struct Costs {
    eager_calls: Components,
    /// Whether a rule's result can lead to another of its own, through lazy terms too.
    pub nests: Vec<bool>,
    /// Whether a call takes a step.
    pub counted: Vec<bool>,
    /// Whether a call can take steps at all. If not, it takes constant time.
    pub costly: Vec<bool>,
    pub memoised: Vec<bool>,
    /// How many terms a call runs, loops taken once and counted rules as one.
    pub weight: Vec<usize>,
}

fn eager_parses(rule: &Rule) -> impl Iterator<Item = &Parse> {
    rule.alternatives
        .iter()
        .flat_map(|alternative| alternative.parses())
        .filter(|parse| !parse.lazy)
}

fn callee(unit: &Unit) -> Option<RuleId> {
    match &unit.target {
        Target::Rule(call) => Some(call.rule),
        _ => None,
    }
}

fn eager_callees(rule: &Rule) -> Vec<RuleId> {
    eager_parses(rule).flat_map(Parse::units).filter_map(callee).collect()
}

impl Costs {
    pub fn new(program: &Program) -> Self {
        let rules = &program.rules;
        let eager_calls = Components::new(rules.len(), |rule| eager_callees(&rules[rule]));
        let nests =
            Components::new(rules.len(), |rule| rules[rule].units().filter_map(callee).collect())
                .on_cycle;
        let (counted, none) = (eager_calls.on_cycle.clone(), vec![false; rules.len()]);
        let mut costs = Self {
            nests,
            costly: counted.clone(),
            counted,
            memoised: none,
            weight: vec![1; rules.len()],
            eager_calls,
        };
        for id in costs.eager_calls.order.clone() {
            let terms = || rules[id].alternatives.iter().flat_map(|alternative| &alternative.terms);
            let called = eager_callees(&rules[id])
                .into_iter()
                .map(|rule| if costs.counted[rule] { 1 } else { costs.weight[rule] });
            costs.weight[id] = terms().count() + called.sum::<usize>();
            costs.counted[id] |= costs.weight[id] > FREE_TERMS;
            costs.costly[id] = costs.counted[id] || terms().any(|term| costs.is_costly_term(term));
        }
        costs.choose_memoised(program);
        costs
    }

    /// Whether a call can lead to another of the same rule before it returns.
    pub fn is_recursive(&self, rule: RuleId) -> bool {
        self.eager_calls.on_cycle[rule]
    }

    pub fn recurse_together(&self, a: RuleId, b: RuleId) -> bool {
        self.is_recursive(a) && self.eager_calls.together(a, b)
    }

    fn is_costly_term(&self, term: &Term) -> bool {
        match term.parse() {
            Some(parse) if parse.lazy => {
                parse.claim().is_some_and(|(place, _)| place.expressions().any(takes_steps))
            }
            Some(parse) if self.is_costly_body(&parse.body) => true,
            _ => term.expressions().into_iter().any(takes_steps),
        }
    }

    pub fn is_costly_body(&self, body: &Body) -> bool {
        matches!(body, Body::Loop(_))
            || body.units().into_iter().any(|unit| self.is_costly_unit(unit))
    }

    pub fn is_costly_unit(&self, unit: &Unit) -> bool {
        let target = match &unit.target {
            Target::Rule(call) => self.costly[call.rule],
            Target::Upto { .. } | Target::Run { .. } | Target::Blackbox { deferred: false, .. } => {
                true
            }
            _ => false,
        };
        target || unit.search.is_some() || unit.expressions().into_iter().any(takes_steps)
    }

    /// A rule with one caller that moves forward is entered no more often than that caller is. So
    /// only where calls meet can entries multiply, and only there is a table worth having.
    fn choose_memoised(&mut self, program: &Program) {
        let mut sites = vec![0_usize; program.rules.len()];
        program.rules.iter().flat_map(eager_callees).for_each(|rule| sites[rule] += 1);
        let mut entered_often: Vec<bool> =
            (0..sites.len()).map(|rule| sites[rule] > 1 || self.is_recursive(rule)).collect();
        for &caller in self.eager_calls.order.iter().rev() {
            for parse in eager_parses(&program.rules[caller]) {
                for (unit, rule) in
                    parse.units().into_iter().filter_map(|unit| Some((unit, callee(unit)?)))
                {
                    let repeats = repeats(parse, unit);
                    let revisits = repeats
                        && (entered_often[caller]
                            || !unit.place.follows
                            || unit.place.within.is_some());
                    entered_often[rule] |= repeats || entered_often[caller];
                    self.memoised[rule] |= sites[rule] > 1 || revisits;
                }
            }
        }
        // A rule that only scans bytes, or looks up others, is as quick to run again as to look up.
        let mut iterates = self.counted.clone();
        for &id in &self.eager_calls.order {
            let rule = &program.rules[id];
            let terms = rule.alternatives.iter().flat_map(|alternative| &alternative.terms);
            iterates[id] |= eager_callees(rule)
                .into_iter()
                .any(|callee| iterates[callee] && !self.memoised[callee])
                || eager_parses(rule)
                    .any(|parse| parse.units().iter().any(|unit| repeats(parse, unit)))
                || terms.flat_map(Term::expressions).any(takes_steps);
            self.memoised[id] &= iterates[id];
        }
    }
}

fn repeats(parse: &Parse, unit: &Unit) -> bool {
    matches!(parse.body, Body::Loop(_)) || unit.search.is_some()
}

/// Whether an expression looks through an array.
fn takes_steps(expr: &Expr) -> bool {
    expr.parts().any(|part| match &part.kind {
        ExprKind::Exists(_) => true,
        ExprKind::Element { array, .. } => matches!(array.ty, Type::Array(_)),
        _ => false,
    })
}
