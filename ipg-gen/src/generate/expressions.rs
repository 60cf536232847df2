//! Expressions that fetch a value: from a slot, a node, an array or a slice.

use proc_macro2::TokenStream;
use quote::quote;

use super::integers::range;
use super::types::{byte_string, coerce, is_scalar, repr_type};
use super::{Scope, whole};
use crate::ir::{ArrayType, Expr, ExprKind, Function, Part, Repr, RuleId, Search, Type, VALUE};
use crate::types::join_all;

impl Scope<'_> {
    /// The raw value. Unless it is an integer or a slice, it may be borrowed or shared.
    pub fn value(&self, expr: &Expr) -> TokenStream {
        let (value, ty) = self.maybe_absent(expr);
        match ty {
            Type::Optional(_) if is_scalar(&ty) => {
                self.or_fail(value, self.g.wording.absent(expr.span))
            }
            Type::Optional(_) => {
                // A place, as other values are: under a `&`, Rust would expect `?` to give no reference.
                let found = self.or_fail(quote!(#value.as_ref()), self.g.wording.absent(expr.span));
                whole(quote!(*#found))
            }
            _ => value,
        }
    }

    /// A slice as a `&[u8]`.
    pub fn bytes(&self, expr: &Expr) -> TokenStream {
        if let ExprKind::Bytes(text) = &expr.kind {
            let text = byte_string(text);
            return quote!(#text.as_slice());
        }
        let value = self.value(expr);
        quote!(#value.bytes())
    }

    /// The raw value, and its type, which is optional if it can be absent.
    pub fn maybe_absent(&self, expr: &Expr) -> (TokenStream, Type) {
        let fail = |option| self.or_fail(option, self.g.wording.no_value(expr.span));
        let value = match &expr.kind {
            ExprKind::Slot(slot) if self.alternative.slots[*slot].lazy => {
                let force = &self.g.names.forces[&self.slot_ref(*slot)];
                return (
                    self.forced(quote!(self::#force(node, cx))),
                    self.slot_type(*slot).clone(),
                );
            }
            ExprKind::Slot(slot) if !self.is_usize(*slot) => {
                let name = self.variable(*slot);
                return (quote!(#name), self.slot_type(*slot).clone());
            }
            ExprKind::Field(base, name) => return self.field(base, name),
            ExprKind::Element { array, index, part } => {
                return self.element(array, index, *part, expr);
            }
            ExprKind::Bytes(text) => {
                let text = byte_string(text);
                quote!(ipg::Input::new(#text))
            }
            ExprKind::If(condition, a, b) => {
                let (condition, a, b) =
                    (self.condition(condition), self.fitted(a, &expr.ty), self.fitted(b, &expr.ty));
                whole(quote!(if #condition { #a } else { #b }))
            }
            ExprKind::Exists(search) => self.search(search, &expr.ty),
            ExprKind::Call(Function::Slice, arguments) => {
                let (slice, left, right) = (
                    self.value(&arguments[0]),
                    self.position(&arguments[1]),
                    self.position(&arguments[2]),
                );
                fail(quote!(#slice.interval(#left, #right)))
            }
            ExprKind::Call(Function::Number, arguments) => {
                let (digits, radix) =
                    (self.bytes(&arguments[0]), self.int(&arguments[1], Repr::I128));
                fail(quote!(rt::number(#digits, #radix)))
            }
            ExprKind::Call(Function::Offset, arguments) => {
                let slice = self.value(&arguments[0]);
                whole(quote!(#slice.offset() as u64))
            }
            _ => self.int(expr, range(expr).repr()),
        };
        (value, expr.ty.clone())
    }

    /// Lazy terms can force one another without end in sight, so each forcing counts.
    fn forced(&self, force: TokenStream) -> TokenStream {
        let at = &self.at;
        quote!(cx.descend(#at, |cx| { cx.step(#at)?; #force })?)
    }

    fn field(&self, base: &Expr, name: &str) -> (TokenStream, Type) {
        let value = self.value(base);
        match &base.ty {
            Type::Node(rule) => self.member(&value, *rule, name),
            Type::Blackbox(handle) => {
                let (field, ty) = self.g.handle_attribute(*handle, name);
                (quote!(#value.#field), ty)
            }
            Type::Choice(site) => {
                let variants =
                    self.g.program.variants(*site).iter().zip(self.g.variant_names(*site));
                let members: Vec<_> = variants
                    .map(|(variant, ident)| match variant.ty {
                        Some(Type::Node(rule)) => (ident, self.member(&quote!(value), rule, name)),
                        _ => unreachable!("only nodes have members"),
                    })
                    .collect();
                let joined = join_all(members.iter().map(|(_, (_, ty))| ty));
                let (choice, choice_type) = (&self.g.names.terms[site], self.g.raw_type(&base.ty));
                let arms = members.into_iter().map(|(variant, (member, ty))| {
                    let member = coerce(self.g.owned(member, &ty), &ty, &joined);
                    quote!(#choice::#variant(value) => #member,)
                });
                (
                    whole(
                        quote!(match ::core::convert::identity::<&#choice_type>(&#value) { #(#arms)* }),
                    ),
                    joined,
                )
            }
            _ => unreachable!("only these have members"),
        }
    }

    fn member(&self, node: &TokenStream, rule: RuleId, name: &str) -> (TokenStream, Type) {
        let commons = &self.g.program.rules[rule].common;
        let index =
            commons.iter().position(|common| common.name == name).expect("the member is defined");
        let (common, getter) = (&commons[index], &self.g.names.rules[rule].getters[index]);
        let value = match &self.g.program.rules[rule].alternatives[..] {
            [only] => {
                let (slot, owner) =
                    (only.member(name).expect("the member is defined").slot, self.g.scope(rule, 0));
                let (field, force) =
                    (owner.variable(slot), self.g.names.forces.get(&owner.slot_ref(slot)));
                let value = force.map_or_else(
                    || quote!(#node.#field),
                    |force| self.forced(quote!(self::#force(&#node, cx))),
                );
                coerce(value, owner.slot_type(slot), &common.ty)
            }
            _ if common.lazy => self.forced(quote!(self::#getter(&#node, cx))),
            _ => quote!(self::#getter(&#node)),
        };
        (value, common.ty.clone())
    }

    /// The value of a value rule, from its node.
    pub fn result_of(&self, node: &TokenStream, rule: RuleId) -> TokenStream {
        self.member(node, rule, VALUE).0
    }

    /// The loop of an array that keeps no elements, before its first.
    fn elements(&self, array: &Expr, ty: &ArrayType) -> TokenStream {
        let value = self.value(array);
        if ty.lazy { value } else { quote!(#value.elements.clone()) }
    }

    /// As a `usize`.
    pub fn length(&self, of: &Expr) -> TokenStream {
        let value = self.value(of);
        match &of.ty {
            Type::Array(array) if self.g.storage.is_stored(array) => {
                quote!(#value.elements().len())
            }
            Type::Array(array) if array.lazy => quote!(#value.count(cx)?),
            Type::Array(_) => quote!(#value.len),
            _ => quote!(#value.len()),
        }
    }

    fn element(
        &self,
        array: &Expr,
        index: &Expr,
        part: Part,
        whole_expr: &Expr,
    ) -> (TokenStream, Type) {
        let fail = |option| self.or_fail(option, self.g.wording.no_value(whole_expr.span));
        let Type::Array(ty) = &array.ty else {
            let (bytes, index) = (self.bytes(array), self.position(index));
            return (fail(quote!(#bytes.get(#index).copied())), whole_expr.ty.clone());
        };
        let index = self.int(index, Repr::I128);
        let element = if self.g.storage.is_stored(ty) {
            let array = self.value(array);
            fail(quote!(#array.get(#index)))
        } else {
            let (elements, counter) = (self.elements(array, ty), self.g.counter_of(ty));
            let (skipped, found) = (
                fail(quote!(u64::try_from(index_ - elements.#counter as i128).ok())),
                fail(quote!(elements.nth(cx, index_)?)),
            );
            whole(quote!({
                let (elements, index_) = (#elements, #index);
                let index_ = #skipped;
                #found
            }))
        };
        match part {
            Part::Value => (quote!(#element.value), (*ty.element).clone()),
            Part::Start => (whole(quote!(#element.extent.start as u64)), whole_expr.ty.clone()),
            Part::End => (whole(quote!(#element.extent.end as u64)), whole_expr.ty.clone()),
        }
    }

    fn search(&self, search: &Search, ty: &Type) -> TokenStream {
        let Type::Array(array) = &search.array.ty else {
            unreachable!("only an array is searched")
        };
        let [index, value, start, end] =
            [search.index, search.current.value, search.current.start, search.current.end]
                .map(|slot| self.variable(slot));
        let index_type = repr_type(
            self.slot_type(search.index).range().map_or(Repr::I128, |range| range.repr()),
        );
        let (condition, found, otherwise) = (
            self.condition(&search.condition),
            self.fitted(&search.found, ty),
            self.fitted(&search.otherwise, ty),
        );
        let at = &self.at;
        let (setup, next) = if self.g.storage.is_stored(array) {
            let stored = self.value(&search.array);
            let setup = quote! {
                let stored = #stored.clone();
                let mut elements = (stored.first_index()..).zip(stored.elements());
            };
            (
                setup,
                quote!({ cx.step(#at)?; elements.next().map(|(index_, element)| (index_, element.clone())) }),
            )
        } else {
            let (elements, counter) =
                (self.elements(&search.array, array), self.g.counter_of(array));
            (
                quote!(let mut elements = #elements;),
                quote!(Some(elements.#counter).zip(elements.advance(cx)?)),
            )
        };
        whole(quote!({
            #setup
            loop {
                let element = #next;
                let Some((index_, element)) = element else { break #otherwise };
                let (#index, #value) = (index_ as #index_type, element.value);
                let (#start, #end) = (element.extent.start as u64, element.extent.end as u64);
                if #condition {
                    break #found;
                }
            }
        }))
    }
}
