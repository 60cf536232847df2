//! Lowering the terms that read input: their intervals, targets and switches.

use super::alternative::{Here, Lowering, is_elsewhere};
use super::builtins::{self, Builtin};
use super::declarations::Resolved;
use super::names::Namespace;
use super::scope::{is_nothing, target_name, term_name, visible};
use crate::diagnostic::Finding;
use crate::ir::{
    Arm, BinaryOp, Body, Call, Expr, ExprKind, Face, IntType, Needle, Outputs, Parse, Place,
    RuleId, SlotId, Switch, Target, Type, Unit,
};
use crate::source::Span;
use crate::syntax::ast::{self, Interval, Path, Placement};

impl Lowering<'_, '_> {
    pub fn parse(
        &mut self,
        ast: &ast::Parse,
        outputs: Outputs,
        folds: &[SlotId],
        span: Span,
    ) -> Parse {
        let lazy = self.is_lazy(ast);
        let outer = (self.input, self.here);
        let claims = lazy && !is_elsewhere(ast);
        self.waiting = lazy && !claims;
        let the_rest = Placement { span, interval: Interval::Implicit, within: None, peek: false };
        let placement = match (&ast.group, &ast.body) {
            (Some(group), _) => Some(group),
            (None, ast::Body::Unit(unit)) if claims => Some(&unit.placement),
            (None, _) => claims.then_some(&the_rest),
        };
        let frame = placement.map(|placement| {
            let place = Place { owns: true, ..self.place(placement, None) };
            (place, self.slot(&format!("{}_input", self.slots[outputs.value].name)))
        });
        self.waiting = lazy;
        if let (Some(_), Some((_, input))) = (&ast.group, &frame) {
            (self.input, self.here) = (*input, Here::Start);
        }
        let body = match (&ast.body, &frame) {
            (ast::Body::Unit(unit), Some((_, input))) => {
                let (left, right) = (Expr::int(0, span), Expr::eoi(*input, span));
                let owns = unit.search.is_none();
                let place =
                    Place { base: *input, within: None, left, right, owns, follows: true, span };
                Body::Unit(self.unit(unit, place, false, false))
            }
            (ast::Body::Unit(unit), None) => {
                let place = self.place(&unit.placement, None);
                let rests = unit.optional && !unit.placement.is_elsewhere();
                Body::Unit(self.unit(unit, place, ast.lazy && !lazy, rests))
            }
            (ast::Body::Switch(arms), _) => Body::Switch(self.switch(ast, arms)),
            (ast::Body::Loop(body), _) => Body::Loop(Box::new(self.array(body, folds, span))),
        };
        (self.input, self.here) = outer;
        self.waiting = false;
        Parse { outputs, lazy, frame, body }
    }

    /// `slice` is the value of `in`, if the caller has lowered that already. The position then stays
    /// what the caller made it.
    pub fn place(&mut self, placement: &Placement, slice: Option<Expr>) -> Place {
        let span = placement.span;
        let outer = (self.input, self.here);
        let within = match (slice, &placement.within) {
            (Some(slice), _) => Some(slice),
            (None, Some(slice)) => {
                let slice = self.expr(slice);
                self.here = Here::Start;
                Some(slice)
            }
            (None, None) => placement.peek.then(|| Expr::slot(self.input, span)),
        };
        if within.is_some() {
            self.input = self.slot("slice");
        }
        let base = self.input;
        let (left, right) = match &placement.interval {
            Interval::Implicit => (self.here(span), Expr::eoi(base, span)),
            Interval::Length(length) => {
                let left = self.here(span);
                (left.clone(), Expr::binary(BinaryOp::Add, left, self.expr(length), length.span))
            }
            Interval::Ends(left, right) => (self.expr(left), self.expr(right)),
        };
        (self.input, self.here) = outer;
        let owns = matches!(placement.interval, Interval::Length(_));
        let follows = !matches!(placement.interval, Interval::Ends(..));
        Place { base, within, left, right, owns, follows, span }
    }

