//! Switches, and the enums of those whose arms differ.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::docs;
use super::names::{Namer, camel};
use super::types::{coerce, derive_clone};
use super::{Generator, Scope};
use crate::ir::{Arm, SlotId, SlotRef, Switch, Type};

impl Generator<'_> {
    pub fn variant_names(&self, site: SlotRef) -> Vec<Ident> {
        let mut namer = Namer::new(&[]);
        self.program
            .variants(site)
            .iter()
            .map(|variant| namer.take(&camel(&variant.name)))
            .collect()
    }

    pub fn choice_type(&self, site: SlotRef) -> TokenStream {
        let (name, lifetime, variants) =
            (&self.names.terms[&site], self.choice_lifetime(site), self.program.variants(site));
        let (mut declarations, mut walks) = (Vec::new(), Vec::new());
        for (variant, ident) in variants.iter().zip(self.variant_names(site)) {
            let docs = docs("", || format!("The arm `{}`.", variant.name));
            let payload =
                variant.ty.as_ref().map(|ty| self.presented_type(ty)).map(|ty| quote!((#ty)));
            declarations.push(quote!(#docs #ident #payload));
            walks.push(match payload {
                Some(_) => quote!(Self::#ident(value) => value.walk(cx, visitor)),
                None => quote!(Self::#ident => Ok(visitor.event(rt::Event::Absent))),
            });
        }
        let owner = &self.names.rules[site.rule].alternatives[site.alternative].ty;
        let docs = docs("", || format!("What a switch of `{owner}` has chosen."));
        let derive = derive_clone(self.storage.is_copy(&Type::Choice(site), self.program));
        let walk = self.walk_impl(&quote!(#name #lifetime), &quote!(match self { #(#walks,)* }));
        quote! {
            #docs
            #derive
            #[derive(Debug)]
            #[non_exhaustive]
            pub enum #name #lifetime {
                #(#declarations,)*
            }

            #walk
        }
    }
}

impl Scope<'_> {
    /// An expression for the switch's value and extent.
    pub fn switch(&self, switch: &Switch, slot: SlotId) -> TokenStream {
        let reachable = switch.arms.iter().position(|arm| arm.condition.is_none());
        let otherwise = match reachable {
            Some(index) => self.arm(&switch.arms[index], slot),
            None => {
                let error = self.error(self.g.wording.no_arm());
                quote!(return Err(#error))
            }
        };
        let tests = switch.arms.iter().map_while(|arm| {
            let (condition, body) = (self.condition(arm.condition.as_ref()?), self.arm(arm, slot));
            Some(quote!(() if #condition => { #body }))
        });
        let ty = self.variable_type(slot);
        // Arms are guards, not an `else if` chain, so that a long switch does not nest.
        quote!({
            let element: (#ty, rt::Extent) = match () {
                #(#tests)*
                () => { #otherwise }
            };
            element
        })
    }

    fn arm(&self, arm: &Arm, slot: SlotId) -> TokenStream {
        let unit = self.unit(&arm.unit, arm.unit.span);
        let given = if arm.unit.optional {
            Type::Optional(Box::new(arm.unit.ty.clone()))
        } else {
            arm.unit.ty.clone()
        };
        let value = match self.slot_type(slot) {
            Type::Choice(site) => {
                let (name, variant) =
                    (&self.g.names.terms[site], &self.g.variant_names(*site)[arm.variant]);
                let payload = (!arm.is_nothing)
                    .then(|| self.g.present(quote!(value), &given))
                    .map(|value| quote!((#value)));
                quote!(#name::#variant #payload)
            }
            _ if arm.is_nothing => quote!(None),
            joined => coerce(quote!(value), &given, joined),
        };
        let extent = match arm.unit.place.within {
            Some(_) => {
                let rest = self.position(&arm.unit.rest);
                quote!(rt::Extent::from(#rest..#rest))
            }
            None => quote!(extent),
        };
        quote!(let (value, extent) = #unit; (#value, #extent))
    }
}
