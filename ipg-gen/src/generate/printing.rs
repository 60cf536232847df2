//! Tokens to text, with parentheses only where precedence needs them.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};

/// Keeps an expression in one piece, whatever operators it is put beside.
pub fn whole(expression: TokenStream) -> TokenStream {
    let group = Group::new(Delimiter::None, expression);
    quote!(#group)
}

pub fn print(module: TokenStream) -> String {
    let mut file = syn::parse2(module).expect("the generator writes Rust");
    Ungroup.visit_file_mut(&mut file);
    prettyplease::unparse(&file)
}

/// Once parsed, the tree holds the grouping. prettyplease parenthesises a bare tree rightly, but
/// misjudges the precedence of a group, and would print `!(a != 0) && b` as `!a != 0 && b`.
struct Ungroup;

impl VisitMut for Ungroup {
    fn visit_expr_mut(&mut self, expr: &mut syn::Expr) {
        while let syn::Expr::Group(group) = expr {
            *expr = std::mem::replace(&mut *group.expr, syn::Expr::PLACEHOLDER);
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}
