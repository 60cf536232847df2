//! Rust names for a grammar's names, each unique where it stands.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Ident, Span};

use crate::ir::{Alternative, Body, CHOICE, Handle, Program, Rule, SlotRef, Type};
use crate::load::stem;
use crate::source::Sources;

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// These cannot even be raw identifiers.
const IMPOSSIBLE: &[&str] = &["_", "self", "Self", "super", "crate"];

/// The variables and fields that generated code has of its own.
const VARIABLES: &[&str] = &[
    "cx", "at", "node", "left", "part", "value", "extent", "touched", "covered", "element",
    "elements", "stored", "error", "limit", "limits", "done", "read", "borrow", "output", "rest",
    "index_", "record",
];

/// The methods that every node has.
const METHODS: &[&str] =
    &["span", "parse", "parse_with", "validate", "validate_with", "clone", "extent", "own"];

pub fn ident(name: &str) -> Ident {
    match name {
        _ if IMPOSSIBLE.contains(&name) => Ident::new(&format!("{name}_"), Span::call_site()),
        _ if KEYWORDS.contains(&name) => Ident::new_raw(name, Span::call_site()),
        _ => Ident::new(name, Span::call_site()),
    }
}

pub fn snake(name: &str) -> String {
    let bytes = name.as_bytes();
    let is = |index: usize, test: fn(&u8) -> bool| bytes.get(index).is_some_and(test);
    let mut result = String::new();
    for (index, letter) in name.char_indices() {
        let before = |back: usize, test| index >= back && is(index - back, test);
        let after_word = before(1, u8::is_ascii_lowercase) || before(1, u8::is_ascii_digit);
        let ends_acronym = before(1, u8::is_ascii_uppercase)
            && before(2, u8::is_ascii_uppercase)
            && is(index + 1, u8::is_ascii_lowercase);
        if letter.is_ascii_uppercase() && (after_word || ends_acronym) {
            result.push('_');
        }
        result.push(letter.to_ascii_lowercase());
    }
    result
}

pub fn camel(name: &str) -> String {
    let words =
        name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let result: String =
        words.flat_map(|word| [word[..1].to_uppercase(), word[1..].to_owned()]).collect();
    if result.starts_with(char::is_alphabetic) { result } else { format!("N{result}") }
}

/// Hands out each name once.
pub struct Namer {
    reserved: &'static [&'static str],
    taken: HashSet<String>,
}

impl Namer {
    pub fn new(reserved: &'static [&'static str]) -> Self {
        Self { reserved, taken: HashSet::new() }
    }

    pub fn methods() -> Self {
        Self::new(METHODS)
    }

    pub fn variables() -> Self {
        Self::new(VARIABLES)
    }

    pub fn take(&mut self, wanted: &str) -> Ident {
        let blocked = self.reserved.contains(&wanted) || IMPOSSIBLE.contains(&wanted);
        let first = if blocked { format!("{wanted}_") } else { wanted.to_owned() };
        let is_camel = wanted.starts_with(char::is_uppercase) && !wanted.contains('_');
        let numbered =
            (2..).map(|number| format!("{wanted}{}{number}", if is_camel { "" } else { "_" }));
        let mut candidates = std::iter::once(first).chain(numbered);
        let free = candidates.find(|name| {
            !self.reserved.contains(&name.as_str()) && self.taken.insert(name.clone())
        });
        ident(&free.expect("there is always another number"))
    }

    /// `wanted` if it is free, else `fallback`.
    fn take_or(&mut self, wanted: &str, fallback: impl FnOnce() -> String) -> Ident {
        if self.taken.contains(wanted) { self.take(&fallback()) } else { self.take(wanted) }
    }
}

pub struct RuleNames {
    pub ty: Ident,
    pub function: Ident,
    /// Of the functions that fetch a member that all alternatives have.
    pub getters: Vec<Ident>,
    pub alternatives: Vec<AlternativeNames>,
}

pub struct AlternativeNames {
    /// The rule's own, if it has one alternative.
    pub ty: Ident,
    pub variant: Ident,
    pub function: Ident,
    /// For each slot.
    pub variables: Vec<Ident>,
}

pub struct Names {
    pub rules: Vec<RuleNames>,
    pub enums: Vec<Ident>,
    pub classes: Vec<Ident>,
    pub handles: BTreeMap<Handle, Ident>,
    /// The types of loops and of switches with mixed arms.
    pub terms: BTreeMap<SlotRef, Ident>,
    /// The functions that force lazy terms.
    pub forces: BTreeMap<SlotRef, Ident>,
    pub tables: Ident,
}

