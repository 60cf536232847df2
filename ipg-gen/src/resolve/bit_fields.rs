//! `bits(…)`, which becomes an attribute for each field.

use super::alternative::Lowering;
use super::scope::visible;
use crate::ir::{self, BinaryOp, Expr, SlotId, Term, TermKind, Type};
use crate::syntax::ast;

impl Lowering<'_, '_> {
    pub fn bit_fields(&mut self, parse: &ast::Parse, whole: SlotId, slots: &[SlotId]) {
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
