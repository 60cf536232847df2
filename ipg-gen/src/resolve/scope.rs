//! The names inside an alternative.

use crate::ir::{Outputs, SlotId};
use crate::syntax::ast::{self, Body, Name, Target, TermKind};

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Value(SlotId),
    Term { outputs: Outputs, is_array: bool, has_extent: bool },
}

impl Meaning {
    pub fn value(self) -> SlotId {
        match self {
            Self::Value(slot) | Self::Term { outputs: Outputs { value: slot, .. }, .. } => slot,
        }
    }
}

pub struct Definition {
    pub name: String,
    pub meaning: Meaning,
    /// The index of the term that defines it. None for a parameter.
    pub term: Option<usize>,
    /// False for a term that goes by the name of its target.
    pub labelled: bool,
}

#[derive(Default)]
pub struct Scope {
    /// Parameters, then terms in source order.
    pub definitions: Vec<Definition>,
    /// Loop variables and the like, innermost last. They hide all else.
    pub inner: Vec<(String, Meaning)>,
    /// The index of the term that is being lowered.
    pub term: usize,
}

impl Scope {
    pub fn inner(&self, name: &str) -> Option<Meaning> {
        self.inner.iter().rev().find(|(known, _)| known == name).map(|&(_, meaning)| meaning)
    }

    /// The nearest definition before this term, else a parameter, else the first after it.
    ///
    /// In `A.x` a term is meant if there is one, and a bare `A` is an attribute if there is one.
    pub fn find(&self, name: &str, wants_term: bool) -> Option<Meaning> {
        let named = || self.definitions.iter().filter(|definition| definition.name == name);
        let before = || named().rev().filter(|definition| definition.term < Some(self.term));
        let nearest =
            || before().chain(named().filter(|definition| definition.term > Some(self.term)));
        let preferred = nearest().find(|definition| match wants_term {
            true => matches!(definition.meaning, Meaning::Term { .. }),
            false => definition.labelled,
        });
        preferred.or_else(|| nearest().next()).map(|definition| definition.meaning)
    }

    /// What this very term defines under `name`.
    pub fn own(&self, name: &str) -> Option<Meaning> {
        let own = |one: &&Definition| one.name == name && one.term == Some(self.term);
        self.definitions.iter().find(own).map(|definition| definition.meaning)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let inner = self.inner.iter().map(|(name, _)| name.as_str());
        inner.chain(self.definitions.iter().map(|definition| definition.name.as_str()))
    }
}

/// A label, unless it is `_`.
pub fn visible(label: Option<&Name>) -> Option<&Name> {
    label.filter(|label| label.text != "_")
}

/// The name by which a unit goes if it has no label.
pub fn target_name(unit: &ast::Unit) -> Option<&Name> {
    match &unit.target {
        Target::Named(path, _) | Target::Run { class: path, .. } => Some(&path.name),
        _ => None,
    }
}

/// Whether an arm is an unlabelled `""`.
pub fn is_nothing(arm: &ast::Arm) -> bool {
    let Target::Text(text) = &arm.unit.target else { return false };
    arm.label.is_none() && matches!(&text.kind, ast::ExprKind::Text(bytes) if bytes.is_empty())
}

/// The name by which a term goes, and whether that is a label.
///
/// An unlabelled switch has one only if all its arms that give something have the same.
pub fn term_name(parse: &ast::Parse) -> Option<(&Name, bool)> {
    fn name<'n>(label: &'n Option<Name>, unit: &'n ast::Unit) -> Option<(&'n Name, bool)> {
        let label = visible(label.as_ref()).map(|label| (label, true));
        label.or_else(|| Some((target_name(unit)?, false)))
    }
    visible(parse.label.as_ref()).map(|label| (label, true)).or_else(|| match &parse.body {
        Body::Unit(unit) => name(&None, unit),
        Body::Loop(body) => name(&body.label, &body.element),
        Body::Switch(arms) => {
            let giving = arms.iter().filter(|arm| !is_nothing(arm));
            let mut names = giving.map(|arm| name(&arm.label, &arm.unit));
            let first = names.next()??;
            names
                .all(|other| other.is_some_and(|other| other.0.text == first.0.text))
                .then_some(first)
        }
    })
}

/// Every name that a term defines, for itself or others, and whether it is an array.
pub fn definitions(term: &ast::Term) -> Vec<(&str, bool)> {
    let parse = match &term.kind {
        TermKind::Attribute(attribute) => return vec![(&attribute.name.text, false)],
        TermKind::Check { .. } => return Vec::new(),
        TermKind::Parse(parse) => parse,
    };
    let mut others: Vec<&Name> = Vec::new();
    match &parse.body {
        Body::Unit(unit) => others.extend(unit.bits.iter().map(|field| &field.name)),
        Body::Loop(body) => {
            others.extend(body.counter.iter().map(|(variable, ..)| variable));
            others.extend(body.folds.iter().map(|(fold, _)| &fold.name));
        }
        Body::Switch(_) => {}
    }
    let own = term_name(parse).map(|(name, _)| (name, matches!(parse.body, Body::Loop(_))));
    let all = own.into_iter().chain(others.into_iter().map(|name| (name, false)));
    all.map(|(name, is_array)| (name.text.as_str(), is_array)).collect()
}
