//! The type of a rule: a struct, or an enum with a struct for each alternative.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::docs;
use super::types::derive_clone;
use super::{Generator, Scope};
use crate::ir::{Body, RuleId, START, SlotId, Type};

impl<'g> Generator<'g> {
    /// Whether users can get hold of a rule's node. A call of a value rule gives only the value.
    fn is_public(&self, rule: RuleId) -> bool {
        let declared = &self.program.rules[rule];
        !declared.is_value || declared.is_entry || rule == START
    }

    pub fn node_types(&'g self, rule: RuleId) -> TokenStream {
        let declared = &self.program.rules[rule];
        let summary = docs(&declared.docs, || format!("The rule `{}`.", declared.name));
        let mut code = TokenStream::new();
        if declared.alternatives.len() > 1 {
            code.extend(self.enum_type(rule, &summary));
        }
        for scope in self.scopes(rule) {
            let fallback =
                || format!("Alternative {} of the rule `{}`.", scope.index + 1, declared.name);
            let summary = if declared.alternatives.len() > 1 {
                docs(&scope.alternative.docs, fallback)
            } else {
                summary.clone()
            };
            code.extend([scope.struct_type(&summary), scope.term_types()]);
        }
        if self.is_public(rule) && declared.parent.is_none() {
            let (ty, entry_points) = (&self.names.rules[rule].ty, self.entry_points(rule, false));
            code.extend(quote!(impl<'a> #ty<'a> { #entry_points }));
        }
        code
    }

    fn visibility(&self, rule: RuleId) -> Option<TokenStream> {
        self.is_public(rule).then(|| quote!(pub))
    }

    fn enum_type(&'g self, rule: RuleId, summary: &TokenStream) -> TokenStream {
        let names = &self.names.rules[rule];
        let (ty, visibility) = (&names.ty, self.visibility(rule));
        let variants: Vec<_> =
            names.alternatives.iter().map(|alternative| &alternative.variant).collect();
        let structs = names.alternatives.iter().map(|alternative| &alternative.ty);
        let variant_docs = self.scopes(rule).map(|scope| {
            docs(&scope.alternative.docs, || format!("Alternative {}.", scope.index + 1))
        });
        let derive = derive_clone(self.storage.is_copy(&Type::Node(rule), self.program));
        let getters = self.getters(rule);
        let public = self.is_public(rule).then(|| {
            let (methods, accessors) = (self.node_methods(), self.common_accessors(rule));
            let walk = self.walk_impl(&quote!(#ty<'a>), &quote!(match self { #(Self::#variants(node) => node.walk(cx, visitor),)* }));
            quote! {
                impl<'a> #ty<'a> { #accessors #methods }

                impl ::core::fmt::Debug for #ty<'_> {
                    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        match self { #(Self::#variants(node) => ::core::fmt::Debug::fmt(node, f),)* }
                    }
                }

                #walk
            }
        });
        quote! {
            #summary
            #derive
            #[non_exhaustive]
            #visibility enum #ty<'a> {
                #(#variant_docs #variants(#structs<'a>),)*
            }

            impl<'a> #ty<'a> {
                #[inline(always)]
                fn extent(&self) -> rt::Extent {
                    match self { #(Self::#variants(node) => node.extent,)* }
                }

                #[inline(always)]
                fn own(mut self, part: ipg::Input<'_>) -> Self {
                    match &mut self { #(Self::#variants(node) => node.extent = part.span().into(),)* }
                    self
                }
            }

            #public
            #getters
        }
    }

    /// The public methods that every node has.
    fn node_methods(&self) -> TokenStream {
        quote! {
            /// The file offsets of the bytes that this has touched, if there are any.
            #[inline]
            pub fn span(&self) -> ::core::option::Option<::core::ops::Range<usize>> {
                self.extent().span()
            }

            /// Forces every lazy term in and below this node, and gives the first failure.
            #[inline]
            pub fn validate(&self) -> ::core::result::Result<(), ipg::Error> {
                self.validate_with(ipg::Limits::new())
            }

            /// The same, under other limits.
            #[inline]
            pub fn validate_with(&self, limits: ipg::Limits) -> ::core::result::Result<(), ipg::Error> {
                rt::Walk::walk(self, &mut rt::Context::new(limits), &mut rt::Validator)
            }
        }
    }
}

impl Scope<'_> {
    pub fn fields(&self) -> impl Iterator<Item = SlotId> {
        self.g.storage.fields[self.rule][self.index].iter().copied()
    }

    fn struct_type(&self, summary: &TokenStream) -> TokenStream {
        let (g, ty, visibility) = (self.g, &self.names().ty, self.g.visibility(self.rule));
        let fields = self.fields().map(|slot| {
            let (name, ty) = (self.variable(slot), self.variable_type(slot));
            if g.storage.shared.contains(&self.slot_ref(slot)) {
                quote!(#name: rt::Shared<#ty>)
            } else {
                quote!(#name: #ty)
            }
        });
        let derive = derive_clone(g.storage.is_copy_alternative(self.rule, self.index, g.program));
        let public = g.is_public(self.rule).then(|| {
            let (accessors, debug) = self.accessors();
            let (methods, walk) = (g.node_methods(), self.walk());
            quote!(impl<'a> #ty<'a> { #accessors #methods } #debug #walk)
        });
        quote! {
            #summary
            #derive
            #visibility struct #ty<'a> {
                #(#fields,)*
                extent: rt::Extent,
                borrow: ::core::marker::PhantomData<&'a [u8]>,
            }

            impl<'a> #ty<'a> {
                #[inline(always)]
                fn extent(&self) -> rt::Extent {
                    self.extent
                }

                #[inline(always)]
                fn own(self, part: ipg::Input<'_>) -> Self {
                    Self { extent: part.span().into(), ..self }
                }
            }

            #public
        }
    }

    /// The types of the alternative's loops and mixed switches.
    fn term_types(&self) -> TokenStream {
        let types = self.alternative.parses().map(|parse| {
            match (&parse.body, self.slot_type(parse.outputs.value)) {
                (Body::Loop(array), _) => self.loop_type(array, parse.outputs.value),
                (_, Type::Choice(site)) => self.g.choice_type(*site),
                _ => TokenStream::new(),
            }
        });
        types.collect()
    }
}
