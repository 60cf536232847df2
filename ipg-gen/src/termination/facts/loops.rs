//! What holds at each element of a loop, and after it.

use super::Walk;
use super::terms::Outcome;
use crate::ir::{Expr, ExprKind, Loop};
use crate::termination::solver::{Formula, Linear};

impl<'p> Walk<'p, '_> {
    pub(super) fn repetition(&mut self, body: &'p Loop) -> Outcome {
        let bounds = body.bounds.as_ref().map(|(from, to)| (self.value(from), self.value(to)));
        let (first, to) = bounds.map_or((0.into(), None), |(from, to)| (from, Some(to)));
        self.bind(body.first, first.clone());
        let left = self.value(&body.left);
        let merged = self.unknown_outcome();
        let count = self.len(&merged.value);

        // What holds at any element holds at the last.
        let ((), some) = self.suppose(|walk| {
            let (index, last) = walk.element(body, &first, to.as_ref(), &left);
            walk.assume(count.equals(&(&index - &first) + 1));
            walk.assume(merged.end.equals(last.end) & merged.touched.equals(last.touched));
        });
        let may_be_empty = match &to {
            _ if body.while_.is_some() => Formula::TRUE,
            Some(to) => to.at_most(&first),
            None if body.until.is_some() => Formula::FALSE,
            None => Formula::TRUE,
        };
        let none = count.equals(0) & merged.end.equals(&left) & merged.touched.equals(0);
        self.assume((may_be_empty & none) | some);

        for slot in [body.index, body.position] {
            self.slots[slot] = self.unknown();
        }
        self.forget_folds(body);
        self.bind(body.count, count);
        merged
    }

    /// Walks one element, whichever it is, and gives its index too.
    fn element(
        &mut self,
        body: &'p Loop,
        first: &Linear,
        to: Option<&Linear>,
        left: &Linear,
    ) -> (Linear, Outcome) {
        let index = self.unknown();
        self.assume(index.at_least(first) & to.map_or(Formula::TRUE, |to| index.below(to)));
        self.bind(body.index, index.clone());

        let position = if body.independent { left.clone() } else { self.unknown() };
        if never_goes_back(body) {
            self.assume(position.at_least(left));
        }
        self.bind(body.position, position.clone());
        self.forget_folds(body);
        if let Some(condition) = &body.while_ {
            self.assume_true(condition);
        }
        let outcome = self.unit(&body.element);
        if body.bounds.is_none() {
            self.assume(outcome.end.above(position));
        }
        (index, outcome)
    }

    /// Only its type is known of a running value.
    fn forget_folds(&mut self, body: &Loop) {
        for fold in &body.folds {
            let unknown = self.unknown();
            self.bind(fold.slot, unknown);
        }
    }
}

/// Whether each element ends at or after the one before.
fn never_goes_back(body: &Loop) -> bool {
    let is_position = |expr: &Expr| matches!(expr.kind, ExprKind::Slot(s) if s == body.position);
    let element = &body.element;
    body.bounds.is_none()
        || is_position(&element.place.left) && (!element.optional || is_position(&element.rest))
}
