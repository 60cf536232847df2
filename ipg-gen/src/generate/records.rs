//! Integers that follow one another: one bounds check, then plain loads.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Scope;
use super::types::coerce;
use super::units::is_end_of;
use crate::ir::{Body, ByteOrder, ExprKind, Outputs, Repr, Target, Term, TermKind, Type, Unit};

/// An integer of a fixed width, with no interval or one that reaches `EOI`.
struct Field<'t> {
    term: &'t Term,
    outputs: Outputs,
    unit: &'t Unit,
    repr: Repr,
    order: &'t ByteOrder,
}

impl<'t> Field<'t> {
    fn of(term: &'t Term) -> Option<Self> {
        let parse = term.parse().filter(|parse| !parse.lazy && parse.frame.is_none())?;
        let Body::Unit(unit @ Unit { place, optional: false, search: None, .. }) = &parse.body
        else {
            return None;
        };
        let Target::Int { repr, order } = &unit.target else { return None };
        let is_plain = place.within.is_none() && !place.owns && is_end_of(&place.right, place);
        (is_plain && unit.ty.range()?.covers(repr.range())).then_some(Self {
            term,
            outputs: parse.outputs,
            unit,
            repr: *repr,
            order,
        })
    }
}

/// Integers in a row, perhaps with attributes between them.
pub struct Record<'t> {
    /// Those that are still to be read, last first, each with its offset in the record.
    fields: Vec<(Field<'t>, usize)>,
    size: usize,
}

impl<'t> Record<'t> {
    /// The record that the first of `terms` starts. It is empty if that is no plain integer.
    pub fn starting(terms: &'t [Term]) -> Self {
        let mut record = Self { fields: Vec::new(), size: 0 };
        for term in terms {
            let previous_end = record.fields.last().map(|(field, _)| field.outputs.end);
            let follows = |field: &Field<'_>| {
                previous_end.is_none_or(
                    |end| matches!(field.unit.place.left.kind, ExprKind::Slot(slot) if slot == end),
                )
            };
            match Field::of(term).filter(follows) {
                Some(field) => {
                    let offset = record.size;
                    record.size += field.repr.bytes();
                    record.fields.push((field, offset));
                }
                None if previous_end.is_some() && matches!(term.kind, TermKind::Define { .. }) => {}
                None => break,
            }
        }
        record.fields.reverse();
        record
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }
}

impl Scope<'_> {
    /// Statements that bind `left` and `record`.
    pub fn open_record(&self, record: &Record<'_>) -> Option<TokenStream> {
        let place = &record.fields.last()?.0.unit.place;
        let (base, left, size) = (
            self.variable(place.base),
            self.position(&place.left),
            Literal::usize_unsuffixed(record.size),
        );
        let sites = record.fields.iter().rev().map(|(field, _)| {
            let (width, site) = (
                Literal::usize_unsuffixed(field.repr.bytes()),
                self.site(self.g.wording.unmatched(field.unit, field.term.span)),
            );
            quote!((#width, #site))
        });
        Some(quote! {
            let left = #left;
            let record: &[u8; #size] = rt::record(#base, left, &[#(#sites),*])?;
        })
    }

    /// If `term` is the record's next field, the statement that binds its value, start and end.
    pub fn next_field(&self, record: &mut Record<'_>, term: &Term) -> Option<TokenStream> {
        let (Field { outputs, unit, repr, order, .. }, offset) =
            record.fields.pop_if(|(field, _)| std::ptr::eq(field.term, term))?;
        let [value, start, end] =
            [outputs.value, outputs.start, outputs.end].map(|slot| self.variable(slot));
        let [from, to] = [offset, offset + repr.bytes()].map(Literal::usize_unsuffixed);
        let read = coerce(
            self.decode(repr, order, quote!(rt::field(record, #from))),
            &Type::plain(repr.range()),
            &unit.ty,
        );
        Some(quote! {
            let #value = #read;
            let (#start, #end) = (left + #from, left + #to);
        })
    }
}
