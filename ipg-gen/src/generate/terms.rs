//! The body of an alternative, term by term, and the functions that force its lazy terms.

use proc_macro2::TokenStream;
use quote::quote;

use super::Scope;
use super::records::Record;
use crate::analysis::Storage;
use crate::ir::{Alternative, Body, INPUT, Parse, Program, Target, Term, TermKind, Unit};
use crate::source::Span;

pub fn contiguous_rules(program: &Program) -> Vec<bool> {
    let mut contiguous = vec![true; program.rules.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, rule) in program.rules.iter().enumerate().rev() {
            if contiguous[id]
                && !rule.alternatives.iter().all(|one| is_contiguous(one, &contiguous))
            {
                (contiguous[id], changed) = (false, true);
            }
        }
    }
    contiguous
}

/// Whether each term starts where the last ended, and touches all bytes up to its own end.
fn is_contiguous(alternative: &Alternative, rules: &[bool]) -> bool {
    let unit = |unit: &Unit| {
        let leaves_gap = unit.search.is_some()
            || matches!(&unit.target, Target::Rule(call) if !rules[call.rule]);
        unit.place.within.is_some() || (unit.place.follows && (unit.place.owns || !leaves_gap))
    };
    alternative.parses().all(|parse| match &parse.frame {
        Some((place, _)) => place.follows || place.within.is_some(),
        None => parse.units().into_iter().all(unit),
    })
}

impl Scope<'_> {
    /// Statements that run the terms, and then the node.
    pub fn alternative(&self) -> TokenStream {
        let input = self.variable(INPUT);
        let tracks = !is_contiguous(self.alternative, &self.g.contiguous);
        let mut scope = Self { at: quote!(#input.offset()), ..self.clone() };
        let mut code = TokenStream::new();
        let mut last_end = quote!(0);
        let mut record = Record::starting(&[]);
        for (index, term) in self.alternative.terms.iter().enumerate() {
            if record.is_empty() {
                record = Record::starting(&self.alternative.terms[index..]);
                code.extend(scope.open_record(&record));
            }
            code.extend(match scope.next_field(&mut record, term).zip(term.parse()) {
                Some((field, parse)) => [field, scope.touch_extent(parse, tracks)],
                None => [scope.term(term, tracks), TokenStream::new()],
            });
            if let Some(parse) = term.parse().filter(|parse| !parse.is_elsewhere()) {
                let (start, end) =
                    (self.variable(parse.outputs.start), self.variable(parse.outputs.end));
                scope.at = quote!(#input.offset() + #start.min(#end));
                last_end = quote!(#end);
            }
        }
        let (before, extent) = match tracks {
            true => (
                Some(quote!(let mut touched = rt::Extent::untouched(#input.len());)),
                quote!(touched),
            ),
            false => (None, quote!(rt::Extent::prefix(#last_end, #input.len()))),
        };
        let fields = self.fields().map(|slot| {
            let name = self.variable(slot);
            if self.g.storage.shared.contains(&self.slot_ref(slot)) {
                quote!(#name: rt::Shared::new(#name))
            } else {
                quote!(#name)
            }
        });
        let ty = &self.names().ty;
        quote! {
            #before
            #code
            let extent = #extent.shifted(#input.offset());
            Ok(#ty { #(#fields,)* extent, borrow: ::core::marker::PhantomData })
        }
    }

    /// `tracks` says whether the variable `touched` is kept.
    fn term(&self, term: &Term, tracks: bool) -> TokenStream {
        match &term.kind {
            TermKind::Define { slot, value, .. } => {
                let (name, value) =
                    (self.variable(*slot), self.fitted(value, self.slot_type(*slot)));
                quote!(let #name = #value;)
            }
            TermKind::Check { condition, message } => {
                let error = self.error(self.g.wording.check(condition.span, message.as_deref()));
                let condition = self.condition(condition);
                quote!(if !#condition { return Err(#error); })
            }
            TermKind::Parse(parse) => self.parse(parse, term.span, tracks && !parse.is_elsewhere()),
        }
    }

    fn touch_extent(&self, parse: &Parse, touches: bool) -> TokenStream {
        let [start, end] = [parse.outputs.start, parse.outputs.end].map(|slot| self.variable(slot));
        if touches {
            quote!(touched.touch(rt::Extent::from(#start..#end));)
        } else {
            TokenStream::new()
        }
    }

    fn parse(&self, parse: &Parse, term: Span, touches: bool) -> TokenStream {
        let [start, end] = [parse.outputs.start, parse.outputs.end].map(|slot| self.variable(slot));
        let own_touch = self.touch_extent(parse, touches);
        if let Some((place, input)) = parse.claim() {
            let (place, input) = (self.place(place, term), self.variable(*input));
            let body = (!parse.lazy).then(|| self.eager_body(parse, term, false));
            return quote! {
                #place
                let (#input, #start, #end) = (part, left, left + part.len());
                #own_touch
                #body
            };
        }
        match &parse.body {
            _ if parse.lazy => TokenStream::new(),
            Body::Loop(_) => {
                let (body, touch) = (
                    self.eager_body(parse, term, true),
                    touches.then(|| quote!(touched.touch(covered);)),
                );
                quote!(#body #touch)
            }
            _ => {
                let body = self.eager_body(parse, term, true);
                quote!(#body #own_touch)
            }
        }
    }

    /// Statements that bind the term's value and, if `with_extent`, its start and end.
    fn eager_body(&self, parse: &Parse, term: Span, with_extent: bool) -> TokenStream {
        let [value, start, end] = [parse.outputs.value, parse.outputs.start, parse.outputs.end]
            .map(|slot| self.variable(slot));
        let extent =
            with_extent.then(|| quote!(let rt::Extent { start: #start, end: #end } = extent;));
        let parsed = match &parse.body {
            Body::Loop(array) => {
                let run = self.run_loop(array, parse.outputs.value);
                return quote!(#run #extent);
            }
            Body::Unit(unit) => self.unit(unit, term),
            Body::Switch(switch) => self.switch(switch, parse.outputs.value),
        };
        quote!(let (#value, extent) = #parsed; #extent)
    }

    /// The body of the function that forces a lazy term of `node`.
    pub fn force(&self, parse: &Parse, term: Span) -> TokenStream {
        let fields = self.unpack(&quote!(node), Storage::needed_by(self.alternative, parse));
        let at = match parse.claim() {
            Some(&(_, input)) => {
                let input = self.variable(input);
                quote!(#input.offset())
            }
            None => quote!(node.extent.start.min(node.extent.end)),
        };
        let frame =
            parse.frame.as_ref().filter(|_| parse.claim().is_none()).map(|(place, input)| {
                let (place, input) = (self.place(place, term), self.variable(*input));
                quote!(#place let #input = part;)
            });
        let cover = parse.claim().filter(|_| {
            matches!(&parse.body, Body::Switch(_)) && self.g.costs.is_costly_body(&parse.body)
        });
        let cover = cover.map(|&(_, input)| {
            let input = self.variable(input);
            quote!(cx.cover(#input.len());)
        });
        let value = match &parse.body {
            Body::Loop(array) => self.begin_loop(array, parse.outputs.value),
            Body::Unit(unit) => without_extent(self.unit(unit, term)),
            Body::Switch(switch) => without_extent(self.switch(switch, parse.outputs.value)),
        };
        quote! {
            #fields
            let at = #at;
            #frame
            #cover
            let value = #value;
            Ok(value)
        }
    }
}

fn without_extent(parsed: TokenStream) -> TokenStream {
    quote!((#parsed).0)
}
