//! The functions that parse a rule.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::docs::docs;
use super::types::raw_int;
use super::{Generator, Scope};
use crate::ir::{INPUT, RuleId, Target, Type, Unit, parameter_slot};

/// Inlining lets the optimiser drop the fields that a caller does not read, and merge the bounds
/// checks of the rest. It is forced for code of up to this many terms.
const ALWAYS_INLINED: usize = 150;

impl<'g> Generator<'g> {
    pub fn inline(&self, weight: usize) -> TokenStream {
        if weight > ALWAYS_INLINED {
            return quote!(#[inline]);
        }
        quote!(#[cfg_attr(not(debug_assertions), inline(always))])
    }

    pub fn is_inlined(&self, rule: RuleId) -> bool {
        self.weight(rule) <= ALWAYS_INLINED
    }

    fn weight(&self, rule: RuleId) -> usize {
        if self.costs.counted[rule] { usize::MAX } else { self.costs.weight[rule] }
    }

    /// The rule's function, one for each alternative, and one for each lazy term.
    pub fn parsers(&'g self, rule: RuleId) -> TokenStream {
        let names = &self.names.rules[rule];
        let inline = self.inline(self.weight(rule));
        let scope = self.scope(rule, 0);
        let is_plain = names.alternatives.len() == 1
            && !self.costs.counted[rule]
            && !self.costs.memoised[rule];
        let body =
            if is_plain { scope.alternative() } else { self.guarded(rule, self.choice(rule)) };
        let signature = scope.signature(&names.ty);
        let function = &names.function;
        let mut code = quote!(#inline fn #function #signature { #body });
        for scope in self.scopes(rule) {
            if !is_plain {
                let (function, signature) =
                    (&scope.names().function, scope.signature(&scope.names().ty));
                let body = scope.alternative();
                code.extend(quote!(#inline fn #function #signature { #body }));
            }
            code.extend(scope.forces());
        }
        code
    }

    /// Tries the alternatives in order.
    fn choice(&'g self, rule: RuleId) -> TokenStream {
        let (names, arguments) = (&self.names.rules[rule], self.scope(rule, 0).own_arguments());
        if let [only] = &names.alternatives[..] {
            let function = &only.function;
            return quote!(self::#function(#(#arguments,)* cx));
        }
        let stop = self.costs.costly[rule]
            .then(|| quote!(Err(error) if error.kind().is_limit() => return Err(error),));
        let tries = names.alternatives.iter().enumerate().map(|(index, alternative)| {
            let (ty, variant, function) = (&names.ty, &alternative.variant, &alternative.function);
            let failed = if index == 0 {
                quote!(Err(error) => error)
            } else {
                quote!(Err(rest) => rt::furthest(error, rest))
            };
            quote! {
                let error = match self::#function(#(#arguments,)* cx) {
                    Ok(node) => return Ok(#ty::#variant(node)),
                    #stop
                    #failed,
                };
            }
        });
        quote!(#(#tries)* Err(error))
    }

    /// Adds the limits and the memo table that a rule needs.
    fn guarded(&'g self, rule: RuleId, mut body: TokenStream) -> TokenStream {
        let scope = self.scope(rule, 0);
        let input = scope.variable(INPUT);
        if self.costs.is_recursive(rule) {
            body = quote!(cx.descend(#input.offset(), |cx| { #body }));
        }
        if self.costs.memoised[rule] {
            let (table, inline) = (format_ident!("rule_{rule}"), self.inline(self.weight(rule)));
            let parts = scope.own_arguments().into_iter().zip(scope.parameter_types()).map(
                |(argument, ty)| match ty {
                    Type::Bytes => quote!(rt::Identity::of(#argument)),
                    _ => argument,
                },
            );
            let key = tuple(&parts.collect::<Vec<_>>());
            body = quote!(cx.memoised(#input.offset(), |stored| &mut stored.#table, || #key, #inline |cx| { #body }));
        }
        let step = self.costs.counted[rule].then(|| quote!(cx.step(#input.offset())?;));
        quote!(#step #body)
    }

    pub fn memo_tables(&'g self) -> TokenStream {
        let tables =
            (0..self.program.rules.len()).filter(|&rule| self.costs.memoised[rule]).map(|rule| {
                let parts = self.scope(rule, 0).parameter_types().map(|ty| match ty {
                    Type::Bytes => quote!(rt::Identity),
                    _ => self.raw_type(ty),
                });
                let (table, key, node) = (
                    format_ident!("rule_{rule}"),
                    tuple(&parts.collect::<Vec<_>>()),
                    &self.names.rules[rule].ty,
                );
                quote!(#table: rt::Memo<#key, #node<'a>>)
            });
        let name = &self.names.tables;
        quote! {
            #[doc(hidden)]
            #[derive(Default)]
            pub struct #name<'a> {
                #(#tables,)*
                borrow: ::core::marker::PhantomData<&'a [u8]>,
            }
        }
    }

    /// `parse` and `parse_with`, as free functions or for the rule's `impl`.
    pub fn entry_points(&'g self, rule: RuleId, is_free: bool) -> TokenStream {
        let scope = self.scope(rule, 0);
        let (ty, function, input) =
            (&self.names.rules[rule].ty, &self.names.rules[rule].function, scope.variable(INPUT));
        let names: Vec<_> = scope.parameter_slots().map(|slot| scope.variable(slot)).collect();
        let types: Vec<_> = scope
            .parameter_types()
            .map(|ty| match ty {
                Type::Bytes => quote!(impl ::core::convert::Into<ipg::Input<'a>>),
                _ => self.presented_type(ty),
            })
            .collect();
        let raw = names.iter().zip(scope.parameter_types()).map(|(name, ty)| match ty {
            Type::Bytes => quote!(#name.into()),
            _ => raw_int(quote!(#name), ty),
        });
        let (lifetime, owner) =
            if is_free { (Some(quote!(<'a>)), quote!(self)) } else { (None, quote!(Self)) };
        let summary = docs("", || {
            format!("Parses the input with the rule `{}`.", self.program.rules[rule].name)
        });
        quote! {
            #summary
            #[inline]
            pub fn parse #lifetime(#(#names: #types),*) -> ::core::result::Result<#ty<'a>, ipg::Error> {
                #owner::parse_with(#(#names,)* ipg::Limits::new())
            }

            /// The same, under other limits.
            #[inline]
            pub fn parse_with #lifetime(#(#names: #types,)* limits: ipg::Limits) -> ::core::result::Result<#ty<'a>, ipg::Error> {
                #(let #names = #raw;)*
                let cx = &mut rt::Context::new(limits);
                cx.cover(ipg::Input::len(#input));
                self::#function(#(#names,)* cx)
            }
        }
    }
}

/// Rust compares tuples of up to 12 parts.
fn tuple(parts: &[TokenStream]) -> TokenStream {
    const WIDEST: usize = 12;
    if parts.len() <= WIDEST {
        return quote!((#(#parts,)*));
    }
    tuple(&parts.chunks(WIDEST).map(tuple).collect::<Vec<_>>())
}

impl<'g> Scope<'g> {
    /// The input's, then the parameters'.
    fn parameter_slots(&self) -> std::ops::Range<usize> {
        INPUT..parameter_slot(self.g.program.rules[self.rule].parameters.len())
    }

    fn parameter_types(&self) -> impl Iterator<Item = &'g Type> + use<'g> {
        self.alternative.slots[self.parameter_slots()].iter().map(|slot| &slot.ty)
    }

    /// The function's own input and parameters, to pass on.
    fn own_arguments(&self) -> Vec<TokenStream> {
        let pass = |slot| {
            let name = self.variable(slot);
            self.g.owned(quote!(#name), self.slot_type(slot))
        };
        self.parameter_slots().map(pass).collect()
    }

    fn signature(&self, node: &Ident) -> TokenStream {
        let names = self.parameter_slots().map(|slot| self.variable(slot));
        let (types, context) =
            (self.parameter_slots().map(|slot| self.variable_type(slot)), self.g.context());
        quote!(<'a>(#(#names: #types,)* cx: #context) -> rt::Parsed<#node<'a>>)
    }

    /// How many terms a unit runs, if they are inlined.
    pub fn weight_of(&self, unit: &Unit) -> usize {
        match &unit.target {
            Target::Rule(call) if self.g.is_inlined(call.rule) => self.g.weight(call.rule),
            _ => 1,
        }
    }

    fn forces(&self) -> TokenStream {
        let lazy = self
            .alternative
            .terms
            .iter()
            .filter_map(|term| Some((term.parse().filter(|parse| parse.lazy)?, term.span)));
        let functions = lazy.map(|(parse, span)| {
            let function = &self.g.names.forces[&self.slot_ref(parse.outputs.value)];
            let (node, context, ty) = (&self.names().ty, self.g.context(), self.variable_type(parse.outputs.value));
            let weight = parse.units().into_iter().map(|unit| self.weight_of(unit)).sum();
            let (inline, body) = (self.g.inline(weight), self.force(parse, span));
            quote!(#inline fn #function<'a>(node: &#node<'a>, cx: #context) -> rt::Parsed<#ty> { #body })
        });
        functions.collect()
    }
}
