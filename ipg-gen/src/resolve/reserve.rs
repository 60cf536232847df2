//! The first look at an alternative's terms: their slots, their names, and which are members.

use super::alternative::{Lowering, is_elsewhere};
use super::builtins;
use super::declarations::Resolved;
use super::names::Namespace;
use super::scope::{Definition, Meaning, term_name, visible};
use crate::ir::{Member, Outputs, SlotId};
use crate::syntax::ast::{self, Name};

/// The slots that a term gets before any is lowered, since references can point forward.
pub struct Reserved {
    pub outputs: Option<Outputs>,
    /// An attribute, running values, or bit fields.
    pub values: Vec<SlotId>,
}

impl Lowering<'_, '_> {
    fn define(&mut self, name: &Name, meaning: Meaning, labelled: bool) {
        let (name, term) = (name.text.clone(), Some(self.scope.term));
        self.scope.definitions.push(Definition { name, meaning, term, labelled });
    }

    fn reserve_value(&mut self, name: &Name, shown: bool, docs: &str) -> SlotId {
        let slot = self.slot(&name.text);
        self.define(name, Meaning::Value(slot), true);
        if shown {
            self.members.push(Member {
                name: Some(name.text.clone()),
                slot,
                docs: docs.into(),
                labelled: true,
            });
        }
        slot
    }

    pub fn reserve<'t>(&mut self, term: &'t ast::Term, attributes: &mut Vec<&'t Name>) -> Reserved {
        let parse = match &term.kind {
            ast::TermKind::Check { .. } => return Reserved { outputs: None, values: Vec::new() },
            ast::TermKind::Attribute(attribute) => {
                attributes.push(&attribute.name);
                let slot = self.reserve_value(&attribute.name, !attribute.hidden, &term.docs);
                return Reserved { outputs: None, values: vec![slot] };
            }
            ast::TermKind::Parse(parse) => parse,
        };
        let outputs = self.reserve_outputs(parse, &term.docs);
        let mut values = Vec::new();
        match &parse.body {
            ast::Body::Unit(unit) => {
                attributes
                    .extend(visible(parse.label.as_ref()).filter(|_| self.reads_integer(unit)));
                for field in unit.bits.iter().filter(|field| visible(Some(&field.name)).is_some()) {
                    attributes.push(&field.name);
                    values.push(self.reserve_value(&field.name, true, &field.docs));
                }
            }
            ast::Body::Loop(body) if parse.lazy => {
                self.resolver.refuse_duplicates(body.folds.iter().map(|(fold, _)| &fold.name));
                values.extend(body.folds.iter().map(|(fold, _)| self.slot(&fold.name.text)));
            }
            ast::Body::Loop(body) => {
                for (fold, _) in &body.folds {
                    attributes.push(&fold.name);
                    values.push(self.reserve_value(&fold.name, !fold.hidden, ""));
                }
            }
            ast::Body::Switch(_) => {}
        }
        Reserved { outputs: Some(outputs), values }
    }

    fn reserve_outputs(&mut self, parse: &ast::Parse, docs: &str) -> Outputs {
        let name = term_name(parse);
        let outputs = self.outputs(name.map_or("term", |(name, _)| &name.text));
        let lazy = self.is_lazy(parse);
        self.slots[outputs.value].lazy = lazy;
        if let Some((name, labelled)) = name {
            let is_array = matches!(parse.body, ast::Body::Loop(_));
            let has_extent = !(lazy && is_elsewhere(parse));
            self.define(name, Meaning::Term { outputs, is_array, has_extent }, labelled);
        }
        let labelled = name.is_some_and(|(_, labelled)| labelled);
        let shown = match (&parse.label, &parse.body) {
            (Some(label), _) => visible(Some(label)).is_some(),
            (None, ast::Body::Unit(unit)) => self.is_shown(None, unit),
            (None, ast::Body::Loop(body)) => self.is_shown(body.label.as_ref(), &body.element),
            (None, ast::Body::Switch(arms)) => {
                arms.iter().any(|arm| self.is_shown(arm.label.as_ref(), &arm.unit))
            }
        };
        if shown {
            let name = name.map(|(name, _)| name.text.clone());
            self.members.push(Member { name, slot: outputs.value, docs: docs.into(), labelled });
        }
        outputs
    }

    /// What a unit's name means, unless that is a built-in or nothing.
    pub fn declared_target(&mut self, unit: &ast::Unit) -> Option<Resolved> {
        let ast::Target::Named(path, _) = &unit.target else { return None };
        self.declared_term(path)
    }

    pub fn declared_term(&mut self, path: &ast::Path) -> Option<Resolved> {
        let local = path
            .plain()
            .zip(self.rule)
            .and_then(|(name, rule)| self.resolver.local_rule(rule, name));
        local.map(Resolved::Rule).or_else(|| self.resolver.lookup(path, Namespace::Terms))
    }

    /// Whether a unit is part of the result: it has a label, or is a nonterminal.
    pub fn is_shown(&mut self, label: Option<&Name>, unit: &ast::Unit) -> bool {
        match label {
            Some(label) => visible(Some(label)).is_some(),
            None => matches!(
                self.declared_target(unit),
                Some(Resolved::Rule(_) | Resolved::Blackbox(_))
            ),
        }
    }

    fn reads_integer(&mut self, unit: &ast::Unit) -> bool {
        let ast::Target::Named(path, _) = &unit.target else { return false };
        let builtin = path.plain().and_then(builtins::Builtin::named);
        builtin.is_some_and(|builtin| builtin.is_integer) && self.declared_target(unit).is_none()
    }

    /// A lazy blackbox is no lazy term: it only makes a handle, at once.
    pub fn is_lazy(&mut self, parse: &ast::Parse) -> bool {
        let ast::Body::Unit(unit) = &parse.body else { return parse.lazy };
        parse.lazy && !matches!(self.declared_target(unit), Some(Resolved::Blackbox(_)))
    }
}
