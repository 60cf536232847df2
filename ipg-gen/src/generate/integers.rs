//! Integer expressions. Each operation runs in the narrowest of `u64`, `i64` and `i128` in which
//! its operands' ranges make it exact, and is checked only if they allow it to fail.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::types::{cast, literal, repr_type};
use super::{Scope, whole};
use crate::ir::{BinaryOp, Expr, ExprKind, Function, Range, Repr, Type, UnaryOp};
use crate::source::Span;
use crate::types::ranges;

pub fn range(expr: &Expr) -> Range {
    expr.ty.range().expect("the types have been checked")
}

pub fn working_type(range: Range) -> Repr {
    [Repr::U64, Repr::I64].into_iter().find(|repr| repr.range().covers(range)).unwrap_or(Repr::I128)
}

fn infix(a: TokenStream, op: BinaryOp, b: TokenStream) -> TokenStream {
    let symbol = symbol(op);
    quote!(#a #symbol #b)
}

fn symbol(op: BinaryOp) -> TokenStream {
    match op {
        BinaryOp::Multiply => quote!(*),
        BinaryOp::Divide => quote!(/),
        BinaryOp::Remainder => quote!(%),
        BinaryOp::Add => quote!(+),
        BinaryOp::Subtract => quote!(-),
        BinaryOp::ShiftLeft => quote!(<<),
        BinaryOp::ShiftRight => quote!(>>),
        BinaryOp::BitAnd => quote!(&),
        BinaryOp::BitXor => quote!(^),
        BinaryOp::BitOr => quote!(|),
        BinaryOp::Equal => quote!(==),
        BinaryOp::NotEqual => quote!(!=),
        BinaryOp::Less => quote!(<),
        BinaryOp::LessOrEqual => quote!(<=),
        BinaryOp::Greater => quote!(>),
        BinaryOp::GreaterOrEqual => quote!(>=),
        BinaryOp::And => quote!(&&),
        BinaryOp::Or => quote!(||),
        BinaryOp::Min | BinaryOp::Max | BinaryOp::Align => unreachable!("these are functions"),
    }
}

/// The method of `u64` that fails exactly when the language's operator does, for such operands.
fn checked_method(op: BinaryOp) -> Option<&'static str> {
    match op {
        BinaryOp::Add => Some("checked_add"),
        BinaryOp::Multiply => Some("checked_mul"),
        BinaryOp::Divide => Some("checked_div"),
        BinaryOp::Remainder => Some("checked_rem"),
        BinaryOp::Align => Some("checked_next_multiple_of"),
        _ => None,
    }
}

fn exact_function(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "add",
        BinaryOp::Subtract => "subtract",
        BinaryOp::Multiply => "multiply",
        BinaryOp::Divide => "divide",
        BinaryOp::Remainder => "remainder",
        BinaryOp::ShiftLeft => "shift_left",
        BinaryOp::ShiftRight => "shift_right",
        BinaryOp::BitXor => "xor",
        BinaryOp::Align => "align",
        _ => unreachable!("the other operators cannot fail"),
    }
}

