//! Lowering `for` and `repeat`.

use super::alternative::{Here, Lowering};
use super::scope::{Meaning, target_name, visible};
use crate::ir::{BinaryOp, Expr, ExprKind, Fold, Loop, SlotId, Target};
use crate::source::Span;
use crate::syntax::ast;

impl Lowering<'_, '_> {
    pub fn array(&mut self, ast: &ast::Loop, fold_slots: &[SlotId], span: Span) -> Loop {
        let bounds = ast.counter.as_ref().map(|(_, from, to)| (self.expr(from), self.expr(to)));
        let initials: Vec<Expr> =
            ast.folds.iter().map(|(fold, _)| self.expr(&fold.value)).collect();
        let variable = ast.counter.as_ref().map(|(variable, ..)| &variable.text);
        let index = self.slot(variable.map_or("index", |name| name));
        let [first, position, count] = ["first", "position", "count"].map(|name| self.slot(name));

        let (outer_names, outer_here) = (self.scope.inner.len(), self.here);
        self.scope.inner.extend(variable.map(|name| (name.clone(), Meaning::Value(index))));
        for ((fold, _), &slot) in ast.folds.iter().zip(fold_slots) {
            self.scope.inner.push((fold.name.text.clone(), Meaning::Value(slot)));
        }
        // Elements follow one another inside a slice too, unless each has a slice of its own.
        let placement = &ast.element.placement;
        let slice = placement.within.as_ref().map(|slice| self.expr(slice));
        let varies =
            |expr: &Expr| expr.reads(index) || fold_slots.iter().any(|&slot| expr.reads(slot));
        let own_slices = slice.as_ref().is_some_and(varies);
        self.here = if own_slices { Here::Start } else { Here::Position(position) };
        let while_ = ast.while_.as_ref().map(|condition| self.expr(condition));
        let place = self.place(placement, slice);
        let element = self.unit(&ast.element, place, false, ast.element.optional);

        let current = self.outputs("element");
        for name in visible(ast.label.as_ref()).into_iter().chain(target_name(&ast.element)) {
            let meaning = Meaning::Term { outputs: current, is_array: false, has_extent: true };
            self.scope.inner.push((name.text.clone(), meaning));
        }
        let mut folds = Vec::new();
        for (((fold, next), &slot), initial) in ast.folds.iter().zip(fold_slots).zip(initials) {
            let declared = fold.ty.as_ref().map(|path| self.resolver.named_type(path));
            folds.push(Fold { slot, declared, initial, next: self.expr(next) });
        }
        let until = ast.until.as_ref().map(|condition| self.expr(condition));
        self.scope.inner.truncate(outer_names);
        self.here = outer_here;

        let left = Expr::int(0, span);
        let mut array = Loop {
            bounds,
            index,
            first,
            left,
            position,
            count,
            element,
            current,
            folds,
            while_,
            until,
            independent: false,
        };
        if array.follows() && placement.within.is_none() {
            array.left = self.here(span);
        }
        array.independent = make_independent(&mut array);
        array
    }
}

/// Whether each element can be found from its index. If they are a stride apart, their interval is
/// rewritten to say so.
fn make_independent(array: &mut Loop) -> bool {
    let Loop { index, first, position, ref mut element, .. } = *array;
    let plain = array.bounds.is_some()
        && array.folds.is_empty()
        && array.while_.is_none()
        && array.until.is_none();
    if !plain
        || element.optional
        || element.target.expressions().iter().any(|expr| expr.reads(position))
    {
        return false;
    }
    let place = &mut element.place;
    if !place.expressions().any(|expr| expr.reads(position)) {
        return true;
    }
    let span = place.span;
    let stride = match (&place.right.kind, &element.target) {
        _ if !place.follows => return false,
        (ExprKind::Binary(BinaryOp::Add, _, length), _) if place.owns => (**length).clone(),
        (_, Target::Int { repr, .. }) if element.search.is_none() => {
            Expr::int(repr.bytes() as i128, span)
        }
        _ => return false,
    };
    if stride.reads(index) || stride.reads(position) {
        return false;
    }
    let binary = |op, a, b| Expr::binary(op, a, b, span);
    let before = match array.bounds.as_ref().and_then(|(from, _)| from.constant()) {
        Some(0) => Expr::slot(index, span),
        _ => binary(BinaryOp::Subtract, Expr::slot(index, span), Expr::slot(first, span)),
    };
    let skipped = binary(BinaryOp::Multiply, before, stride.clone());
    place.left = match array.left.constant() {
        Some(0) => skipped,
        _ => binary(BinaryOp::Add, Expr::slot(position, span), skipped),
    };
    place.right = binary(BinaryOp::Add, place.left.clone(), stride);
    place.owns = true;
    true
}
