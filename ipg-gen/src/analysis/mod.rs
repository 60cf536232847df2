//! What the engines need to know about a checked program, beyond its types.

mod costs;
mod storage;

use petgraph::graphmap::DiGraphMap;

pub use costs::Costs;
pub use storage::Storage;

use crate::ir::RuleId;

/// The strongly connected components of a graph of rules.
struct Components {
    /// Each rule comes after those that it leads to, unless they lead back.
    order: Vec<RuleId>,
    component: Vec<usize>,
    on_cycle: Vec<bool>,
}

impl Components {
    fn new(rules: usize, targets: impl Fn(RuleId) -> Vec<RuleId>) -> Self {
        let mut graph = DiGraphMap::<RuleId, ()>::new();
        for rule in 0..rules {
            graph.add_node(rule);
            for target in targets(rule) {
                graph.add_edge(rule, target, ());
            }
        }
        let components = petgraph::algo::kosaraju_scc(&graph);
        let mut this = Self {
            order: components.concat(),
            component: vec![0; rules],
            on_cycle: vec![false; rules],
        };
        for (index, members) in components.iter().enumerate() {
            for &rule in members {
                this.component[rule] = index;
                this.on_cycle[rule] = members.len() > 1 || graph.contains_edge(rule, rule);
            }
        }
        this
    }

    fn together(&self, a: RuleId, b: RuleId) -> bool {
        self.component[a] == self.component[b]
    }
}
