//! Rules, each lowered together with its local rules.

use std::collections::HashMap;
use std::rc::Rc;

use super::alternative::Lowering;
use super::declarations::Resolved;
use super::scope::definitions;
use super::{MOST_PARAMETERS, Resolver};
use crate::diagnostic::Finding;
use crate::ir::{self, RuleId, Type};
use crate::syntax::ast::{self, Declaration, DeclarationKind};

pub struct RuleSource<'m> {
    pub ast: &'m ast::Rule,
    /// The rule at the top of the file that this one is, or is inside.
    root: RuleId,
    /// What a local rule names from around its use: one parameter each, after its own.
    pub captures: Vec<ast::Expr>,
    /// Every name that the root or one of its local rules defines, and whether it can be an array.
    pub family_names: Rc<HashMap<&'m str, bool>>,
}

fn rule_of(declaration: &Declaration) -> &ast::Rule {
    match &declaration.kind {
        DeclarationKind::Rule(rule) => rule,
        _ => unreachable!("only a rule is added as one"),
    }
}

impl<'m> Resolver<'m> {
    /// Gives a rule its number and signature. Its alternatives follow in `lower_rules`.
    pub(super) fn add_rule(
        &mut self,
        declaration: &'m Declaration,
        parent: Option<RuleId>,
    ) -> RuleId {
        let ast = rule_of(declaration);
        let parameters = self.parameters(&ast.parameters);
        self.refuse_duplicates(ast.locals.iter().map(|local| &local.name));
        let is_value = ast.alternatives.iter().any(|alternative| alternative.result.is_some());
        for lacking in ast.alternatives.iter().filter(|one| is_value && one.result.is_none()) {
            let finding = Finding::error("type", "this alternative of a value rule gives no value");
            self.findings.push(finding.label(lacking.span, "").help("end it with `=> value`"));
        }
        let id = self.program.rules.len();
        let (root, family_names) = match parent.map(|parent| &self.sources[parent]) {
            Some(parent) => (parent.root, parent.family_names.clone()),
            None if ast.locals.is_empty() => (id, Rc::default()),
            None => (id, Rc::new(family_names(ast))),
        };
        self.sources.push(RuleSource { ast, root, captures: Vec::new(), family_names });
        let Declaration { name, docs, .. } = declaration;
        let (span, name, docs) = (name.span, name.text.clone(), docs.clone());
        let rule = ir::Rule {
            name,
            span,
            docs,
            parameters,
            is_value,
            is_entry: ast.is_entry,
            parent,
            ..ir::Rule::default()
        };
        self.program.rules.push(rule);
        id
    }

    /// The local rule that `name` means inside `user`.
    pub(super) fn local_rule(&mut self, user: RuleId, name: &str) -> Option<RuleId> {
        let (parent, local) =
            self.locals_around(user).find(|(_, local)| local.name.text == name)?;
        if let Some(&Resolved::Rule(id)) = self.resolved.get(&local.name.span) {
            return Some(id);
        }
        let id = self.add_rule(local, Some(parent));
        self.resolved.insert(local.name.span, Resolved::Rule(id));
        Some(id)
    }

    /// The local rules that `user` can call, innermost first, each with its parent.
    pub(super) fn locals_around(
        &self,
        user: RuleId,
    ) -> impl Iterator<Item = (RuleId, &'m Declaration)> {
        let around = std::iter::successors(Some(user), |&rule| self.program.rules[rule].parent);
        around.flat_map(|rule| self.sources[rule].ast.locals.iter().map(move |local| (rule, local)))
    }

    /// The index among `rule`'s parameters of something that it names from outside.
    pub(super) fn capture(&mut self, rule: RuleId, outer: &ast::Expr) -> Option<usize> {
        let names: Vec<&str> = outer.dotted()?.iter().map(|name| name.text.as_str()).collect();
        let name = names.join(".");
        let parameters = &mut self.program.rules[rule].parameters;
        if let Some(index) = parameters.iter().position(|one| one.captured && one.name == name) {
            return Some(index);
        }
        if parameters.len() >= MOST_PARAMETERS {
            let message = format!("a local rule sees over {MOST_PARAMETERS} outer values");
            return self.report(Finding::error("too-large", message).label(outer.span, ""));
        }
        let (span, ty) = (outer.span, Type::Unknown);
        parameters.push(ir::Parameter { name, span, ty, declared: false, captured: true });
        self.sources[rule].captures.push(outer.clone());
        self.captures_grew = true;
        None
    }

    pub(super) fn lower_rules(&mut self) {
        let mut next = 0;
        while next < self.sources.len() {
            if self.sources[next].root == next {
                self.lower_family(next);
            }
            next += 1;
        }
        self.check_unused_locals();
    }

    /// What a local rule captures changes its callers, so this repeats until nothing does.
    fn lower_family(&mut self, root: RuleId) {
        loop {
            self.captures_grew = false;
            let mut rule = root;
            while rule < self.sources.len() {
                if self.sources[rule].root == root {
                    let alternatives = self.sources[rule].ast.alternatives.iter();
                    let lowered = alternatives.map(|one| Lowering::alternative(self, rule, one));
                    self.program.rules[rule].alternatives = lowered.collect();
                }
                rule = if self.sources[root].ast.locals.is_empty() { usize::MAX } else { rule + 1 };
            }
            if !self.captures_grew {
                return;
            }
        }
    }

    /// A local rule that nothing calls has no scope, so only its names are checked.
    fn check_unused_locals(&mut self) {
        let used = self.sources.len();
        let mut next = 0;
        while next < self.sources.len() {
            for local in &self.sources[next].ast.locals {
                if !self.resolved.contains_key(&local.name.span) {
                    let message = format!("the local rule `{}` is never used", local.name.text);
                    self.findings
                        .push(Finding::warning("unused-rule", message).label(local.name.span, ""));
                    self.local_rule(next, &local.name.text);
                    self.lower_family(self.sources[next].root);
                }
            }
            next += 1;
        }
        self.program.rules.truncate(used);
    }
}

fn family_names(root: &ast::Rule) -> HashMap<&str, bool> {
    let mut names = HashMap::new();
    let mut pending = vec![root];
    while let Some(rule) = pending.pop() {
        pending.extend(rule.locals.iter().map(rule_of));
        for parameter in &rule.parameters {
            names.entry(parameter.name.text.as_str()).or_insert(false);
        }
        for term in rule.alternatives.iter().flat_map(|alternative| &alternative.terms) {
            for (name, is_array) in definitions(term) {
                *names.entry(name).or_insert(false) |= is_array;
            }
        }
    }
    names
}
