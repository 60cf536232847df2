//! Lowering one alternative: its slots, its members, and each of its terms.

use super::declarations::Resolved;
use super::expressions::OpenSearch;
use super::names::Namespace;
use super::scope::{Definition, Meaning, Scope, term_name, visible};
use super::{MOST_TERMS, Resolver, builtins, order};
use crate::diagnostic::Finding;
use crate::ir::{
    self, BinaryOp, Expr, ExprKind, INPUT, Member, Outputs, RuleId, Slot, SlotId, Term, TermKind,
    Type, VALUE,
};
use crate::source::Span;
use crate::syntax::ast::{self, Name};

pub struct Lowering<'r, 'm> {
    pub resolver: &'r mut Resolver<'m>,
    /// None for a constant.
    pub rule: Option<RuleId>,
    pub scope: Scope,
    pub slots: Vec<Slot>,
    members: Vec<Member>,
    terms: Vec<Term>,
    /// Parallel to `terms`.
    references: Vec<order::References>,
    /// Those of the term that is being lowered.
    pub current: order::References,
    /// Whether the expression that is being lowered waits until its term is forced.
    pub waiting: bool,
    /// The slot of the input that `EOI` means.
    pub input: SlotId,
    pub here: Here,
    /// Where the terms so far end.
    ends: Vec<End>,
    pub searches: Vec<OpenSearch>,
}

/// What `here` means.
#[derive(Clone, Copy, PartialEq)]
pub enum Here {
    AfterPreviousTerm,
    Start,
    Position(SlotId),
}

struct End {
    slot: SlotId,
    /// The count of a loop that is passed over if it is empty.
    unless_empty: Option<SlotId>,
}

/// The slots that a term gets before any is lowered, since references can point forward.
pub struct Reserved {
    pub outputs: Option<Outputs>,
    /// An attribute, running values, or bit fields.
    pub values: Vec<SlotId>,
}

impl<'r, 'm> Lowering<'r, 'm> {
    pub fn outside_rules(resolver: &'r mut Resolver<'m>) -> Self {
        Self {
            resolver,
            rule: None,
            scope: Scope::default(),
            slots: Vec::new(),
            members: Vec::new(),
            terms: Vec::new(),
            references: Vec::new(),
            current: order::References::default(),
            waiting: false,
            input: INPUT,
            here: Here::AfterPreviousTerm,
            ends: Vec::new(),
            searches: Vec::new(),
        }
    }

    pub fn alternative(
        resolver: &'r mut Resolver<'m>,
        rule: RuleId,
        ast: &ast::Alternative,
    ) -> ir::Alternative {
        let mut this = Self { rule: Some(rule), ..Self::outside_rules(resolver) };
        this.slot("input");
        for parameter in this.resolver.program.rules[rule].parameters.clone() {
            let slot = this.slot(&parameter.name);
            if !parameter.captured {
                let (name, meaning) = (parameter.name, Meaning::Value(slot));
                this.scope.definitions.push(Definition {
                    name,
                    meaning,
                    term: None,
                    labelled: true,
                });
            }
        }
        match ast.terms.get(MOST_TERMS) {
            Some(extra) => {
                this.error("too-large", format!("over {MOST_TERMS} terms in a row"), extra.span)
            }
            None => this.terms(&ast.terms),
        }
        if let Some(result) = &ast.result {
            this.scope.term = ast.terms.len();
            let (slot, value) = (this.slot(VALUE), this.expr(result));
            this.emit(TermKind::Define { slot, value, declared: None }, result.span, slot..);
            this.members = vec![Member {
                name: Some(VALUE.into()),
                slot,
                docs: String::new(),
                labelled: true,
            }];
        }
        let Self { resolver, slots, terms, references, members, .. } = this;
        let name = ast.name.as_ref().map(|name| name.text.clone());
        let mut lowered =
            ir::Alternative { name, span: ast.span, docs: ast.docs.clone(), slots, terms, members };
        order::arrange(&mut lowered, &references, &mut resolver.findings);
        lowered
    }

    fn terms(&mut self, terms: &[ast::Term]) {
        let mut attributes = Vec::new();
        let mut reserved = Vec::new();
        for (index, term) in terms.iter().enumerate() {
            self.scope.term = index;
            reserved.push(self.reserve(term, &mut attributes));
        }
        self.resolver.refuse_duplicates(attributes);
        for (index, (term, reserved)) in terms.iter().zip(reserved).enumerate() {
            self.scope.term = index;
            self.term(term, &reserved);
        }
    }

    pub fn error(&mut self, code: &'static str, message: impl Into<String>, span: Span) {
        self.resolver.findings.push(Finding::error(code, message).label(span, ""));
    }

    pub fn slot(&mut self, name: &str) -> SlotId {
        self.slots.push(Slot { name: name.to_owned(), ty: Type::Unknown, lazy: false, term: None });
        self.slots.len() - 1
    }

    pub fn outputs(&mut self, name: &str) -> Outputs {
        let value = self.slot(name);
        Outputs {
            value,
            start: self.slot(&format!("{name}_start")),
            end: self.slot(&format!("{name}_end")),
        }
    }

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

    fn reserve<'t>(&mut self, term: &'t ast::Term, attributes: &mut Vec<&'t Name>) -> Reserved {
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

