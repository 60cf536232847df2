//! Implementations of `Walk`, on which `validate()` runs.

use proc_macro2::TokenStream;
use quote::quote;

use super::types::is_scalar;
use super::{Generator, Scope};
use crate::ir::{CHOICE, Member, Type};

impl Generator<'_> {
    pub fn walk_impl(&self, ty: &TokenStream, body: &TokenStream) -> TokenStream {
        let (tables, context) = (&self.names.tables, self.context());
        quote! {
            impl<'a> rt::Walk<#tables<'a>> for #ty {
                #[inline]
                fn walk(&self, cx: #context, visitor: &mut impl rt::Visitor) -> rt::Parsed<()> {
                    #body
                }
            }
        }
    }
}

impl Scope<'_> {
    pub fn walk(&self) -> TokenStream {
        let members = self.alternative.members.iter().map(|member| self.walk_member(member));
        let mut body = quote! {
            visitor.event(rt::Event::Node(self.extent.span()));
            #(#members)*
            visitor.event(rt::Event::End);
            Ok(())
        };
        if self.g.costs.nests[self.rule] {
            body = quote!(cx.descend(self.extent.end, |cx| { #body }));
        }
        // Nodes can be shared, so a tree can be far larger than the work that made it.
        let is_leaf =
            self.alternative.members.iter().all(|member| is_scalar(self.slot_type(member.slot)));
        let step =
            (!is_leaf).then(|| quote!(cx.cover(self.extent.end); cx.step(self.extent.end)?;));
        let ty = &self.names().ty;
        self.g.walk_impl(&quote!(#ty<'a>), &quote!(#step #body))
    }

    fn walk_member(&self, member: &Member) -> TokenStream {
        let (slot, field) = (&self.alternative.slots[member.slot], self.variable(member.slot));
        let key = |name: &str| quote!(visitor.event(rt::Event::Field(#name)););
        let named = key(member.name.as_deref().unwrap_or(CHOICE));
        if slot.lazy {
            let forced = self.raw_member(&quote!(self), member);
            let walk = if matches!(slot.ty, Type::Array(_)) {
                quote!(walk_lazy_array)
            } else {
                quote!(walk_lazy)
            };
            return quote!(#named rt::#walk(#forced, cx, visitor)?;);
        }
        let walk = quote!(rt::Walk::walk(&self.#field, cx, visitor)?;);
        match &slot.ty {
            Type::Choice(site) if member.name.is_none() => {
                let (choice, ty) = (&self.g.names.terms[site], self.g.raw_type(&slot.ty));
                let variants =
                    self.g.program.variants(*site).iter().zip(self.g.variant_names(*site));
                let arms = variants.filter(|(variant, _)| variant.shown).map(|(variant, ident)| {
                    let named = key(&variant.name);
                    quote!(#choice::#ident { .. } => { #named #walk })
                });
                quote!(match ::core::convert::identity::<&#ty>(&self.#field) { #(#arms)* _ => {} })
            }
            Type::Optional(_) if !member.labelled => {
                quote!(if self.#field.is_some() { #named #walk })
            }
            _ => quote!(#named #walk),
        }
    }
}