impl Names {
    /// What the grammar names itself chooses first, so that made-up names never displace it.
    pub fn new(program: &Program, sources: &Sources) -> Self {
        let mut types = Namer::new(&["Some", "None", "Ok", "Err", "BLACKBOXES"]);
        let mut order: Vec<usize> = (0..program.rules.len()).collect();
        order.sort_by_key(|&id| {
            (
                program.rules[id].span.file != 0,
                program.rules[id].parent.is_some(),
                program.rules[id].is_value,
            )
        });
        let mut rule_types = BTreeMap::new();
        for id in order {
            let Rule { name, parent, span, .. } = &program.rules[id];
            let owner = || {
                parent.map_or_else(
                    || stem(&sources.files[span.file].path),
                    |parent| program.rules[parent].name.clone(),
                )
            };
            rule_types.insert(id, types.take_or(&camel(name), || camel(&owner()) + &camel(name)));
        }
        let enums = program
            .enums
            .iter()
            .map(|one| types.take_or(&camel(&one.name), || camel(&one.name) + "Kind"))
            .collect();
        let mut handles = BTreeMap::new();
        for unit in program.rules.iter().flat_map(Rule::units) {
            if let Type::Blackbox(handle) = unit.ty {
                let name = camel(&program.blackboxes[handle.blackbox].name);
                let suffix =
                    handle.into.map_or("Blackbox".into(), |rule| camel(&program.rules[rule].name));
                handles
                    .entry(handle)
                    .or_insert_with(|| types.take_or(&name, || format!("{name}{suffix}")));
            }
        }
        let mut naming = Naming {
            program,
            types,
            functions: Namer::new(&[]),
            terms: BTreeMap::new(),
            forces: BTreeMap::new(),
        };
        let rules = rule_types.into_iter().map(|(id, ty)| naming.rule(id, ty)).collect();
        let Naming { mut types, terms, forces, .. } = naming;
        let classes = program
            .classes
            .iter()
            .map(|class| types.take(&format!("CLASS_{}", snake(&class.name).to_uppercase())))
            .collect();
        Self { rules, enums, classes, handles, terms, forces, tables: types.take("MemoTables") }
    }
}

struct Naming<'p> {
    program: &'p Program,
    types: Namer,
    functions: Namer,
    terms: BTreeMap<SlotRef, Ident>,
    forces: BTreeMap<SlotRef, Ident>,
}

impl Naming<'_> {
    fn rule(&mut self, id: usize, ty: Ident) -> RuleNames {
        let rule = &self.program.rules[id];
        let stem = snake(&ty.to_string());
        let function = self.functions.take(&format!("parse_{stem}"));
        let getters = rule
            .common
            .iter()
            .map(|one| self.functions.take(&format!("get_{stem}_{}", snake(&one.name))))
            .collect();
        let mut variants = Namer::new(&[]);
        let mut alternatives = Vec::new();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let numbered = || format!("Alt{}", index + 1);
            let variant = variants
                .take_or(&self.variant_name(alternative).unwrap_or_else(numbered), numbered);
            let ty = if rule.alternatives.len() == 1 {
                ty.clone()
            } else {
                self.types.take(&format!("{ty}{variant}"))
            };
            let function = self.functions.take(&format!("match_{}", snake(&ty.to_string())));
            let mut namer = Namer::variables();
            let variables = alternative
                .slots
                .iter()
                .map(|slot| namer.take(&snake(&slot.name.replace('.', "_"))))
                .collect();
            self.name_terms(SlotRef { rule: id, alternative: index, slot: 0 }, &ty);
            alternatives.push(AlternativeNames { ty, variant, function, variables });
        }
        RuleNames { ty, function, getters, alternatives }
    }

    fn variant_name(&self, alternative: &Alternative) -> Option<String> {
        let mut calls =
            alternative.parses().flat_map(|parse| parse.units()).filter_map(|unit| match unit.ty {
                Type::Node(rule) => Some(&self.program.rules[rule].name),
                _ => None,
            });
        let only_nonterminal = calls.next().filter(|_| calls.next().is_none());
        alternative.name.as_ref().or(only_nonterminal).map(|name| camel(name))
    }

    fn name_terms(&mut self, inside: SlotRef, owner: &Ident) {
        let alternative = self.program.alternative(inside);
        for parse in alternative.parses() {
            let site = SlotRef { slot: parse.outputs.value, ..inside };
            let slot = &alternative.slots[site.slot];
            let unnamed = alternative
                .members
                .iter()
                .any(|member| member.slot == site.slot && member.name.is_none());
            let name = if unnamed { CHOICE } else { &slot.name };
            if matches!(parse.body, Body::Loop(_)) || matches!(slot.ty, Type::Choice(_)) {
                self.terms.insert(site, self.types.take(&format!("{owner}{}", camel(name))));
            }
            if parse.lazy {
                self.forces.insert(
                    site,
                    self.functions.take(&format!(
                        "force_{}_{}",
                        snake(&owner.to_string()),
                        snake(name)
                    )),
                );
            }
        }
    }
}
