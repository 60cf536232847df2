//! One target on one interval.
//!
//! The code for a place binds `left` and `part`. The code for a target reads `part`, and binds
//! `value` and `extent`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::Scope;
use super::types::{byte_string, repr_type};
use crate::ir::{
    ByteOrder, Call, Expr, ExprKind, Function, Place, Range, Repr, Target, Type, Unit, VALUE,
};
use crate::source::Span;

impl Scope<'_> {
    /// `term` is the span that messages quote.
    pub fn place(&self, place: &Place, term: Span) -> TokenStream {
        let base = self.variable(place.base);
        let slice = place.within.as_ref().map(|slice| {
            let slice = self.value(slice);
            quote!(let #base = #slice;)
        });
        let (left, right) = (self.position(&place.left), self.position(&place.right));
        if place.left.constant() == Some(0) && is_end_of(&place.right, place) {
            return quote!(#slice let (left, part) = (0usize, #base););
        }
        let site = self.site(self.g.wording.outside(term, place));
        quote! {
            #slice
            let left = #left;
            let part = rt::interval(#base, left, #right, #site)?;
        }
    }

    /// An expression for the unit's value and extent, with absence if it is optional.
    pub fn unit(&self, unit: &Unit, term: Span) -> TokenStream {
        let (place, placed) = (self.place(&unit.place, term), self.placed(unit, term));
        if !unit.optional {
            return quote!({ #place #placed });
        }
        let rest = self.position(&unit.rest);
        quote! {
            match rt::optional::<_, ipg::Error>(|| Ok({ #place #placed }))? {
                Some((value, extent)) => (Some(value), extent),
                None => (None, rt::Extent::from(#rest..#rest)),
            }
        }
    }

    /// What follows the place: statements, and then the value with its extent in the base.
    pub fn placed(&self, unit: &Unit, term: Span) -> TokenStream {
        // The budget of a forcing, or of a parse that is given slices, grows with what it reads.
        let is_new =
            unit.place.within.is_some() || self.alternative.slots[unit.place.base].term.is_some();
        let cover =
            (is_new && self.g.costs.is_costly_unit(unit)).then(|| quote!(cx.cover(part.len());));
        let mut target = self.target(unit, term);
        if let Some(needle) = &unit.search {
            let (text, backward) = (byte_string(&needle.text), needle.backward);
            let site = self.site(self.g.wording.not_found(&needle.text));
            target = quote! {
                let (value, extent) = rt::search(cx, part, (#text, #backward), |cx, part| -> rt::Parsed<_> {
                    #target
                    Ok((value, extent))
                })
                .map_err(|error| error.unwrap_or(#site.at(part.offset())))?;
            };
        }
        let extent = if unit.place.owns {
            quote!(rt::Extent::from(left..left + part.len()))
        } else {
            quote!(extent.shifted(left))
        };
        quote!(#cover #target (value, #extent))
    }

    fn target(&self, unit: &Unit, term: Span) -> TokenStream {
        let site = || self.site(self.g.wording.unmatched(unit, term));
        let fail = |option: TokenStream| {
            let site = site();
            quote!(#option.ok_or(#site.at(part.offset()))?)
        };
        let plain = |repr: Repr| Type::plain(repr.range());
        let (statements, ty) = match &unit.target {
            Target::Rule(call) => return self.call(call, unit),
            Target::Blackbox { .. } => (self.blackbox(unit, &site), unit.ty.clone()),
            Target::Value(value) => {
                let (value, ty) = (self.fitted(value, &value.ty), value.ty.clone());
                (quote!(let (value, read) = (#value, 0);), ty)
            }
            Target::Bytes => (quote!(let (value, read) = (part, part.len());), Type::Bytes),
            Target::Terminal(text) if text.is_empty() => {
                (quote!(let (value, read) = (rt::prefix(part, 0), 0);), Type::Bytes)
            }
            Target::Terminal(text) => {
                let (site, read, text) =
                    (site(), Literal::usize_unsuffixed(text.len()), byte_string(text));
                let statements = quote! {
                    if part.bytes().first_chunk() != Some(#text) {
                        return Err(#site.at(part.offset()));
                    }
                    let (value, read) = (rt::prefix(part, #read), #read);
                };
                (statements, Type::Bytes)
            }
            Target::Int { repr, order } => {
                let (site, read) = (site(), Literal::usize_unsuffixed(repr.bytes()));
                let value =
                    self.decode(*repr, order, quote!(*rt::record(part, 0, &[(#read, #site)])?));
                (quote!(let (value, read) = (#value, #read);), plain(*repr))
            }
            Target::Uint { width, order } => {
                let (width, big) = (self.position(width), self.condition(order));
                let value = fail(quote!(rt::uint(part.bytes(), read, #big)));
                (quote!(let read = #width; let value = #value;), plain(Repr::U64))
            }
            Target::Leb128 { signed } => {
                let (function, repr) = if *signed {
                    (quote!(sleb128), Repr::I64)
                } else {
                    (quote!(uleb128), Repr::U64)
                };
                let found = fail(quote!(rt::#function(part.bytes())));
                (quote!(let (value, read) = #found;), plain(repr))
            }
            Target::Class(class) => {
                let table = &self.g.names.classes[*class];
                let value = fail(
                    quote!(part.bytes().first().copied().filter(|&value| #table[usize::from(value)])),
                );
                (quote!(let (value, read) = (#value, 1);), plain(Repr::U8))
            }
            Target::Upto { delimiter, touches_delimiter } => {
                let (text, more) = (
                    byte_string(delimiter),
                    Literal::usize_unsuffixed(if *touches_delimiter { delimiter.len() } else { 0 }),
                );
                let found = fail(quote!(read));
                let statements = quote! {
                    let read = rt::find(part.bytes(), #text);
                    cx.scan(read.unwrap_or(part.len()), part.offset())?;
                    let read = #found;
                    let (value, read) = (rt::prefix(part, read), read + #more);
                };
                (statements, Type::Bytes)
            }
            Target::Run { class, at_least_one } => {
                (self.run(*class, at_least_one.then(site)), Type::Bytes)
            }
        };
        let convert = self.convert(&ty, unit);
        quote!(#statements #convert let extent = rt::Extent::prefix(read, part.len());)
    }

    /// Gives `value`, of type `ty`, the unit's type.
    fn convert(&self, ty: &Type, unit: &Unit) -> Option<TokenStream> {
        let (from, to): (Range, Range) =
            ty.range().zip(unit.ty.range()).filter(|(from, to)| from != to)?;
        let value = self.narrowed(quote!(value), from, to, unit.span);
        Some(quote!(let value = #value;))
    }

    pub fn decode(&self, repr: Repr, order: &ByteOrder, bytes: TokenStream) -> TokenStream {
        let ty = repr_type(repr);
        match order {
            ByteOrder::Little => quote!(#ty::from_le_bytes(#bytes)),
            ByteOrder::Big => quote!(#ty::from_be_bytes(#bytes)),
            ByteOrder::Chosen(order) => {
                let big = self.condition(order);
                quote!(rt::ordered(#bytes, #big, #ty::from_le_bytes, #ty::from_be_bytes))
            }
        }
    }

    fn run(&self, class: usize, if_empty: Option<Ident>) -> TokenStream {
        const MEMCHR_NEEDLES: usize = 3;
        let (table, stops) =
            (&self.g.names.classes[class], self.g.program.classes[class].bytes(false));
        let length = if stops.len() <= MEMCHR_NEEDLES {
            let stops = byte_string(&stops);
            quote!(rt::run_until(part.bytes(), #stops))
        } else {
            quote!(rt::run_of(part.bytes(), &#table))
        };
        let check =
            if_empty.map(|site| quote!(if read == 0 { return Err(#site.at(part.offset())); }));
        quote! {
            let read = #length;
            cx.scan(read, part.offset())?;
            #check
            let value = rt::prefix(part, read);
        }
    }

    pub fn arguments(&self, call: &Call) -> Vec<TokenStream> {
        let parameters = &self.g.program.rules[call.rule].parameters;
        call.arguments
            .iter()
            .zip(parameters)
            .map(|(argument, parameter)| self.fitted(argument, &parameter.ty))
            .collect()
    }

    fn call(&self, call: &Call, unit: &Unit) -> TokenStream {
        let (rule, function) =
            (&self.g.program.rules[call.rule], &self.g.names.rules[call.rule].function);
        let arguments = self.arguments(call);
        // `cx` comes last, since an argument may need it first.
        let mut parsed = quote!(self::#function(part, #(#arguments,)* cx));
        if !self.g.is_inlined(call.rule) && self.g.is_inlined(self.rule) {
            parsed = quote!(cx.apart(|cx| #parsed));
        }
        let finish = match rule.common(VALUE).filter(|_| rule.is_value) {
            Some(result) => {
                let (value, convert) =
                    (self.result_of(&quote!(value), call.rule), self.convert(&result.ty, unit));
                Some(quote!(let value = #value; #convert))
            }
            None => (unit.place.owns && unit.search.is_none())
                .then(|| quote!(let value = value.own(part);)),
        };
        quote! {
            let value = #parsed?;
            let extent = value.extent().relative_to(part.offset());
            #finish
        }
    }
}

/// Whether an expression is the `EOI` of a place.
pub fn is_end_of(expr: &Expr, place: &Place) -> bool {
    matches!(&expr.kind, ExprKind::Call(Function::Len, of) if matches!(of[0].kind, ExprKind::Slot(slot) if slot == place.base))
}