    /// `rests` says whether the next term starts where this one would have, if it is passed over.
    pub fn unit(&mut self, ast: &ast::Unit, mut place: Place, deferred: bool, rests: bool) -> Unit {
        let rest = if rests { self.here(ast.span) } else { Expr::int(0, ast.span) };
        let search = ast.search.as_ref().and_then(|(needle, backward)| {
            Some(Needle { text: self.delimiter(needle)?, backward: *backward })
        });
        let broken = || Target::Value(Expr::new(ExprKind::Error, ast.span));
        let target = self.target(ast, deferred).unwrap_or_else(broken);
        place.owns |= deferred && search.is_none();
        if ast.into.is_some()
            && !matches!(target, Target::Blackbox { deferred: true, .. } | Target::Value(_))
        {
            self.error("type", "`into` follows only a lazy blackbox", ast.span);
        }
        let cast = ast.cast.as_ref().and_then(|path| match self.resolver.named_type(path) {
            Type::Int(IntType { face: Face::Enum(id), .. }) => Some(id),
            Type::Error => None,
            _ => self.resolver.report(
                Finding::error("type", "`as` takes an enum or flags").label(path.span(), ""),
            ),
        });
        Unit {
            span: ast.span,
            place,
            optional: ast.optional,
            rest,
            search,
            target,
            cast,
            ty: Type::Unknown,
        }
    }

    fn text(&mut self, text: &ast::Expr) -> Option<Vec<u8>> {
        match self.resolver.constant(text)?.kind {
            ExprKind::Bytes(bytes) => Some(bytes),
            _ => self
                .resolver
                .report(Finding::error("type", "expected a string").label(text.span, "")),
        }
    }

    fn delimiter(&mut self, text: &ast::Expr) -> Option<Vec<u8>> {
        let finding =
            Finding::error("type", "an empty string cannot be searched for").label(text.span, "");
        Some(self.text(text)?)
            .filter(|bytes| !bytes.is_empty())
            .or_else(|| self.resolver.report(finding))
    }

    fn target(&mut self, unit: &ast::Unit, deferred: bool) -> Option<Target> {
        let (path, arguments) = match &unit.target {
            ast::Target::Text(text) => return self.text(text).map(Target::Terminal),
            ast::Target::Value(value) => return Some(Target::Value(self.expr(value))),
            ast::Target::Upto(text) => {
                return Some(Target::Upto {
                    delimiter: self.delimiter(text)?,
                    touches_delimiter: false,
                });
            }
            ast::Target::Run { class, at_least_one } => {
                return Some(Target::Run {
                    class: self.resolver.class(class)?,
                    at_least_one: *at_least_one,
                });
            }
            ast::Target::Named(path, arguments) => (path, arguments),
        };
        match self.declared_term(path) {
            Some(Resolved::Rule(rule)) => self.call(rule, path, arguments).map(Target::Rule),
            Some(Resolved::Blackbox(blackbox)) => {
                let arity = self.resolver.program.blackboxes[blackbox].parameters.len();
                let arguments = self.arguments(path, arguments, arity)?;
                let into = match &unit.into {
                    Some((path, arguments)) => Some(self.output_rule(path, arguments)?),
                    None => None,
                };
                Some(Target::Blackbox { blackbox, arguments, deferred, into })
            }
            Some(Resolved::Class(class)) => {
                self.arguments(path, arguments, 0).map(|_| Target::Class(class))
            }
            Some(Resolved::Constant(Expr { kind: ExprKind::Bytes(text), .. })) => {
                self.arguments(path, arguments, 0).map(|_| Target::Terminal(text))
            }
            Some(Resolved::Constant(_)) => {
                let finding =
                    Finding::error("type", "an integer constant is no term").label(path.span(), "");
                self.resolver.report(finding.help("read an integer, and compare it in a `check`"))
            }
            Some(_) => None,
            None => {
                let builtin =
                    path.plain().and_then(Builtin::named).or_else(|| self.undefined_rule(path))?;
                let arguments = self.arguments(path, arguments, builtin.arity)?;
                builtin.with(arguments)
            }
        }
    }

    fn undefined_rule<T>(&mut self, path: &Path) -> Option<T> {
        let name = &path.name.text;
        let mut known = self.resolver.visible(path.name.span.file, Namespace::Terms);
        known.extend(builtins::TERMS);
        if let Some(rule) = self.rule {
            known.extend(
                self.resolver.locals_around(rule).map(|(_, local)| local.name.text.as_str()),
            );
        }
        let finding = Finding::error("undefined-rule", format!("there is no rule `{name}`"));
        self.resolver.report(finding.label(path.span(), "not defined").suggest(name, known))
    }

