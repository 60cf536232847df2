//! Enums and flags: open newtypes, so that an unknown value is data.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Generator;
use super::docs::docs;
use super::names::{Namer, snake};
use super::types::{literal, repr_type};
use crate::ir::Enum;

impl Generator<'_> {
    pub fn enums(&self) -> TokenStream {
        self.program
            .enums
            .iter()
            .zip(&self.names.enums)
            .map(|(declared, name)| self.newtype(declared, name))
            .collect()
    }

    fn newtype(&self, declared: &Enum, name: &Ident) -> TokenStream {
        let mut namer = Namer::new(&[]);
        let constants: Vec<Ident> = declared
            .values
            .iter()
            .map(|value| namer.take(&snake(&value.name).to_uppercase()))
            .collect();
        let values = declared.values.iter().map(|value| literal(value.value, declared.repr));
        let value_docs = declared
            .values
            .iter()
            .map(|value| docs(&value.docs, || format!("`{} = {}`", value.name, value.value)));
        let texts: Vec<&str> = declared.values.iter().map(|value| value.name.as_str()).collect();
        let summary = docs(&declared.docs, || {
            format!("The values of `{}`. Others can occur too.", declared.name)
        });
        let (repr, text) = (repr_type(declared.repr), name.to_string());
        let (methods, debug) = if declared.is_flags {
            let methods = quote! {
                /// Whether every bit of `other` is set.
                #[inline]
                pub const fn contains(self, other: Self) -> bool {
                    self.0 & other.0 == other.0
                }
            };
            (methods, quote!(::core::write!(f, "{}({:#x})", #text, self.0)))
        } else {
            let methods = quote! {
                /// The grammar's name for this value, if it has one.
                #[inline]
                pub const fn name(self) -> ::core::option::Option<&'static str> {
                    match self { #(Self::#constants => Some(#texts),)* _ => None }
                }
            };
            let debug = quote! {
                match self.name() {
                    Some(value) => f.write_str(value),
                    None => ::core::write!(f, "{}({})", #text, self.0),
                }
            };
            (methods, debug)
        };
        let union = declared.is_flags.then(|| {
            quote! {
                impl ::core::ops::BitOr for #name {
                    type Output = Self;

                    #[inline]
                    fn bitor(self, other: Self) -> Self {
                        Self(self.0 | other.0)
                    }
                }
            }
        });
        let walk = self.walk_impl(&quote!(#name), &quote!(self.0.walk(cx, visitor)));
        quote! {
            #summary
            #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct #name(pub #repr);

            impl #name {
                #(#value_docs pub const #constants: Self = Self(#values);)*
                #methods
            }

            impl ::core::fmt::Debug for #name {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #debug
                }
            }

            #union
            #walk
        }
    }
}
