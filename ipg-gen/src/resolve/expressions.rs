//! Lowering expressions.

use super::alternative::Lowering;
use super::builtins::{Callable, FUNCTIONS, VALUES};
use super::declarations::{Resolved, faced};
use super::names::Namespace;
use super::scope::Meaning;
use crate::diagnostic::Finding;
use crate::ir::{Expr, ExprKind, Face, Function, Outputs, Part, Search, SlotId, parameter_slot};
use crate::source::Span;
use crate::syntax::ast::{self, Name, Path};

/// An `exists` that is being lowered.
pub struct OpenSearch {
    array: Vec<String>,
    index: SlotId,
    current: Outputs,
}

fn part_named(name: &str) -> Part {
    match name {
        "start" => Part::Start,
        "end" => Part::End,
        _ => Part::Value,
    }
}

fn dotted(expr: &ast::Expr) -> Option<Vec<String>> {
    Some(expr.dotted()?.into_iter().map(|name| name.text.clone()).collect())
}

impl Lowering<'_, '_> {
    pub fn expr(&mut self, expr: &ast::Expr) -> Expr {
        self.try_expr(expr, false).unwrap_or(Expr::new(ExprKind::Error, expr.span))
    }

    /// An expression that a `.` or an index follows.
    fn base(&mut self, expr: &ast::Expr) -> Expr {
        self.try_expr(expr, true).unwrap_or(Expr::new(ExprKind::Error, expr.span))
    }

    fn try_expr(&mut self, expr: &ast::Expr, wants_term: bool) -> Option<Expr> {
        let span = expr.span;
        if let Some(rule) = self.rule
            && expr.dotted().is_some_and(|names| self.is_outer(&names[0].text).is_some())
        {
            // A parameter that is new has no slot yet: the rule is lowered once more.
            let slot = parameter_slot(self.resolver.capture(rule, expr)?);
            return Some(Expr::slot(slot, span));
        }
        let kind = match &expr.kind {
            ast::ExprKind::Int(value) => ExprKind::Int((*value).into()),
            ast::ExprKind::Text(bytes) => ExprKind::Bytes(bytes.clone()),
            ast::ExprKind::Name(path) => return self.name(path, wants_term),
            ast::ExprKind::Field(base, name) => return self.field(base, name, span),
            ast::ExprKind::Apply(base, arguments) => {
                return self.apply(base, arguments, Part::Value, span);
            }
            ast::ExprKind::Slice(parts) => {
                ExprKind::Call(Function::Slice, parts.iter().map(|part| self.expr(part)).collect())
            }
            ast::ExprKind::Unary(op, operand) => {
                let operand = self.expr(operand);
                let folded = operand.constant().and_then(|value| op.apply(value));
                folded.map_or_else(|| ExprKind::Unary(*op, Box::new(operand)), ExprKind::Int)
            }
            ast::ExprKind::Binary(op, parts) => {
                return Some(Expr::binary(*op, self.expr(&parts[0]), self.expr(&parts[1]), span));
            }
            ast::ExprKind::If(parts) => {
                let [condition, then, otherwise] =
                    parts.each_ref().map(|part| Box::new(self.expr(part)));
                ExprKind::If(condition, then, otherwise)
            }
            ast::ExprKind::Exists(variable, parts) => {
                ExprKind::Exists(Box::new(self.search(variable, parts)))
            }
        };
        Some(Expr::new(kind, span))
    }

    /// If a local rule takes `name` from around its use: whether it can be an array there.
    fn is_outer(&self, name: &str) -> Option<bool> {
        let rule = self.rule.filter(|&rule| self.resolver.program.rules[rule].parent.is_some())?;
        let is_own = self.scope.inner(name).or_else(|| self.scope.find(name, false)).is_some();
        self.resolver.sources[rule].family_names.get(name).copied().filter(|_| !is_own)
    }

    fn meaning(&self, name: &str, wants_term: bool) -> Option<Meaning> {
        self.scope.inner(name).or_else(|| self.scope.find(name, wants_term))
    }

    /// A slot that `name` leads to. A loop's own variables make it wait for no term.
    fn named_slot(&mut self, name: &str, slot: SlotId, span: Span) -> Expr {
        if self.scope.inner(name).is_some() {
            Expr::slot(slot, span)
        } else {
            self.read(slot, span)
        }
    }

    fn name(&mut self, path: &Path, wants_term: bool) -> Option<Expr> {
        let (name, span) = (path.plain().unwrap_or_default(), path.span());
        if let Some(meaning) = self.meaning(name, wants_term) {
            return Some(self.named_slot(name, meaning.value(), span));
        }
        match (self.resolver.lookup(path, Namespace::Terms), name) {
            (Some(Resolved::Constant(literal)), _) => Some(Expr { span, ..literal }),
            (Some(Resolved::Broken), _) => None,
            (_, "little") => Some(faced(0, Face::Order, span)),
            (_, "big") => Some(faced(1, Face::Order, span)),
            (_, "EOI") if self.rule.is_some() => Some(Expr::eoi(self.input, span)),
            (_, "input") if self.rule.is_some() => Some(Expr::slot(self.input, span)),
            (_, "here") if self.rule.is_some() => Some(self.here(span)),
            // The order of terms reports this as a circle.
            _ if let Some(own) = self.scope.own(name) => Some(self.read(own.value(), span)),
            (declared, _) => self.undefined(path, matches!(declared, Some(Resolved::Rule(_)))),
        }
    }