    pub fn arguments(
        &mut self,
        path: &Path,
        arguments: &[ast::Expr],
        arity: usize,
    ) -> Option<Vec<Expr>> {
        let lowered: Vec<Expr> = arguments.iter().map(|argument| self.expr(argument)).collect();
        if lowered.len() == arity {
            return Some(lowered);
        }
        let (name, plural) = (&path.name.text, if arity == 1 { "" } else { "s" });
        let message = format!("`{name}` takes {arity} argument{plural}, not {}", lowered.len());
        let mut finding = Finding::error("arguments", message).label(path.span(), "");
        if Builtin::named(&format!("{name}le")).is_some() {
            finding = finding
                .help(format!("give the byte order: `{name}le`, `{name}be` or `{name}(order)`"));
        }
        self.resolver.report(finding)
    }

    fn call(&mut self, rule: RuleId, path: &Path, arguments: &[ast::Expr]) -> Option<Call> {
        let mut arguments =
            self.arguments(path, arguments, self.resolver.sources[rule].ast.parameters.len())?;
        for outer in self.resolver.sources[rule].captures.clone() {
            let reported = self.resolver.findings.len();
            arguments.push(self.expr(&outer));
            for finding in &mut self.resolver.findings[reported..] {
                finding
                    .labels
                    .push((path.span(), "the local rule looks for it around this use".into()));
            }
        }
        Some(Call { rule, arguments })
    }

    fn output_rule(&mut self, path: &Path, arguments: &[ast::Expr]) -> Option<Call> {
        match self.declared_term(path) {
            Some(Resolved::Rule(rule)) if self.gives_own_node(rule) => {
                self.call(rule, path, arguments)
            }
            None => self.undefined_rule(path),
            Some(_) => {
                let message = "`into` takes a rule that is neither local nor a value rule";
                self.resolver.report(Finding::error("type", message).label(path.span(), ""))
            }
        }
    }

    fn gives_own_node(&self, rule: RuleId) -> bool {
        let rule = &self.resolver.program.rules[rule];
        rule.parent.is_none() && !rule.is_value
    }

    fn switch(&mut self, parse: &ast::Parse, arms: &[ast::Arm]) -> Switch {
        let moves = !arms.iter().all(|arm| arm.unit.placement.is_elsewhere());
        let lowered: Vec<Arm> = arms.iter().map(|arm| self.arm(arm, moves)).collect();
        let mut giving = lowered.iter().filter(|arm| !arm.is_nothing);
        let first = giving.next().map(|arm| &arm.name);
        let names_differ = giving.any(|arm| Some(&arm.name) != first);
        let has_labels = arms.iter().any(|arm| visible(arm.label.as_ref()).is_some());
        Switch {
            named_arms: term_name(parse).is_none() || (has_labels && names_differ),
            arms: lowered,
            variants: Vec::new(),
        }
    }

    fn arm(&mut self, arm: &ast::Arm, switch_moves: bool) -> Arm {
        let ast::Arm { condition, label, lazy, unit } = arm;
        let condition = condition.as_ref().map(|condition| self.expr(condition));
        if *lazy && !matches!(self.declared_target(unit), Some(Resolved::Blackbox(_))) {
            let finding =
                Finding::error("type", "only a blackbox can be a lazy arm").label(unit.span, "");
            self.resolver
                .findings
                .push(finding.help("make the whole switch lazy: `name:lazy switch (…)`"));
        }
        let name =
            visible(label.as_ref()).or_else(|| target_name(unit)).map(|name| name.text.as_str());
        let name = name.unwrap_or(match unit.target {
            _ if is_nothing(arm) => "nothing",
            ast::Target::Value(_) => "value",
            _ => "text",
        });
        let place = self.place(&unit.placement, None);
        let rests = switch_moves && (unit.optional || unit.placement.is_elsewhere());
        Arm {
            condition,
            unit: self.unit(unit, place, *lazy, rests),
            name: name.to_owned(),
            shown: self.is_shown(label.as_ref(), unit),
            is_nothing: is_nothing(arm),
            variant: 0,
        }
    }
}
