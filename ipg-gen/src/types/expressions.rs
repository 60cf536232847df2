//! The types of expressions.

use std::mem::discriminant;

use super::lattice::{self, describe};
use super::terms::Typing;
use super::{POSITION, ranges};
use crate::diagnostic::Finding;
use crate::ir::{
    BinaryOp, Expr, ExprKind, Function, Part, Range, Repr, RuleId, Search, Type, UnaryOp, VALUE,
};
use crate::source::Span;

fn is_settled(ty: &Type) -> bool {
    !matches!(ty, Type::Unknown | Type::Error)
}

impl Typing<'_, '_> {
    pub fn error(&mut self, message: impl Into<String>, expr: &Expr) -> Type {
        self.checker.findings.push(Finding::error("type", message).label(expr.span, ""));
        Type::Error
    }

    fn mismatch(&mut self, expected: &str, expr: &Expr) -> Type {
        if !is_settled(&expr.ty) {
            return expr.ty.clone();
        }
        let found = describe(&expr.ty, self.checker.program);
        let mut finding = Finding::error("type", format!("expected {expected}, found {found}"))
            .label(expr.span, "");
        match &expr.ty {
            Type::Node(_) => finding = finding.help("name one of its attributes, as in `A.x`"),
            Type::Array(array) if array.lazy => {
                finding = finding.note("a local rule cannot see a lazy array")
            }
            Type::Array(_) => finding = finding.help("pick an element, as in `A(i).x`"),
            _ => {}
        }
        self.checker.findings.push(finding);
        Type::Error
    }

    /// Reports an expression that has been typed, unless it is of the same kind as `expected`.
    pub fn expect_kind(&mut self, expr: &Expr, expected: &Type) {
        if is_settled(expected) && discriminant(&expr.ty) != discriminant(expected) {
            self.mismatch(&describe(expected, self.checker.program), expr);
        }
    }

    pub fn require_int(&mut self, expr: &mut Expr) {
        self.expr(expr);
        self.expect_kind(expr, &POSITION);
    }

    pub fn require_bytes(&mut self, expr: &mut Expr) {
        self.expr(expr);
        self.expect_kind(expr, &Type::Bytes);
    }

    pub fn int(&mut self, expr: &mut Expr) -> Option<Range> {
        self.require_int(expr);
        expr.ty.range()
    }

    /// What attributes and parameters can hold.
    pub fn scalar(&mut self, expr: &mut Expr) -> Type {
        if !matches!(self.expr(expr), Type::Int(_) | Type::Bytes) {
            expr.ty = self.mismatch("an integer or a slice", expr);
        }
        expr.ty.clone()
    }

    fn expr(&mut self, expr: &mut Expr) -> Type {
        expr.ty = self.raw(expr).present().clone();
        expr.ty.clone()
    }

    pub fn may_be_absent(&mut self, expr: &Expr) -> bool {
        matches!(self.raw(&mut expr.clone()), Type::Optional(_))
    }

