//! The termination check. `docs/termination.md` says what it can prove.
//!
//! An endless parse is an endless chain of calls, which in the end stays within one group of rules
//! that call each other. The check strikes out the calls that such a chain can make only finitely
//! often, and refuses the grammar if a cycle is left.

mod cycles;
mod facts;
mod measure;
mod report;
mod solver;
mod step;
#[cfg(test)]
mod tests;
mod touching;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::diagnostic::Finding;
use crate::ir::{Program, RuleId};
use crate::source::Sources;
use cycles::Cycle;
use facts::Context;
use measure::Search;
use solver::Effort;
use step::Step;

/// The solver's steps for a group of rules, and for each call within it.
const GROUP_EFFORT: usize = 2_000_000;
const CALL_EFFORT: usize = 20_000;

/// One finding for each group of rules that may not terminate.
pub fn check(program: &Program, sources: &Sources) -> Vec<Finding> {
    let mut graph = DiGraphMap::<RuleId, ()>::new();
    for (id, rule) in program.rules.iter().enumerate() {
        graph.add_node(id);
        graph.extend(rule.units().filter_map(|unit| Some((id, unit.target.call()?.rule))));
    }
    // Callees come before their callers.
    let members = kosaraju_scc(&graph);
    let groups = group_numbers(&members, program.rules.len());
    let is_recursive =
        |group: &&Vec<RuleId>| group.len() > 1 || graph.contains_edge(group[0], group[0]);
    let recursive: Vec<&Vec<RuleId>> = members.iter().filter(is_recursive).collect();
    let roots = recursive.iter().map(|group| group[0]).collect();
    let touches = touching::rules_that_touch(program, &graph, &members, &groups, roots);
    let context = Context { touches: &touches, groups: &groups };

    let refusals = recursive.into_iter().filter_map(|group| {
        let mut calls = Vec::new();
        for &rule in group {
            for alternative in &program.rules[rule].alternatives {
                calls.extend(facts::summarise(program, rule, alternative, context).calls);
            }
        }
        calls.sort_by_key(|call| (call.from, call.unit.span));
        let mut effort = Effort(GROUP_EFFORT + CALL_EFFORT * calls.len());
        let cycle = prove(calls.iter().map(Step::new).collect(), &mut effort).err()?;
        Some(report::refusal(program, sources, &cycle))
    });
    refusals.collect()
}

fn group_numbers(members: &[Vec<RuleId>], rules: usize) -> Vec<usize> {
    let mut groups = vec![0; rules];
    for (number, group) in members.iter().enumerate() {
        group.iter().for_each(|&rule| groups[rule] = number);
    }
    groups
}

/// Shows that no endless chain is made of these steps, or gives a cycle that may be one.
fn prove<'c>(steps: Vec<Step<'c>>, effort: &mut Effort) -> Result<(), Cycle<'c>> {
    let mut pending = cycles::components(steps);
    while let Some(mut steps) = pending.pop() {
        let count = steps.len();
        // An interval that never grows is, in the end, the same at every step.
        if steps.iter_mut().all(|step| step.never_grows(effort)) {
            steps.iter_mut().for_each(Step::keep_interval);
        }
        steps.retain_mut(|step| step.is_possible(effort));
        if steps.len() < count {
            pending.extend(cycles::components(steps));
            continue;
        }
        match measure::search(&mut steps, effort) {
            Search::Found(remainders) => {
                pending.extend(remainders.into_iter().flat_map(cycles::components));
            }
            Search::Failed(unbounded) => {
                if let Some(cycle) = cycles::endless(&steps, effort) {
                    return Err(Cycle { unbounded, ..cycle });
                }
            }
        }
    }
    Ok(())
}
