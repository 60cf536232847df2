//! Looks for a measure: a quantity in each rule that no step raises.
//!
//! An endless chain cannot both lower it and find it above a bound infinitely often. So it ends up
//! without the steps that lower it, or without those at which it is bounded.

use std::collections::{BTreeMap, HashMap};

use petgraph::visit::{Bfs, Walker};

use super::cycles;
use super::solver::{Effort, Formula, Linear};
use super::step::Step;
use crate::ir::RuleId;

/// A limit near the ends of the 64-bit range is no bound.
const FARTHEST_BOUND: i128 = 1 << 62;

/// The numbers are indexes into a rule's quantities: 0 for `EOI`, then its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Falling(usize),
    Rising(usize),
    /// How far the second is below the first.
    Gap(usize, usize),
}

pub enum Search<'c> {
    /// In the end, an endless chain is made of the steps of one of these smaller sets.
    Found(Vec<Vec<Step<'c>>>),
    /// With a rule's parameter that moves one way but has no bound, if there is one.
    Failed(Option<(RuleId, Measure)>),
}

type Quantities = [Option<Linear>];

impl Measure {
    fn of(self, quantities: &Quantities) -> Linear {
        let quantity = |index: usize| quantities[index].clone().unwrap_or_default();
        match self {
            Self::Falling(index) => quantity(index),
            Self::Rising(index) => -&quantity(index),
            Self::Gap(limit, index) => &quantity(limit) - quantity(index),
        }
    }
}

fn indexes(quantities: &Quantities) -> impl Iterator<Item = usize> + Clone {
    (0..quantities.len()).filter(|&index| quantities[index].is_some())
}

fn falling(quantities: &Quantities) -> Vec<Measure> {
    indexes(quantities).map(Measure::Falling).collect()
}

fn rising(quantities: &Quantities) -> Vec<Measure> {
    indexes(quantities).skip(1).map(Measure::Rising).collect()
}

fn gaps(quantities: &Quantities) -> Vec<Measure> {
    let all = indexes(quantities);
    let pairs = all.clone().flat_map(|limit| all.clone().map(move |index| (limit, index)));
    pairs.filter(|(limit, index)| limit != index).map(|(a, b)| Measure::Gap(a, b)).collect()
}

/// `steps` must be strongly connected.
pub fn search<'c>(steps: &mut [Step<'c>], effort: &mut Effort) -> Search<'c> {
    let order = rules_in_call_order(steps);
    let mut unbounded = None;
    for kind in [falling, rising, gaps] {
        let candidates: Vec<_> = order.iter().map(|&(rule, own)| (rule, kind(own))).collect();
        let mut assignments = Assignments { candidates, tried: Vec::new(), known: HashMap::new() };
        while let Some(chosen) = assignments.next(steps, effort) {
            let lowering = proved(steps, effort, &chosen, |before, after| after.below(before));
            if !lowering.contains(&true) {
                continue;
            }
            let bounded = proved(steps, effort, &chosen, |before, _| before.above(-FARTHEST_BOUND));
            if bounded.contains(&true) {
                let without = |struck: &[bool]| {
                    let kept = steps.iter().zip(struck).filter(|(_, struck)| !**struck);
                    kept.map(|(step, _)| step.clone()).collect()
                };
                // If each lowering step is bounded, the first set covers the second.
                let is_covered = lowering.iter().zip(&bounded).all(|(a, b)| !a || *b);
                let second = (!is_covered).then(|| without(&bounded));
                return Search::Found(second.into_iter().chain([without(&lowering)]).collect());
            }
            unbounded = unbounded.or(chosen.first_key_value().map(|(&rule, &one)| (rule, one)));
        }
    }
    Search::Failed(unbounded)
}

/// For each step, whether a claim about the measure before and after it is proved.
fn proved(
    steps: &mut [Step<'_>],
    effort: &mut Effort,
    chosen: &BTreeMap<RuleId, Measure>,
    claim: impl Fn(&Linear, &Linear) -> Formula,
) -> Vec<bool> {
    let each = steps.iter_mut().map(|step| {
        let call = step.call;
        let (before, after) =
            (chosen[&call.from].of(&call.before), chosen[&call.to].of(&call.after));
        step.proves(claim(&before, &after), effort)
    });
    each.collect()
}

/// Each rule with its quantities, after one that calls it.
fn rules_in_call_order<'c>(steps: &[Step<'c>]) -> Vec<(RuleId, &'c Quantities)> {
    let graph = cycles::graph(steps);
    let quantities: HashMap<_, _> =
        steps.iter().map(|step| (step.call.from, step.call.before.as_slice())).collect();
    Bfs::new(&graph, steps[0].call.from)
        .iter(&graph)
        .map(|rule| (rule, quantities[&rule]))
        .collect()
}

/// Goes through the ways to give each rule a measure so that no step raises it, by backtracking.
struct Assignments {
    candidates: Vec<(RuleId, Vec<Measure>)>,
    /// For each rule so far, the index of its candidate.
    tried: Vec<usize>,
    /// Whether a step is known not to raise a measure.
    known: HashMap<(usize, Measure, Measure), bool>,
}

impl Assignments {
    fn next(
        &mut self,
        steps: &mut [Step<'_>],
        effort: &mut Effort,
    ) -> Option<BTreeMap<RuleId, Measure>> {
        let mut candidate = self.tried.pop().map_or(0, |last| last + 1);
        let so_far = self.candidates.iter().zip(&self.tried);
        let mut chosen: BTreeMap<_, _> = so_far.map(|((rule, all), &i)| (*rule, all[i])).collect();
        while let Some((rule, all)) = self.candidates.get(self.tried.len()) {
            if !effort.take(1 + steps.len() / 16) {
                return None;
            }
            let Some(&measure) = all.get(candidate) else {
                chosen.remove(rule);
                candidate = self.tried.pop()? + 1;
                continue;
            };
            chosen.insert(*rule, measure);
            let is_near = |step: &Step<'_>| step.call.from == *rule || step.call.to == *rule;
            let mut near = steps.iter_mut().enumerate().filter(|(_, step)| is_near(step));
            let fits = near.all(|(index, step)| {
                let call = step.call;
                chosen.get(&call.from).zip(chosen.get(&call.to)).is_none_or(|(&from, &to)| {
                    *self.known.entry((index, from, to)).or_insert_with(|| {
                        step.proves(to.of(&call.after).at_most(from.of(&call.before)), effort)
                    })
                })
            });
            if fits {
                self.tried.push(candidate);
            }
            candidate = if fits { 0 } else { candidate + 1 };
        }
        Some(chosen)
    }
}