    /// Adds a term, which sets `slots`.
    fn emit(&mut self, kind: TermKind, span: Span, slots: impl IntoIterator<Item = SlotId>) {
        let count = self.slots.len();
        for slot in slots.into_iter().take_while(|&slot| slot < count) {
            self.slots[slot].term = Some(self.terms.len());
        }
        self.terms.push(Term { span, kind });
        self.references.push(std::mem::take(&mut self.current));
    }

    fn term(&mut self, term: &ast::Term, reserved: &Reserved) {
        let fresh = self.slots.len()..;
        match (&term.kind, reserved.outputs) {
            (ast::TermKind::Attribute(attribute), _) => {
                let (slot, value) = (reserved.values[0], self.expr(&attribute.value));
                let declared = attribute.ty.as_ref().map(|path| self.resolver.named_type(path));
                self.emit(
                    TermKind::Define { slot, value, declared },
                    term.span,
                    [slot].into_iter().chain(fresh),
                );
            }
            (ast::TermKind::Check { condition, message }, _) => {
                let (condition, message) = (self.expr(condition), message.clone());
                self.emit(TermKind::Check { condition, message }, term.span, fresh);
            }
            (ast::TermKind::Parse(parse), Some(outputs)) => {
                let lowered = self.parse(parse, outputs, &reserved.values, term.span);
                self.note_end(&lowered);
                let mut slots = vec![outputs.value, outputs.start, outputs.end];
                if let ir::Body::Loop(body) = &lowered.body {
                    slots.extend(body.folds.iter().map(|fold| fold.slot));
                }
                self.emit(
                    TermKind::Parse(Box::new(lowered)),
                    term.span,
                    slots.into_iter().chain(fresh),
                );
                self.bit_fields(parse, outputs.value, &reserved.values);
            }
            (ast::TermKind::Parse(_), None) => unreachable!("a parse has outputs"),
        }
    }

    fn note_end(&mut self, parse: &ir::Parse) {
        let unless_empty = match &parse.body {
            ir::Body::Loop(body) if parse.frame.is_none() && !body.follows() => Some(body.count),
            _ => None,
        };
        if !parse.is_elsewhere() {
            self.ends.push(End { slot: parse.outputs.end, unless_empty });
        }
    }

    /// Where an implicit interval starts.
    pub fn here(&mut self, span: Span) -> Expr {
        match self.here {
            Here::Start => return Expr::int(0, span),
            Here::Position(slot) => return Expr::slot(slot, span),
            Here::AfterPreviousTerm => {}
        }
        let certain = self.ends.iter().rposition(|end| end.unless_empty.is_none()).unwrap_or(0);
        let mut here = Expr::int(0, span);
        for index in certain..self.ends.len() {
            let End { slot, unless_empty } = self.ends[index];
            let end = self.read(slot, span);
            here = match unless_empty {
                Some(count) => {
                    let count = Box::new(Expr::slot(count, span));
                    Expr::new(ExprKind::If(count, Box::new(end), Box::new(here)), span)
                }
                None => end,
            };
        }
        here
    }

    /// A reference to another term's slot.
    pub fn read(&mut self, slot: SlotId, span: Span) -> Expr {
        let references =
            if self.waiting { &mut self.current.waiting } else { &mut self.current.at_once };
        references.push((slot, span));
        Expr::slot(slot, span)
    }

    fn bit_fields(&mut self, parse: &ast::Parse, whole: SlotId, slots: &[SlotId]) {
        let Some(unit) = parse.body.units().into_iter().find(|unit| !unit.bits.is_empty()) else {
            return;
        };
        let width = match self.terms.last().and_then(Term::parse) {
            Some(ir::Parse {
                lazy: false,
                body: ir::Body::Unit(ir::Unit { target: ir::Target::Int { repr, .. }, .. }),
                ..
            }) if !unit.optional => 8 * repr.bytes() as u128,
            _ => {
                return self.error(
                    "type",
                    "`bits` follows only a plain integer of a fixed width",
                    unit.span,
                );
            }
        };
        let mut below: u128 = unit.bits.iter().map(|field| u128::from(field.width)).sum();
        if below != width {
            let message = format!("the fields have {below} bits, and the integer has {width}");
            return self.error("type", message, unit.span);
        }
        let mut slots = slots.iter().copied();
        for field in &unit.bits {
            below -= u128::from(field.width);
            let Some(slot) = visible(Some(&field.name)).and_then(|_| slots.next()) else {
                continue;
            };
            let span = field.name.span;
            let shifted = Expr::binary(
                BinaryOp::ShiftRight,
                self.read(whole, span),
                Expr::int(below as i128, span),
                span,
            );
            let value = Expr::binary(
                BinaryOp::BitAnd,
                shifted,
                Expr::int((1 << field.width) - 1, span),
                span,
            );
            let declared = field.cast.as_ref().map(|path| self.resolver.named_type(path));
            let declared = declared.or((field.width == 1).then_some(Type::BOOL));
            self.emit(TermKind::Define { slot, value, declared }, span, [slot]);
        }
    }
}

/// Whether a term lies wholly in other slices.
pub fn is_elsewhere(parse: &ast::Parse) -> bool {
    match &parse.group {
        Some(group) => group.is_elsewhere(),
        None => parse.body.units().iter().all(|unit| unit.placement.is_elsewhere()),
    }
}
