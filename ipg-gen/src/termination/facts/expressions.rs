//! Expressions, as sums and formulas. Walking one assumes that it did not fail.

use super::{Property, Walk};
use crate::ir::{BinaryOp, Expr, ExprKind, Function, Search, Type, UnaryOp};
use crate::termination::solver::{Formula, Linear};

impl<'p> Walk<'p, '_> {
    pub(super) fn value(&mut self, expr: &'p Expr) -> Linear {
        let value = match &expr.kind {
            ExprKind::Int(value) => (*value).into(),
            ExprKind::Bytes(text) => self.slice_of((text.len() as i128).into()),
            ExprKind::Slot(_) | ExprKind::Field(..) | ExprKind::Element { .. } => self.read(expr),
            ExprKind::Unary(UnaryOp::Negate, a) => -&self.value(a),
            ExprKind::Binary(op, a, b) if !is_logical(*op) => {
                let (a, b) = (self.value(a), self.value(b));
                self.arithmetic(*op, &a, &b, &expr.ty)
            }
            ExprKind::Unary(..) | ExprKind::Binary(..) => {
                let (truth, value) = (self.truth(expr), self.unknown());
                self.assume((truth.clone() & value.equals(1)) | (!truth & value.equals(0)));
                value
            }
            ExprKind::If(condition, a, b) => {
                let truth = self.truth(condition);
                self.either([(truth.clone(), a), (!truth, b)], &expr.ty)
            }
            ExprKind::Exists(search) => self.exists(search, &expr.ty),
            ExprKind::Call(function, arguments) => self.function(*function, arguments, &expr.ty),
            ExprKind::Error => self.unknown(),
        };
        if value.is_modest() { value } else { self.unknown() }
    }

    /// When the expression is not 0.
    pub(super) fn truth(&mut self, expr: &'p Expr) -> Formula {
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, a) => !self.truth(a),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) => {
                let a = self.truth(a);
                let (b, if_evaluated) = self.suppose(|walk| walk.truth(b));
                if *op == BinaryOp::And {
                    self.assume(a.clone().implies(if_evaluated));
                    a & b
                } else {
                    self.assume(a.clone() | if_evaluated);
                    a | b
                }
            }
            ExprKind::Binary(op, a, b) if op.is_comparison() => self.compare(*op, a, b),
            _ => !self.value(expr).equals(0),
        }
    }

    pub(super) fn assume_true(&mut self, condition: &'p Expr) {
        let truth = self.truth(condition);
        self.assume(truth);
    }

    fn compare(&mut self, op: BinaryOp, left: &'p Expr, right: &'p Expr) -> Formula {
        let (a, b) = (self.value(left), self.value(right));
        if left.ty.range().is_none() {
            let equal = self.property(&a, Property::Operation(op as u8, b.clone())).above(0);
            let same_len = self.len(&a).equals(self.len(&b));
            self.assume(equal.clone().implies(same_len));
            return if op == BinaryOp::Equal { equal } else { !equal };
        }
        match op {
            BinaryOp::Equal => a.equals(b),
            BinaryOp::NotEqual => !a.equals(b),
            BinaryOp::Less => a.below(b),
            BinaryOp::LessOrEqual => a.at_most(b),
            BinaryOp::Greater => a.above(b),
            _ => a.at_least(b),
        }
    }

    /// A slot, or something inside one.
    fn read(&mut self, expr: &'p Expr) -> Linear {
        let value = match &expr.kind {
            ExprKind::Field(node, name) => {
                let node = self.value(node);
                self.property(&node, Property::Field(name.clone()))
            }
            ExprKind::Element { array, index, part } => {
                let (whole, index) = (self.value(array), self.value(index));
                if array.ty == Type::Bytes {
                    let len = self.len(&whole);
                    self.assume(index.between(0, &len - 1));
                }
                self.property(&whole, Property::Element(index, *part as u8))
            }
            ExprKind::Slot(slot) => self.slots[*slot].clone(),
            _ => self.unknown(),
        };
        // The type of a slot that is sure to be set was assumed when it was set.
        let is_settled = match expr.kind {
            ExprKind::Slot(slot) => {
                let slot = &self.alternative.slots[slot];
                if matches!(slot.ty, Type::Optional(_)) && !matches!(expr.ty, Type::Optional(_)) {
                    let has = self.property(&value, Property::Has);
                    self.assume(has.equals(1));
                }
                !slot.lazy && slot.ty == expr.ty
            }
            _ => false,
        };
        if !is_settled {
            self.assume_type(&value, &expr.ty);
        }
        if expr.ty.range().is_some() && value.as_constant().is_none() {
            self.inputs.push((expr, value.clone()));
        }
        value
    }

    /// The value of one of two expressions, each evaluated only under its condition.
    fn either(&mut self, branches: [(Formula, &'p Expr); 2], ty: &Type) -> Linear {
        let result = self.unknown();
        let cases = branches.map(|(condition, expr)| {
            let ((), facts) = self.suppose(|walk| {
                let value = walk.value(expr);
                walk.assume_same(&result, &value, ty);
            });
            condition & facts
        });
        self.assume(Formula::any(cases));
        result
    }

    fn exists(&mut self, search: &'p Search, ty: &Type) -> Linear {
        let (condition, facts) = self.suppose(|walk| {
            let current = search.current;
            for slot in [search.index, current.value, current.start, current.end] {
                let unknown = walk.unknown();
                walk.bind(slot, unknown);
            }
            walk.truth(&search.condition)
        });
        self.either([(facts & condition, &search.found), (Formula::TRUE, &search.otherwise)], ty)
    }

    fn function(&mut self, function: Function, arguments: &'p [Expr], ty: &Type) -> Linear {
        let values: Vec<Linear> = arguments.iter().map(|argument| self.value(argument)).collect();
        let value = match (function, values.as_slice()) {
            (Function::Len, [of]) => return self.len(of),
            (Function::Has, [of]) if matches!(arguments[0].ty, Type::Optional(_)) => {
                self.property(of, Property::Has)
            }
            (Function::Offset, [of]) => self.property(of, Property::Offset),
            (Function::Slice, [whole, left, right]) => {
                self.assume_valid(whole, left, right);
                self.slice_of(right - left)
            }
            (Function::StartsWith | Function::EndsWith, [whole, part]) => {
                let (truth, fits) = (self.unknown(), self.len(whole).at_least(self.len(part)));
                self.assume(truth.above(0).implies(fits));
                truth
            }
            _ => self.unknown(),
        };
        self.assume_type(&value, ty);
        value
    }

    /// Assumes that `[left, right]` is an interval of a slice.
    pub(super) fn assume_valid(&mut self, slice: &Linear, left: &Linear, right: &Linear) {
        let len = self.len(slice);
        self.assume(left.between(0, right) & right.at_most(len));
    }
}

fn is_logical(op: BinaryOp) -> bool {
    op.is_comparison() || matches!(op, BinaryOp::And | BinaryOp::Or)
}
