//! Finds the rules that touch a byte whenever they succeed, so that `A.end` lies past their start.

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, VisitMap};

use super::CALL_EFFORT;
use super::facts::{self, Context};
use super::solver::{self, Effort};
use crate::ir::{Program, RuleId};

/// The answer for each rule that `roots` reach. `members` lists the groups, callees first.
pub fn rules_that_touch(
    program: &Program,
    graph: &DiGraphMap<RuleId, ()>,
    members: &[Vec<RuleId>],
    groups: &[usize],
    roots: Vec<RuleId>,
) -> Vec<bool> {
    let mut reach = Dfs::empty(graph);
    reach.stack = roots;
    while reach.next(graph).is_some() {}

    let mut touches = vec![false; program.rules.len()];
    for group in members.iter().filter(|group| reach.discovered.is_visited(&group[0])) {
        // A success rests on smaller successes, so a rule may assume this of itself.
        group.iter().for_each(|&rule| touches[rule] = true);
        let mut pending = group.clone();
        while let Some(rule) = pending.pop() {
            let context = Context { touches: &touches, groups };
            if touches[rule] && !always_touches(program, rule, context) {
                touches[rule] = false;
                let callers = graph.neighbors_directed(rule, petgraph::Incoming);
                pending.extend(callers.filter(|&caller| groups[caller] == groups[rule]));
            }
        }
    }
    touches
}

fn always_touches(program: &Program, rule: RuleId, context: Context<'_>) -> bool {
    program.rules[rule].alternatives.iter().all(|alternative| {
        let facts = facts::summarise(program, rule, alternative, context).if_untouched;
        solver::solve(&facts, &mut Effort(CALL_EFFORT)).is_impossible()
    })
}