    fn undefined(&mut self, path: &Path, is_rule: bool) -> Option<Expr> {
        let Name { text, span } = &path.name;
        let finding =
            Finding::error("undefined-attribute", format!("`{text}` is not defined here"));
        let finding = finding.label(path.span(), "");
        if is_rule {
            let note =
                format!("`{text}` is a rule, but no term of this alternative goes by that name");
            return self
                .resolver
                .report(finding.note(note).help("a labelled term goes by its label"));
        }
        let mut known: Vec<&str> = self.scope.names().chain(VALUES.iter().copied()).collect();
        known.extend(FUNCTIONS.iter().map(|(name, ..)| name));
        known.extend(self.resolver.visible(span.file, Namespace::Terms));
        known.extend(self.resolver.visible(span.file, Namespace::Types));
        if let Some(rule) = self.rule {
            known.extend(self.resolver.sources[rule].family_names.keys());
        }
        let finding = finding.suggest(text, known);
        self.resolver.report(finding)
    }

    fn field(&mut self, base: &ast::Expr, name: &Name, span: Span) -> Option<Expr> {
        let part = part_named(&name.text);
        match &base.kind {
            ast::ExprKind::Apply(array, index) if part != Part::Value => {
                return self.apply(array, index, part, span);
            }
            ast::ExprKind::Name(path) => {
                let term = path.plain().unwrap_or_default();
                match self.meaning(term, true) {
                    Some(Meaning::Term { outputs, has_extent, .. }) if part != Part::Value => {
                        if !has_extent {
                            let message =
                                format!("a lazy term in another slice has no `{}`", name.text);
                            self.error("lazy", message, span);
                        }
                        return Some(self.named_slot(term, outputs.part(part), span));
                    }
                    None if let Some(found) = self.resolver.lookup(path, Namespace::Types) => {
                        return self.enum_value(&found, name, span);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Some(Expr::new(ExprKind::Field(Box::new(self.base(base)), name.text.clone()), span))
    }

    fn enum_value(&mut self, found: &Resolved, name: &Name, span: Span) -> Option<Expr> {
        let &Resolved::Enum(id) = found else { return None };
        let declared = &self.resolver.program.enums[id];
        if let Some(value) = declared.values.iter().find(|value| value.name == name.text) {
            return Some(faced(value.value, Face::Enum(id), span));
        }
        let finding = Finding::error(
            "undefined-attribute",
            format!("`{}` has no value `{}`", declared.name, name.text),
        )
        .label(name.span, "")
        .suggest(&name.text, declared.values.iter().map(|value| value.name.as_str()));
        self.resolver.report(finding)
    }

    /// `base(arguments)`: a function's result, or a part of an element.
    fn apply(
        &mut self,
        base: &ast::Expr,
        arguments: &[ast::Expr],
        part: Part,
        span: Span,
    ) -> Option<Expr> {
        if let ast::ExprKind::Name(path) = &base.kind
            && let Some((name, arity, callable)) =
                FUNCTIONS.iter().find(|(name, ..)| path.plain() == Some(name))
            && !matches!(self.meaning(name, true), Some(Meaning::Term { is_array: true, .. }))
            && self.is_outer(name) != Some(true)
            && part == Part::Value
        {
            let mut arguments = self.arguments(path, arguments, *arity)?;
            return Some(match *callable {
                Callable::Function(function) => {
                    Expr::new(ExprKind::Call(function, arguments), span)
                }
                Callable::Operator(op) => {
                    Expr::binary(op, arguments.remove(0), arguments.remove(0), span)
                }
            });
        }
        let array = Box::new(self.base(base));
        let [index] = arguments else {
            let finding = Finding::error("arguments", "an element takes one index").label(span, "");
            return (!matches!(array.kind, ExprKind::Error))
                .then(|| self.resolver.report(finding))?;
        };
        let variable =
            index.plain_name().and_then(|name| self.scope.inner(name)).map(Meaning::value);
        let mut searches = self.searches.iter();
        if let Some(search) = searches.find(|search| {
            Some(search.index) == variable && Some(&search.array) == dotted(base).as_ref()
        }) {
            return Some(Expr::slot(search.current.part(part), span));
        }
        Some(Expr::new(ExprKind::Element { array, index: Box::new(self.expr(index)), part }, span))
    }

    fn search(
        &mut self,
        variable: &Name,
        [array, condition, found, otherwise]: &[ast::Expr; 4],
    ) -> Search {
        let (index, current) = (self.slot(&variable.text), self.outputs("candidate"));
        let lowered = self.base(array);
        self.scope.inner.push((variable.text.clone(), Meaning::Value(index)));
        self.searches.push(OpenSearch { array: dotted(array).unwrap_or_default(), index, current });
        let (condition, found) = (self.expr(condition), self.expr(found));
        self.searches.pop();
        self.scope.inner.pop();
        Search { array: lowered, index, current, condition, found, otherwise: self.expr(otherwise) }
    }
}
