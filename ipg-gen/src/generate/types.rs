//! The Rust types of values, and the conversions between them.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Generator, Scope, whole};
use crate::ir::{ArrayType, Body, Face, IntType, Repr, SlotId, SlotRef, TermKind, Type};
use crate::types::widen;

pub fn repr_type(repr: Repr) -> TokenStream {
    let name = format_ident!("{}", repr.name());
    quote!(#name)
}

pub fn literal(value: i128, repr: Repr) -> TokenStream {
    let digits: Literal =
        format!("{}{}", value.unsigned_abs(), repr.name()).parse().expect("a literal");
    if value < 0 { whole(quote!(-#digits)) } else { quote!(#digits) }
}

pub fn byte_string(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}

pub fn cast(value: TokenStream, from: Repr, to: Repr) -> TokenStream {
    let to_type = repr_type(to);
    if from == to { value } else { whole(quote!(#value as #to_type)) }
}

/// Converts a raw value to a type that its own is joined into.
pub fn coerce(value: TokenStream, from: &Type, to: &Type) -> TokenStream {
    match (from, to) {
        (Type::Int(from), Type::Int(to)) => cast(value, from.range.repr(), to.range.repr()),
        _ if from == to => value,
        (Type::Optional(from), Type::Optional(to)) => {
            let inner = coerce(quote!(value), from, to);
            quote!(#value.map(|value| #inner))
        }
        (_, Type::Optional(to)) => {
            let inner = coerce(value, from, to);
            quote!(Some(#inner))
        }
        _ => value,
    }
}

/// Whether a raw value is always passed by value.
pub fn is_scalar(ty: &Type) -> bool {
    matches!(ty.present(), Type::Int(_) | Type::Bytes)
}

fn only_loop(array: &ArrayType) -> SlotRef {
    *array.loops.first().expect("an array comes from a loop")
}

impl Generator<'_> {
    pub fn raw_type(&self, ty: &Type) -> TokenStream {
        let borrowing = |name| quote!(#name<'a>);
        match ty {
            Type::Int(int) => repr_type(int.range.repr()),
            Type::Bytes => quote!(ipg::Input<'a>),
            Type::Node(rule) => borrowing(&self.names.rules[*rule].ty),
            Type::Blackbox(handle) => borrowing(&self.names.handles[handle]),
            Type::Choice(site) => {
                let (name, lifetime) = (&self.names.terms[site], self.choice_lifetime(*site));
                quote!(#name #lifetime)
            }
            Type::Optional(inner) => {
                let inner = self.raw_type(inner);
                quote!(::core::option::Option<#inner>)
            }
            Type::Array(array) if self.storage.is_stored(array) => {
                let element = self.raw_type(&array.element);
                quote!(rt::Stored<#element>)
            }
            Type::Array(array) => {
                let elements = borrowing(&self.names.terms[&only_loop(array)]);
                if array.lazy { elements } else { quote!(rt::Checked<#elements>) }
            }
            Type::Unknown | Type::Error => unreachable!("a checked program uses no such value"),
        }
    }

    pub fn choice_lifetime(&self, site: SlotRef) -> Option<TokenStream> {
        let mut types = self.program.variants(site).iter().flat_map(|variant| &variant.ty);
        types.any(|ty| ty.present().range().is_none()).then(|| quote!(<'a>))
    }

    pub fn presented_type(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Int(IntType { face: Face::Bool, .. }) => quote!(bool),
            Type::Int(IntType { face: Face::Order, .. }) => quote!(ipg::Order),
            Type::Int(IntType { face: Face::Enum(id), .. }) => {
                let name = &self.names.enums[*id];
                quote!(#name)
            }
            Type::Bytes => quote!(&'a [u8]),
            Type::Optional(inner) => {
                let inner = self.presented_type(inner);
                quote!(::core::option::Option<#inner>)
            }
            Type::Array(array) if self.storage.is_stored(array) => {
                let (raw, presented) =
                    (self.raw_type(&array.element), self.presented_type(&array.element));
                quote!(ipg::StoredArray<#raw, #presented>)
            }
            Type::Array(array) => {
                let elements = &self.names.terms[&only_loop(array)];
                if array.lazy {
                    quote!(ipg::LazyArray<#elements<'a>>)
                } else {
                    quote!(ipg::Array<#elements<'a>>)
                }
            }
            _ => self.raw_type(ty),
        }
    }

    /// A raw value as users see it. A lazy array takes the variable `limits`.
    pub fn present(&self, value: TokenStream, ty: &Type) -> TokenStream {
        match ty {
            Type::Int(IntType { face: Face::Bool, .. }) => whole(quote!(#value != 0)),
            Type::Int(IntType { face: Face::Order, .. }) => quote!(ipg::Order::big_if(#value != 0)),
            Type::Int(IntType { face: Face::Enum(id), .. }) => {
                let (name, value) =
                    (&self.names.enums[*id], coerce(value, ty, &widen(ty, self.program)));
                quote!(#name(#value))
            }
            Type::Bytes => quote!(#value.bytes()),
            Type::Optional(inner) if is_scalar(inner) => {
                let inner = self.present(quote!(value), inner);
                quote!(#value.map(|value| #inner))
            }
            Type::Array(array) if self.storage.is_stored(array) => {
                let element = self.present(quote!(value), &array.element);
                quote!(ipg::StoredArray::new(#value, |value| #element))
            }
            Type::Array(array) if array.lazy => quote!(ipg::LazyArray::new(#value, limits)),
            Type::Array(_) => quote!(ipg::Array::new(#value)),
            _ => value,
        }
    }

    /// An owned raw value from a variable or field, which may be borrowed or shared.
    pub fn owned(&self, place: TokenStream, ty: &Type) -> TokenStream {
        let raw = self.raw_type(ty);
        if is_scalar(ty) { place } else { quote!(<#raw as ::core::clone::Clone>::clone(&#place)) }
    }
}

/// A presented integer as a raw one.
pub fn raw_int(value: TokenStream, ty: &Type) -> TokenStream {
    match ty {
        Type::Int(IntType { face: Face::Bool | Face::Order, .. }) => whole(quote!(#value as u8)),
        Type::Int(IntType { face: Face::Enum(_), .. }) => quote!(#value.0),
        _ => value,
    }
}

pub fn derive_clone(is_copy: bool) -> TokenStream {
    if is_copy { quote!(#[derive(Clone, Copy)]) } else { quote!(#[derive(Clone)]) }
}

impl Scope<'_> {
    /// Whether a slot is a `usize`: a position or a count that no expression defines.
    pub fn is_usize(&self, slot: SlotId) -> bool {
        let Some(term) = self.alternative.slots[slot].term else { return false };
        let TermKind::Parse(parse) = &self.alternative.terms[term].kind else { return false };
        let mut positions = vec![parse.outputs.start, parse.outputs.end];
        if let Body::Loop(array) = &parse.body {
            positions.extend([array.position, array.count, array.current.start, array.current.end]);
        }
        positions.contains(&slot)
    }

    pub fn slot_type(&self, slot: SlotId) -> &Type {
        &self.alternative.slots[slot].ty
    }

    pub fn variable_type(&self, slot: SlotId) -> TokenStream {
        if self.is_usize(slot) { quote!(usize) } else { self.g.raw_type(self.slot_type(slot)) }
    }

    /// Binds the variables of `slots` to the fields of `owner`.
    pub fn unpack(
        &self,
        owner: &TokenStream,
        slots: impl IntoIterator<Item = SlotId>,
    ) -> TokenStream {
        let bind = |slot| {
            let (name, borrow) =
                (self.variable(slot), (!is_scalar(self.slot_type(slot))).then(|| quote!(&)));
            quote!(let #name = #borrow #owner.#name;)
        };
        slots.into_iter().map(bind).collect()
    }
}