impl Scope<'_> {
    /// The value as a `wanted`, which holds its range.
    pub fn int(&self, expr: &Expr, wanted: Repr) -> TokenStream {
        let as_wanted = |value: TokenStream| {
            let wanted = repr_type(wanted);
            whole(quote!(#value as #wanted))
        };
        if let Some(size) = self.plain_usize(expr).filter(|_| expr.constant().is_none()) {
            return as_wanted(size);
        }
        let (value, repr) = match &expr.kind {
            ExprKind::Int(value) => return literal(*value, wanted),
            ExprKind::Unary(UnaryOp::Negate, operand) => {
                let zero = Expr { ty: Type::plain(Range::new(0, 0)), ..Expr::int(0, expr.span) };
                self.arithmetic(BinaryOp::Subtract, &zero, operand, expr.span)
            }
            ExprKind::Binary(op, a, b)
                if !op.is_comparison() && !matches!(op, BinaryOp::And | BinaryOp::Or) =>
            {
                self.arithmetic(*op, a, b, expr.span)
            }
            ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Call(Function::Has | Function::StartsWith | Function::EndsWith, _) => {
                return as_wanted(self.condition(expr));
            }
            _ => (self.value(expr), range(expr).repr()),
        };
        cast(value, repr, wanted)
    }

    fn arithmetic(&self, op: BinaryOp, a: &Expr, b: &Expr, span: Span) -> (TokenStream, Repr) {
        let operands = range(a).join(range(b));
        let result = ranges::unbounded(op, range(a), range(b));
        let working = working_type(operands.join(result));
        let both = |repr| (self.int(a, repr), self.int(b, repr));
        if matches!(op, BinaryOp::Min | BinaryOp::Max) {
            let ((a, b), method) = (
                both(working),
                format_ident!("{}", if op == BinaryOp::Min { "min" } else { "max" }),
            );
            return (quote!(#a.#method(#b)), working);
        }
        // `i64::MIN % -1` overflows on the way to its result.
        let is_plain =
            op != BinaryOp::Align && !(op == BinaryOp::Remainder && working == Repr::I64);
        if is_plain && ranges::is_total(op, range(b)) && Range::ANY.covers(result) {
            let (a, b) = both(working);
            return (whole(infix(a, op, b)), working);
        }
        let (option, repr) = match checked_method(op).filter(|_| operands.min >= 0) {
            Some(method) => {
                let ((a, b), method) = (both(Repr::U64), format_ident!("{method}"));
                (quote!(#a.#method(#b)), Repr::U64)
            }
            None => {
                let ((a, b), function) =
                    (both(Repr::I128), format_ident!("{}", exact_function(op)));
                (quote!(rt::#function(#a, #b)), Repr::I128)
            }
        };
        (self.or_fail(option, self.g.wording.no_value(span)), repr)
    }

    /// The value as a `bool`.
    pub fn condition(&self, expr: &Expr) -> TokenStream {
        whole(match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let operand = self.condition(operand);
                quote!(!#operand)
            }
            ExprKind::Binary(op, a, b)
                if op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or) =>
            {
                let [a, b] = [a, b].map(|operand| match &a.ty {
                    _ if !op.is_comparison() => self.condition(operand),
                    Type::Bytes => self.bytes(operand),
                    _ => self.int(operand, range(a).join(range(b)).repr()),
                });
                infix(a, *op, b)
            }
            ExprKind::Call(Function::Has, arguments) => {
                let optional = self.maybe_absent(&arguments[0]).0;
                quote!(#optional.is_some())
            }
            ExprKind::Call(function @ (Function::StartsWith | Function::EndsWith), arguments) => {
                let (whole, part) = (self.bytes(&arguments[0]), self.bytes(&arguments[1]));
                if *function == Function::StartsWith {
                    quote!(#whole.starts_with(#part))
                } else {
                    quote!(#whole.ends_with(#part))
                }
            }
            _ => {
                let value = self.int(expr, range(expr).repr());
                quote!(#value != 0)
            }
        })
    }

    /// An expression that is a `usize` as it stands.
    fn plain_usize(&self, expr: &Expr) -> Option<TokenStream> {
        match &expr.kind {
            ExprKind::Int(value) => u32::try_from(*value).ok().map(|value| {
                let value = Literal::usize_suffixed(value as usize);
                quote!(#value)
            }),
            ExprKind::Slot(slot) if self.is_usize(*slot) => {
                let name = self.variable(*slot);
                Some(quote!(#name))
            }
            ExprKind::Call(Function::Len, arguments) => Some(self.length(&arguments[0])),
            _ => None,
        }
    }

    /// The value as a `usize`. One that can be no position becomes one that is in no input.
    pub fn position(&self, expr: &Expr) -> TokenStream {
        self.plain_usize(expr).unwrap_or_else(|| {
            let value = self.int(expr, working_type(range(expr)));
            quote!(rt::position(#value))
        })
    }

    /// The value as one of type `ty`, failing if an integer does not fit.
    pub fn fitted(&self, expr: &Expr, ty: &Type) -> TokenStream {
        match ty.range() {
            Some(wanted) if wanted.covers(range(expr)) => self.int(expr, wanted.repr()),
            Some(wanted) => {
                self.narrowed(self.int(expr, range(expr).repr()), range(expr), wanted, expr.span)
            }
            None => self.g.owned(self.value(expr), ty),
        }
    }

    /// Converts an integer to the type of another range, failing if it is not in that.
    pub fn narrowed(&self, value: TokenStream, from: Range, to: Range, span: Span) -> TokenStream {
        let (repr, own) = (from.repr(), from.repr().range());
        if to.covers(from) {
            return cast(value, repr, to.repr());
        }
        let (min, max) = (literal(to.min.max(own.min), repr), literal(to.max.min(own.max), repr));
        cast(
            self.or_fail(quote!(rt::between(#value, #min, #max)), self.g.wording.no_value(span)),
            repr,
            to.repr(),
        )
    }
}
