//! The methods that give a node's members, and the `Debug` that shows them.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::docs;
use super::names::{Namer, snake};
use super::types::coerce;
use super::{Generator, Scope};
use crate::ir::{CHOICE, Member, RuleId, Type};

/// A member, as its method needs it.
struct Accessor<'m> {
    name: &'m str,
    docs: &'m str,
    labelled: bool,
    ty: &'m Type,
    /// The raw value of `self`, or for a lazy member the result of forcing it with `cx`.
    raw: TokenStream,
    lazy: bool,
    can_loop: bool,
}

impl<'g> Generator<'g> {
    /// The methods, and the name of each.
    fn methods(&self, accessors: &[Accessor<'_>]) -> (TokenStream, Vec<Ident>) {
        let mut namer = Namer::methods();
        let mut order: Vec<usize> = (0..accessors.len()).collect();
        order.sort_by_key(|&index| !accessors[index].labelled);
        let mut named: Vec<_> = order
            .into_iter()
            .map(|index| (index, namer.take(&snake(accessors[index].name))))
            .collect();
        named.sort_by_key(|(index, _)| *index);
        let names: Vec<Ident> = named.into_iter().map(|(_, name)| name).collect();
        let methods = accessors
            .iter()
            .zip(&names)
            .map(|(accessor, name)| self.method(accessor, name, &mut namer));
        (methods.collect(), names)
    }

    fn method(&self, accessor: &Accessor<'_>, name: &Ident, namer: &mut Namer) -> TokenStream {
        let Accessor { ty, raw, .. } = accessor;
        let (summary, presented) = (
            docs(accessor.docs, || format!("The grammar's `{}`.", accessor.name)),
            self.presented_type(ty),
        );
        let inline = self.inline(1);
        if !accessor.lazy {
            let value = self.present(raw.clone(), ty);
            return quote!(#summary #inline pub fn #name(&self) -> #presented { #value });
        }
        let (value, result) = (
            self.present(quote!(value), ty),
            quote!(::core::result::Result<#presented, ipg::Error>),
        );
        let body = quote! {
            let cx = &mut rt::Context::new(limits);
            let value = #raw?;
            Ok(#value)
        };
        let limited = accessor.can_loop.then(|| {
            let name = namer.take(&format!("{}_with", snake(accessor.name)));
            let summary = docs("", || format!("Forces `{}` under other limits.", accessor.name));
            quote!(#summary #[inline] pub fn #name(&self, limits: ipg::Limits) -> #result { #body })
        });
        quote! {
            #summary
            #inline
            pub fn #name(&self) -> #result {
                let limits = ipg::Limits::new();
                #body
            }

            #limited
        }
    }

    /// The private functions that fetch what all alternatives of a rule have.
    pub fn getters(&'g self, rule: RuleId) -> TokenStream {
        let (names, context) = (&self.names.rules[rule], self.context());
        let commons = self.program.rules[rule]
            .common
            .iter()
            .zip(&names.getters)
            .filter(|(common, _)| common.ty != Type::Error);
        let getters = commons.map(|(common, getter)| {
            let (ty, raw, inline) = (&names.ty, self.raw_type(&common.ty), self.inline(1));
            let arms = self.scopes(rule).map(|scope| {
                let member = scope.alternative.member(&common.name).expect("every alternative has it");
                let mut value = scope.raw_member(&quote!(node), member);
                if scope.alternative.slots[member.slot].lazy {
                    value = quote!(#value?);
                }
                let (variant, value) = (&scope.names().variant, coerce(value, scope.slot_type(member.slot), &common.ty));
                quote!(#ty::#variant(node) => #value,)
            });
            match common.lazy {
                true => quote!(#inline fn #getter<'a>(node: &#ty<'a>, cx: #context) -> rt::Parsed<#raw> { Ok(match node { #(#arms)* }) }),
                false => quote!(#inline fn #getter<'a>(node: &#ty<'a>) -> #raw { match node { #(#arms)* } }),
            }
        });
        getters.collect()
    }

    pub fn common_accessors(&'g self, rule: RuleId) -> TokenStream {
        let commons = self.program.rules[rule].common.iter().zip(&self.names.rules[rule].getters);
        let accessors =
            commons.filter(|(common, _)| common.ty != Type::Error).map(|(common, getter)| {
                let members = || {
                    self.scopes(rule)
                        .filter_map(|scope| Some((scope.alternative.member(&common.name)?, scope)))
                };
                Accessor {
                    name: &common.name,
                    docs: members()
                        .map(|(member, _)| member.docs.as_str())
                        .find(|docs| !docs.is_empty())
                        .unwrap_or_default(),
                    labelled: members().any(|(member, _)| member.labelled),
                    ty: &common.ty,
                    raw: if common.lazy {
                        quote!(self::#getter(self, cx))
                    } else {
                        quote!(self::#getter(self))
                    },
                    lazy: common.lazy,
                    can_loop: members().any(|(member, scope)| scope.can_loop(member)),
                }
            });
        self.methods(&accessors.collect::<Vec<_>>()).0
    }
}

impl Scope<'_> {
    /// A member's owned raw value, or the result of forcing it with `cx`. `node` is a reference.
    pub fn raw_member(&self, node: &TokenStream, member: &Member) -> TokenStream {
        let field = self.variable(member.slot);
        match self.g.names.forces.get(&self.slot_ref(member.slot)) {
            Some(force) => quote!(self::#force(#node, cx)),
            None => self.g.owned(quote!(#node.#field), self.slot_type(member.slot)),
        }
    }

    fn can_loop(&self, member: &Member) -> bool {
        self.alternative
            .parse(member.slot)
            .is_some_and(|parse| parse.lazy && self.g.costs.is_costly_body(&parse.body))
    }

    /// The methods, and the implementation of `Debug`, which forces nothing.
    pub fn accessors(&self) -> (TokenStream, TokenStream) {
        let accessors = self.alternative.members.iter().map(|member| Accessor {
            name: member.name.as_deref().unwrap_or(CHOICE),
            docs: &member.docs,
            labelled: member.labelled,
            ty: self.slot_type(member.slot),
            raw: self.raw_member(&quote!(self), member),
            lazy: self.alternative.slots[member.slot].lazy,
            can_loop: self.can_loop(member),
        });
        let accessors: Vec<_> = accessors.collect();
        let (methods, names) = self.g.methods(&accessors);
        let fields = accessors.iter().zip(names).filter(|(accessor, _)| !accessor.lazy).map(
            |(accessor, method)| {
                let (name, value) = (accessor.name, quote!(Self::#method(self)));
                if *accessor.ty == Type::Bytes {
                    quote!(f.field(#name, &rt::Text(#value));)
                } else {
                    quote!(f.field(#name, &#value);)
                }
            },
        );
        let finish = if accessors.iter().any(|accessor| accessor.lazy) {
            quote!(finish_non_exhaustive)
        } else {
            quote!(finish)
        };
        let ty = &self.names().ty;
        let name = ty.to_string();
        let mut body = quote!(let mut f = f.debug_struct(#name); #(#fields)* f.#finish());
        if self.g.costs.nests[self.rule] {
            body = quote!(rt::with_stack(|| { #body }));
        }
        let debug = quote! {
            impl ::core::fmt::Debug for #ty<'_> {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #body
                }
            }
        };
        (methods, debug)
    }
}
