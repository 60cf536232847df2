//! Syntax trees to IR: names become slots, intervals become explicit, and terms get their order.
//!
//! A local rule becomes an ordinary one, with a parameter for each outer thing that it names.

mod alternative;
mod bit_fields;
mod builtins;
mod declarations;
mod expressions;
mod loops;
mod names;
mod order;
mod reserve;
mod rules;
mod scope;
mod units;

use std::collections::HashMap;

use crate::diagnostic::Finding;
use crate::ir::Program;
use crate::load::Module;
use crate::source::Span;
use crate::syntax::ast::Declaration;

/// Generated code and the analyses are sized for what people write, with a wide margin.
const MOST_PARAMETERS: usize = 100;
const MOST_TERMS: usize = 2000;

struct Resolver<'m> {
    modules: &'m [Module],
    /// Each module's declarations, by name.
    declared: Vec<HashMap<&'m str, Vec<&'m Declaration>>>,
    /// What each declaration that has been used became, by the span of its name.
    resolved: HashMap<Span, declarations::Resolved>,
    /// How many constants and classes are being resolved inside one another.
    nesting: usize,
    /// Parallel to `program.rules`.
    sources: Vec<rules::RuleSource<'m>>,
    /// Whether a local rule has turned out to need another parameter.
    captures_grew: bool,
    program: Program,
    findings: Vec<Finding>,
}

/// The program has every declaration of the first module, and what those use of the others.
pub fn resolve(modules: &[Module], findings: &mut Vec<Finding>) -> Program {
    let mut resolver = Resolver {
        modules,
        declared: Vec::new(),
        resolved: HashMap::new(),
        nesting: 0,
        sources: Vec::new(),
        captures_grew: false,
        program: Program::default(),
        findings: Vec::new(),
    };
    resolver.index_declarations();
    for declaration in &modules[0].ast.declarations {
        resolver.resolved(declaration);
    }
    resolver.lower_rules();
    findings.append(&mut resolver.findings);
    resolver.program
}