    /// The type before an optional value is taken to be present.
    pub fn raw(&mut self, expr: &mut Expr) -> Type {
        let span = expr.span;
        expr.ty = match &mut expr.kind {
            ExprKind::Error => Type::Error,
            ExprKind::Int(_) if is_settled(&expr.ty) => expr.ty.clone(),
            ExprKind::Int(value) => Type::plain(Range::new(*value, *value)),
            ExprKind::Bytes(_) => Type::Bytes,
            ExprKind::Slot(slot) => {
                if self.slots[*slot].lazy {
                    self.forces(&self.slots[*slot].name.clone(), span);
                }
                self.slots[*slot].ty.clone()
            }
            ExprKind::Field(base, name) => match self.expr(base) {
                // A built-in's `.val` is the built-in.
                Type::Int(_) | Type::Bytes if name == VALUE => {
                    *expr = Expr { span, ..(**base).clone() };
                    expr.ty.clone()
                }
                _ => self.field(base, name, span),
            },
            ExprKind::Element { array, index, part } => {
                self.require_int(index);
                match (self.expr(array), *part) {
                    (Type::Array(array), Part::Value) => *array.element,
                    (Type::Array(_), _) => POSITION,
                    (Type::Bytes, Part::Value) => Type::plain(Repr::U8.range()),
                    _ => self.mismatch("an array", array),
                }
            }
            ExprKind::Unary(UnaryOp::Not, operand) => {
                self.require_int(operand);
                Type::BOOL
            }
            ExprKind::Unary(UnaryOp::Negate, operand) => {
                self.require_int(operand);
                arithmetic(BinaryOp::Subtract, &Type::plain(Range::new(0, 0)), &operand.ty)
            }
            ExprKind::Binary(op, a, b) => self.binary(*op, a, b),
            ExprKind::If(condition, a, b) => {
                self.require_int(condition);
                self.either(a, b)
            }
            ExprKind::Exists(search) => self.search(search),
            ExprKind::Call(function, arguments) => self.function(*function, arguments),
        };
        expr.ty.clone()
    }

    fn forces(&mut self, name: &str, span: Span) {
        if !self.waiting {
            let finding = Finding::error("lazy", format!("`{name}` is lazy, and this is evaluated at once"))
                .label(span, "")
                .note("only the arguments, bounds and conditions of a lazy term wait, and its interval if it has `in`")
                .help("drop `lazy` there, or write this term as `lazy A[l, r] in input`");
            self.checker.findings.push(finding);
        }
    }

