//! The cycles among a set of steps.

use std::collections::{BTreeMap, HashMap, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::facts::EOI;
use super::measure::Measure;
use super::solver::{self, Answer, Effort, Example, Formula, Linear, Variable};
use super::step::Step;
use crate::ir::RuleId;

/// A cycle that is not shown to end.
pub struct Cycle<'c> {
    pub steps: Vec<Step<'c>>,
    /// Values for which every step can be taken. Read them with [`Cycle::value`].
    pub example: Option<Example>,
    /// A rule's parameter that moves one way, but has no bound.
    pub unbounded: Option<(RuleId, Measure)>,
}

impl Cycle<'_> {
    /// The example's value for a sum over the variables of one step.
    pub fn value(&self, step: usize, sum: &Linear) -> Option<i128> {
        let offset = self.steps[..step].iter().map(|step| step.call.variables).sum();
        self.example.as_ref()?.value(&sum.renamed(&apart(offset)))
    }
}

/// Renames the variables of a step, all but `EOI`.
fn apart(offset: usize) -> impl Fn(Variable) -> Variable {
    move |variable| if variable == EOI { EOI } else { variable + offset }
}

pub fn graph(steps: &[Step<'_>]) -> DiGraphMap<RuleId, ()> {
    steps.iter().map(|step| (step.call.from, step.call.to)).collect()
}

/// The steps that lie on a cycle, in sets that are strongly connected.
pub fn components(steps: Vec<Step<'_>>) -> Vec<Vec<Step<'_>>> {
    let members = kosaraju_scc(&graph(&steps)).into_iter().enumerate();
    let groups: HashMap<RuleId, usize> = members
        .flat_map(|(group, rules)| rules.into_iter().map(move |rule| (rule, group)))
        .collect();
    let mut components = BTreeMap::<usize, Vec<Step<'_>>>::new();
    for step in steps.into_iter().filter(|step| groups[&step.call.from] == groups[&step.call.to]) {
        components.entry(groups[&step.call.from]).or_default().push(step);
    }
    components.into_values().collect()
}

/// A cycle that an endless chain may follow. `steps` must be strongly connected.
pub fn endless<'c>(steps: &[Step<'c>], effort: &mut Effort) -> Option<Cycle<'c>> {
    let cycle = |path: &[usize], example| Cycle {
        steps: path.iter().map(|&index| steps[index].clone()).collect(),
        example,
        unbounded: None,
    };
    if steps.iter().any(|step| !step.keeps_interval) {
        let leaving = steps.iter().position(|step| !step.stays_in_input());
        return Some(cycle(&shortest(steps, leaving.unwrap_or(0)), None));
    }
    let first = shortest(steps, 0);
    match together(steps, &first, effort) {
        Answer::Possible(example) => return Some(cycle(&first, Some(example))),
        Answer::Unknown => return Some(cycle(&first, None)),
        Answer::Impossible => {}
    }

    // A depth-first search of the paths whose steps agree on one `EOI`. Each cycle is found from
    // its first step.
    let mut path: Vec<usize> = Vec::new();
    let mut candidates = 0..steps.len();
    loop {
        let follows = |index: &usize| {
            let call = steps[*index].call;
            path.last().is_none_or(|&last| steps[last].call.to == call.from)
                && path.iter().all(|&earlier| steps[earlier].call.to != call.to)
        };
        let Some(next) = candidates.find(follows) else {
            candidates = path.pop()? + 1..steps.len();
            continue;
        };
        path.push(next);
        let closes = steps[next].call.to == steps[path[0]].call.from;
        match together(steps, &path, effort) {
            Answer::Impossible => drop(path.pop()),
            Answer::Possible(example) if closes => return Some(cycle(&path, Some(example))),
            Answer::Unknown if closes => return Some(cycle(&path, None)),
            _ if !effort.take(steps.len()) => return Some(cycle(&shortest(steps, path[0]), None)),
            _ => candidates = path[0] + 1..steps.len(),
        }
    }
}

/// Whether all steps of a path can keep one interval.
fn together(steps: &[Step<'_>], path: &[usize], effort: &mut Effort) -> Answer {
    let mut facts: Vec<Formula> = Vec::new();
    let mut offset = 0;
    for step in path.iter().map(|&index| &steps[index]) {
        let condition = step.condition();
        let own = step.call.facts.iter().chain([&condition]);
        facts.extend(own.map(|fact| fact.renamed(&apart(offset))));
        offset += step.call.variables;
    }
    solver::solve(&facts, effort)
}

/// The shortest cycle that begins with a step.
fn shortest(steps: &[Step<'_>], first: usize) -> Vec<usize> {
    let (home, away) = (steps[first].call.from, steps[first].call.to);
    // For each rule, the step that leads toward `home`.
    let mut toward = HashMap::new();
    let mut pending = VecDeque::from([home]);
    while let Some(rule) = pending.pop_front() {
        for (index, step) in steps.iter().enumerate().filter(|(_, step)| step.call.to == rule) {
            if step.call.from != home && !toward.contains_key(&step.call.from) {
                toward.insert(step.call.from, index);
                pending.push_back(step.call.from);
            }
        }
    }
    let rest = std::iter::successors(toward.get(&away), |&&last| toward.get(&steps[last].call.to));
    std::iter::once(first).chain(rest.copied()).collect()
}
