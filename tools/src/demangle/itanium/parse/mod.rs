//! The ABI's grammar, by recursive descent. Methods are named after its productions.

mod encodings;
mod expressions;
mod names;
mod types;

use super::Language;
use super::tree::{Id, List, Node, Tree};
use crate::demangle::cursor::{Budget, Cursor};

/// Parsing backtracks only at conversion operators, so honest names need far fewer.
const STEPS_PER_BYTE: usize = 16;

pub fn symbol(name: &[u8], language: Language) -> Option<(Tree<'_>, Id)> {
    let mut parser = Parser::new(name, language, UnresolvedScopes::Current);
    let mut root = parser.symbol();
    if root.is_none() && parser.unresolved_scopes == UnresolvedScopes::CurrentAndSeen {
        parser = Parser::new(name, language, UnresolvedScopes::Old);
        root = parser.symbol();
    }
    Some((parser.tree, root?))
}

/// `A::x` in an expression is `sr1AE1x` today and was `sr1A1x`. Only trying both tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum UnresolvedScopes {
    Current,
    CurrentAndSeen,
    Old,
}

struct Parser<'a> {
    input: Cursor<'a>,
    language: Language,
    budget: Budget,
    tree: Tree<'a>,
    substitutions: Vec<Id>,
    /// The items of the lists that are being read, innermost last.
    unfinished: Vec<Id>,
    /// What a constructor would be called here.
    last_name: Option<Id>,
    in_expression: bool,
    in_conversion: bool,
    unresolved_scopes: UnresolvedScopes,
}

impl<'a> Parser<'a> {
    fn new(name: &'a [u8], language: Language, unresolved_scopes: UnresolvedScopes) -> Self {
        Self {
            input: Cursor::new(name),
            language,
            budget: Budget::new(name.len().saturating_mul(STEPS_PER_BYTE)),
            tree: Tree::with_capacity(name.len() / 2),
            substitutions: Vec::with_capacity(32),
            unfinished: Vec::with_capacity(16),
            last_name: None,
            in_expression: false,
            in_conversion: false,
            unresolved_scopes,
        }
    }

    fn add(&mut self, node: Node<'a>) -> Id {
        self.tree.add(node)
    }

    fn sequence(&mut self, items: &[Id]) -> Id {
        let list = self.tree.add_list(items);
        self.add(Node::Sequence(list))
    }

    /// Makes `id` the next candidate for substitution.
    fn remember(&mut self, id: Id) -> Id {
        self.substitutions.push(id);
        id
    }

    /// Every cycle of productions passes through here.
    fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.budget.enter()?;
        let result = production(self);
        self.budget.leave();
        result
    }

    fn list_while(
        &mut self,
        more: impl Fn(&Cursor) -> bool,
        item: impl Fn(&mut Self) -> Option<Id>,
    ) -> Option<List> {
        let start = self.unfinished.len();
        while more(&self.input) {
            let Some(id) = item(self) else {
                self.unfinished.truncate(start);
                return None;
            };
            self.unfinished.push(id);
        }
        let list = self.tree.add_list(&self.unfinished[start..]);
        self.unfinished.truncate(start);
        Some(list)
    }

    fn list_until(&mut self, end: &str, item: fn(&mut Self) -> Option<Id>) -> Option<List> {
        let list = self.list_while(|input| !input.sees(end), item)?;
        self.input.expect(end)?;
        Some(list)
    }

    /// A number, negative after `n`. No digits mean 0.
    fn number(&mut self) -> Option<i32> {
        let sign = if self.input.eat("n") { -1 } else { 1 };
        if !self.input.peek().is_ascii_digit() {
            return Some(0);
        }
        Some(sign * i32::try_from(self.input.decimal()?).ok()?)
    }

    /// `_` is 1, `0_` is 2, and so on.
    fn ordinal(&mut self) -> Option<i32> {
        if self.input.eat("_") {
            return Some(1);
        }
        let number = i32::try_from(self.input.decimal()?).ok()?;
        self.input.expect("_")?;
        number.checked_add(2)
    }
}