    fn binary(&mut self, op: BinaryOp, a: &mut Expr, b: &mut Expr) -> Type {
        if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) {
            self.either(a, b);
            return Type::BOOL;
        }
        self.require_int(a);
        self.require_int(b);
        if op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or) {
            return Type::BOOL;
        }
        arithmetic(op, &a.ty, &b.ty)
    }

    /// Two values of one kind.
    fn either(&mut self, a: &mut Expr, b: &mut Expr) -> Type {
        let (first, second) = (self.scalar(a), self.scalar(b));
        self.expect_kind(b, &first);
        lattice::join(&first, &second).unwrap_or(Type::Error)
    }

    fn search(&mut self, search: &mut Search) -> Type {
        self.slots[search.current.value].ty = match self.expr(&mut search.array) {
            Type::Array(array) => *array.element,
            _ => self.mismatch("an array", &search.array),
        };
        self.slots[search.index].ty = Type::plain(self.checker.indexes_of(&search.array.ty));
        self.place_outputs(search.current);
        self.require_int(&mut search.condition);
        self.either(&mut search.found, &mut search.otherwise)
    }

    fn function(&mut self, function: Function, arguments: &mut [Expr]) -> Type {
        let [first, rest @ ..] = arguments else { return Type::Error };
        match function {
            Function::Has if matches!(self.raw(first), Type::Optional(_)) => {}
            Function::Has => first.ty = self.mismatch("an optional term", first),
            Function::Len if matches!(self.expr(first), Type::Array(_)) => {}
            Function::Len => self.expect_kind(first, &Type::Bytes),
            _ => self.require_bytes(first),
        }
        for argument in rest {
            match function {
                Function::StartsWith | Function::EndsWith => self.require_bytes(argument),
                _ => self.require_int(argument),
            }
        }
        match function {
            Function::Len => POSITION,
            Function::Offset | Function::Number => Type::plain(Repr::U64.range()),
            Function::Has | Function::StartsWith | Function::EndsWith => Type::BOOL,
            Function::Slice => Type::Bytes,
        }
    }

    fn field(&mut self, base: &Expr, name: &str, span: Span) -> Type {
        match &base.ty {
            Type::Node(rule) => self.member(*rule, name, span),
            Type::Choice(site) => {
                let mut all = Vec::new();
                for variant in self.checker.variants.get(site).cloned().unwrap_or_default() {
                    all.push(match variant.ty {
                        Some(Type::Node(rule)) => self.member(rule, name, span),
                        Some(unsettled @ (Type::Unknown | Type::Error)) => unsettled,
                        _ => self.undefined(
                            format!("the arm `{}` has no attribute `{name}`", variant.name),
                            span,
                            name,
                            &[],
                        ),
                    });
                }
                let joined =
                    all.iter().try_fold(Type::Unknown, |joined, ty| lattice::join(&joined, ty));
                let joined = joined.filter(|_| lattice::elements_agree(&all));
                joined.unwrap_or_else(|| {
                    self.error(format!("the arms give `{name}` different types"), base)
                })
            }
            Type::Blackbox(handle) => {
                let blackbox = &self.checker.program.blackboxes[handle.blackbox];
                let attributes = if handle.deferred { &[][..] } else { &blackbox.attributes };
                if let Some(attribute) = attributes.iter().find(|attribute| attribute.name == name)
                {
                    return attribute.ty.clone();
                }
                let known: Vec<String> =
                    attributes.iter().map(|attribute| attribute.name.clone()).collect();
                let what = if handle.deferred {
                    "a lazy blackbox".into()
                } else {
                    format!("`{}`", blackbox.name)
                };
                self.undefined(format!("{what} has no attribute `{name}`"), span, name, &known)
            }
            Type::Array(_) => self.mismatch("a node", base),
            Type::Unknown | Type::Error => base.ty.clone(),
            other => {
                let message =
                    format!("{} has no attribute `{name}`", describe(other, self.checker.program));
                self.undefined(message, span, name, &[VALUE, "start", "end"].map(String::from))
            }
        }
    }

    fn undefined(&mut self, message: String, span: Span, name: &str, known: &[String]) -> Type {
        let finding = Finding::error("undefined-attribute", message).label(span, "");
        self.checker.findings.push(finding.suggest(name, known.iter().map(String::as_str)));
        Type::Error
    }

    fn member(&mut self, rule: RuleId, name: &str, span: Span) -> Type {
        let rule_name = self.checker.program.rules[rule].name.clone();
        if let Some(common) = self.checker.program.rules[rule].common(name).cloned() {
            if common.lazy {
                self.forces(name, span);
            }
            if self.checker.conflicts.contains(&(rule, name.to_owned())) {
                let message =
                    format!("the alternatives of `{rule_name}` give `{name}` different types");
                self.checker.findings.push(Finding::error("type", message).label(span, ""));
            }
            return common.ty;
        }
        let outline = &self.checker.outlines[rule];
        let lacking: Vec<Span> = outline
            .iter()
            .filter(|(_, names)| !names.iter().any(|known| known == name))
            .map(|one| one.0)
            .collect();
        if lacking.len() == outline.len() {
            let mut known: Vec<String> =
                outline.iter().flat_map(|(_, names)| names.clone()).collect();
            known.extend(["start", "end"].map(String::from));
            return self.undefined(
                format!("`{rule_name}` has no attribute `{name}`"),
                span,
                name,
                &known,
            );
        }
        let finding = Finding::error(
            "undefined-attribute",
            format!("not every alternative of `{rule_name}` defines `{name}`"),
        );
        let finding = lacking.into_iter().fold(finding.label(span, ""), |finding, lacking| {
            finding.label(lacking, format!("this one has no `{name}`"))
        });
        self.checker
            .findings
            .push(finding.help(format!("give it a value there too: `{{{name} = 0}}`")));
        Type::Error
    }
}

fn arithmetic(op: BinaryOp, a: &Type, b: &Type) -> Type {
    match (a, b) {
        (Type::Int(a), Type::Int(b)) => {
            Type::plain(ranges::clamp(ranges::unbounded(op, a.range, b.range)))
        }
        (Type::Unknown, Type::Int(_) | Type::Unknown) | (Type::Int(_), Type::Unknown) => {
            Type::Unknown
        }
        _ => Type::Error,
    }
}
