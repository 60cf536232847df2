//! A loop is a struct that parses one element at a time. An eager array is checked by running it,
//! and a lazy array or an iterator runs it again.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::docs;
use super::integers::{range, working_type};
use super::types::{cast, derive_clone, literal};
use super::{Generator, Scope};
use crate::analysis::Storage;
use crate::ir::{ArrayType, Body, Loop, Range, Repr, SlotId, Type};

impl Generator<'_> {
    /// The field that has the loop variable of an array's next element.
    pub fn counter_of(&self, array: &ArrayType) -> Ident {
        let site = *array.loops.first().expect("an array comes from a loop");
        let Body::Loop(body) = &self.program.parse(site).body else {
            unreachable!("the site is a loop")
        };
        self.names.rules[site.rule].alternatives[site.alternative].variables[body.index].clone()
    }
}

/// The slots that change from one element to the next, or are set up for them.
fn state(array: &Loop) -> impl Iterator<Item = SlotId> {
    [array.index, array.first, array.position]
        .into_iter()
        .chain(array.folds.iter().map(|fold| fold.slot))
}

impl Scope<'_> {
    /// The eager slots that a loop carries, and whether it also needs its node to force lazy ones.
    fn carried(&self, slot: SlotId) -> (Vec<SlotId>, bool) {
        let carried = Storage::carried(self.g.program, self.slot_ref(slot)).into_iter();
        let (lazy, eager): (Vec<_>, Vec<_>) =
            carried.partition(|&slot| self.alternative.slots[slot].lazy);
        (eager, !lazy.is_empty())
    }

    fn index_repr(&self, array: &Loop) -> Repr {
        self.slot_type(array.index).range().map_or(Repr::I128, |range| range.repr())
    }

    /// An expression for the loop before its first element.
    pub fn begin_loop(&self, array: &Loop, slot: SlotId) -> TokenStream {
        let (name, repr) = (&self.g.names.terms[&self.slot_ref(slot)], self.index_repr(array));
        let [index, first, position] =
            [array.index, array.first, array.position].map(|slot| self.variable(slot));
        let (from, limit) = match &array.bounds {
            Some((from, to)) => {
                let working = working_type(range(from).join(range(to)));
                let (to, least) = (self.int(to, working), cast(quote!(#first), repr, working));
                let limit = cast(quote!(#to.max(#least)), working, repr);
                (self.int(from, repr), Some(quote!(limit: #limit,)))
            }
            None => (literal(0, repr), None),
        };
        let (left, at) = (self.position(&array.left), &self.at);
        let folds = array.folds.iter().map(|fold| {
            let (name, initial) =
                (self.variable(fold.slot), self.fitted(&fold.initial, self.slot_type(fold.slot)));
            quote!(#name: #initial)
        });
        let (carried, needs_node) = self.carried(slot);
        let carried = carried.into_iter().map(|slot| {
            let name = self.variable(slot);
            let value = self.g.owned(quote!(#name), self.slot_type(slot));
            quote!(#name: #value)
        });
        let node = needs_node.then(|| quote!(node: node.clone(),));
        quote!({
            let #first = #from;
            #name {
                #index: #first, #first, #limit #position: #left, #(#folds,)* #(#carried,)* #node
                at: #at, done: false, borrow: ::core::marker::PhantomData,
            }
        })
    }

    /// Statements that run an eager loop. They bind its slots, `covered` and `extent`.
    pub fn run_loop(&self, array: &Loop, slot: SlotId) -> TokenStream {
        let begin = self.begin_loop(array, slot);
        let [value, first, position, count] =
            [slot, array.first, array.position, array.count].map(|slot| self.variable(slot));
        let (before, keep, after) = match self.slot_type(slot) {
            Type::Array(ty) if self.g.storage.is_stored(ty) => (
                quote!(let mut stored = rt::Vec::new();),
                Some(quote!(stored.push(element);)),
                quote!(rt::Stored::new(elements.#first as i128, stored)),
            ),
            _ => (
                quote!(let stored = elements.clone();),
                None,
                quote!(rt::Checked { elements: stored, len: #count }),
            ),
        };
        let folds = self.unpack(&quote!(elements), array.folds.iter().map(|fold| fold.slot));
        quote! {
            let mut elements = #begin;
            #before
            cx.cover(elements.reach());
            let (mut covered, mut #position, mut #count) = (rt::Extent::untouched(usize::MAX), elements.#position, 0usize);
            while let Some(element) = elements.advance(cx)? {
                covered.touch(element.extent);
                #position = element.extent.end;
                #count += 1;
                #keep
            }
            #folds
            let #value = #after;
            let extent = rt::Extent { start: covered.span().map_or(#position, |covered| covered.start), end: #position };
        }
    }

    /// The loop's struct and what it implements.
    pub fn loop_type(&self, array: &Loop, slot: SlotId) -> TokenStream {
        let (g, name) = (self.g, &self.g.names.terms[&self.slot_ref(slot)]);
        let (carried, needs_node) = self.carried(slot);
        let fields = state(array).chain(carried.iter().copied()).map(|slot| {
            let (name, ty) = (self.variable(slot), self.variable_type(slot));
            quote!(#name: #ty)
        });
        let (index, index_type, owner) =
            (self.variable(array.index), self.variable_type(array.index), &self.names().ty);
        let limit = array.bounds.is_some().then(|| quote!(limit: #index_type,));
        let node = needs_node.then(|| quote!(node: #owner<'a>,));
        let is_copy = !needs_node
            && carried.iter().all(|&slot| g.storage.is_copy(self.slot_type(slot), g.program));
        let derive = derive_clone(is_copy);
        let docs =
            docs("", || format!("The loop `{}` of `{owner}`.", self.alternative.slots[slot].name));

        let element = self.slot_type(array.current.value);
        let (raw, item, present) =
            (g.raw_type(element), g.presented_type(element), g.present(quote!(value), element));
        let (tables, context, inline) =
            (&g.names.tables, g.context(), g.inline(self.weight_of(&array.element)));
        let unpack = self.unpack(&quote!(self), state(array).chain(carried.iter().copied()));
        let node_reference = needs_node.then(|| quote!(let node = &self.node;));
        let scope = Self { at: quote!(at), ..self.clone() };
        let step = if array.independent {
            scope.independent_step(array)
        } else {
            scope.dependent_step(array)
        };
        let base = self.variable(array.element.place.base);
        let reach =
            if array.element.place.within.is_none() { quote!(self.#base.len()) } else { quote!(0) };
        let skip = array.independent.then(|| quote! {
            #[inline]
            fn skip(&mut self, _: #context, index_: u64) -> rt::Parsed<()> {
                self.#index = (self.#index as i128 + index_ as i128).min(self.limit as i128) as #index_type;
                Ok(())
            }
        });
        let specialised = self.specialised(&carried);
        let counted = (array.bounds.is_some() && array.while_.is_none() && array.until.is_none())
            .then(|| {
                quote! {
                    impl rt::Counted for #name<'_> {
                        #[inline]
                        fn remaining(&self) -> u64 {
                            (self.limit as i128 - self.#index as i128).min(u64::MAX as i128) as u64
                        }
                    }
                }
            });
        quote! {
            #docs
            #derive
            pub struct #name<'a> {
                #(#fields,)* #limit #node
                at: usize,
                done: bool,
                borrow: ::core::marker::PhantomData<&'a [u8]>,
            }

            impl<'a> rt::Elements for #name<'a> {
                type Raw = #raw;
                type Item = #item;
                type Tables = #tables<'a>;

                #inline
                fn advance(&mut self, cx: #context) -> rt::Parsed<::core::option::Option<rt::Placed<#raw>>> {
                    #unpack
                    #node_reference
                    let at = self.at;
                    #step
                }

                #[inline]
                fn present(value: #raw) -> #item {
                    #present
                }

                #[inline]
                fn reach(&self) -> usize {
                    #reach
                }

                #skip
                #specialised
            }

            #counted
        }
    }

    /// A copy of the whole loop for each value of its flags and byte orders, in which they are constants.
    fn specialised(&self, carried: &[SlotId]) -> Option<TokenStream> {
        const MOST_FLAGS: usize = 4;
        let flags =
            carried.iter().filter(|&&slot| self.slot_type(slot).range() == Some(Range::BOOL));
        let flags: Vec<&Ident> = flags.take(MOST_FLAGS).map(|&slot| self.variable(slot)).collect();
        let arms = (0..1 << flags.len()).map(|bits: i128| {
            let values: Vec<_> =
                (0..flags.len()).map(|flag| literal(bits >> flag & 1, Repr::U8)).collect();
            let tests = (0..flags.len()).map(|flag| bits >> flag & 1 == 1);
            quote!((#(#tests,)*) => run(Self { #(#flags: #values,)* ..self }),)
        });
        (!flags.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn specialised<__R>(self, run: impl ::core::ops::FnOnce(Self) -> __R) -> __R {
                    match (#(self.#flags != 0,)*) { #(#arms)* }
                }
            }
        })
    }

    /// Only an invalid interval ends the loop.
    fn independent_step(&self, array: &Loop) -> TokenStream {
        let (index, element) = (self.variable(array.index), &array.element);
        let (place, placed, cover) = (
            self.place(&element.place, element.span),
            self.placed(element, element.span),
            self.cover_slice(array),
        );
        quote! {
            if #index >= self.limit {
                return Ok(None);
            }
            self.#index = self.limit;
            cx.step(at)?;
            #place
            #cover
            self.#index = #index + 1;
            let (value, extent) = { #placed };
            Ok(Some(rt::Placed { value, extent }))
        }
    }

    /// The size of an element's slice is known only now.
    fn cover_slice(&self, array: &Loop) -> Option<TokenStream> {
        let base = self.variable(array.element.place.base);
        array.element.place.within.is_some().then(|| quote!(cx.cover(#base.len());))
    }

    /// The loop is done unless the element, its running values and its conditions all succeed.
    fn dependent_step(&self, array: &Loop) -> TokenStream {
        let [index, position] = [array.index, array.position].map(|slot| self.variable(slot));
        let [value, start, end] = [array.current.value, array.current.start, array.current.end]
            .map(|slot| self.variable(slot));
        let exhausted = array.bounds.is_some().then(|| quote!(|| #index >= self.limit));
        let while_ = array.while_.as_ref().map(|condition| {
            let condition = self.condition(condition);
            quote!(if !#condition { return Ok(None); })
        });
        let mut element = self.unit(&array.element, array.element.span);
        if array.stops_at_failure() {
            element = quote! {
                match rt::optional::<_, ipg::Error>(|| Ok(#element))? {
                    Some(element) if element.1.end > #position => element,
                    _ => return Ok(None),
                }
            };
        }
        let stuck = (array.bounds.is_none() && !array.stops_at_failure()).then(|| {
            let error = self.error(self.g.wording.stuck(array.element.span));
            quote!(if extent.end <= #position { return Err(#error); })
        });
        let cover = array.element.place.within.is_some().then(|| quote!(cx.cover(extent.end);));
        let folds = array.folds.iter().map(|fold| {
            let (name, next) =
                (self.variable(fold.slot), self.fitted(&fold.next, self.slot_type(fold.slot)));
            quote!(let #name = #next; self.#name = #name;)
        });
        let until =
            array.until.as_ref().map_or(quote!(false), |condition| self.condition(condition));
        quote! {
            if self.done #exhausted {
                return Ok(None);
            }
            self.done = true;
            #while_
            cx.step(at)?;
            let (#value, extent) = #element;
            #stuck
            #cover
            let (#start, #end, #position) = (extent.start, extent.end, extent.end);
            #(#folds)*
            self.done = #until;
            (self.#index, self.#position) = (#index + 1, #position);
            Ok(Some(rt::Placed { value: #value, extent }))
        }
    }
}
