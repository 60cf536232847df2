//! Lowering one alternative: each of its terms, in order.

use super::expressions::OpenSearch;
use super::reserve::Reserved;
use super::scope::{Definition, Meaning, Scope};
use super::{MOST_TERMS, Resolver, order};
use crate::diagnostic::Finding;
use crate::ir::{
    self, Expr, ExprKind, INPUT, Member, Outputs, RuleId, Slot, SlotId, Term, TermKind, Type, VALUE,
};
use crate::source::Span;
use crate::syntax::ast;

pub struct Lowering<'r, 'm> {
    pub resolver: &'r mut Resolver<'m>,
    /// None for a constant.
    pub rule: Option<RuleId>,
    pub scope: Scope,
    pub slots: Vec<Slot>,
    pub members: Vec<Member>,
    pub terms: Vec<Term>,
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

    /// Adds a term, which sets `slots`.
    pub fn emit(&mut self, kind: TermKind, span: Span, slots: impl IntoIterator<Item = SlotId>) {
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
}

/// Whether a term lies wholly in other slices.
pub fn is_elsewhere(parse: &ast::Parse) -> bool {
    match &parse.group {
        Some(group) => group.is_elsewhere(),
        None => parse.body.units().iter().all(|unit| unit.placement.is_elsewhere()),
    }
}
