//! C's inside-out types. In `void (*f())(int)` the name and the `*` are printed in the middle of
//! the type that they are built on, so each waits as a layer until that type has room for it.

use super::Printer;
use super::templates::Scope;
use crate::demangle::itanium::Language;
use crate::demangle::itanium::tree::{Id, Node, Qualifiers, Reference};

/// A part of a declarator: a pointer, a qualifier, an array, a function, or a function's name.
#[derive(Clone, Copy)]
pub struct Layer {
    node: Id,
    is_name: bool,
    scope: Scope,
}

impl Printer<'_, '_> {
    /// Prints `inner` while `node` waits. Returns whether `node` is still to be printed.
    fn beneath(&mut self, node: Id, inner: Id) -> Option<bool> {
        let height = self.layers.len();
        self.layers.push(Layer { node, is_name: false, scope: self.scope });
        self.node(inner)?;
        let waiting = self.layers.len() > height;
        self.layers.truncate(height);
        Some(waiting)
    }

    /// The waiting layers, innermost first; `None` stands for a function's name.
    fn waiting(&self) -> impl Iterator<Item = Option<Node<'_>>> {
        let layers = self.layers.get(self.floor..).unwrap_or_default();
        layers.iter().rev().map(|layer| (!layer.is_name).then(|| self.tree[layer.node]))
    }

    pub(super) fn modified(&mut self, node: Id, inner: Id) -> Option<()> {
        if self.beneath(node, inner)? { self.modifier(node) } else { Some(()) }
    }

    fn waiting_qualifiers(&self) -> impl Iterator<Item = Id> {
        self.waiting().map_while(|layer| match layer {
            Some(Node::Qualified { qualifier, .. }) => Some(qualifier),
            _ => None,
        })
    }

    /// `const T` shows one `const` where `T` is itself constant.
    pub(super) fn qualified(&mut self, node: Id, inner: Id, qualifier: Id) -> Option<()> {
        let repeated = self.waiting_qualifiers().any(|outer| {
            matches!((self.tree[outer], self.tree[qualifier]), (Node::Text(a), Node::Text(b)) if a == b)
        });
        if repeated { self.node(inner) } else { self.modified(node, inner) }
    }

    /// A reference to a reference collapses, to `&&` only if both are.
    pub(super) fn reference(&mut self, node: Id, inner: Id) -> Option<()> {
        let (scope, referent) = match self.tree[inner] {
            Node::Argument(index) if self.closure_parameters.is_none() => {
                let scope = self.scope_of_referent(node, inner)?;
                (scope, self.element(scope, index)?)
            }
            _ => (self.scope, inner),
        };
        self.within(scope, |printer| match printer.tree[referent] {
            Node::Reference(Reference::Lvalue, target) => printer.modified(referent, target),
            Node::Reference(Reference::Rvalue, target) => printer.modified(node, target),
            _ => printer.modified(node, inner),
        })
    }

    fn modifier(&mut self, node: Id) -> Option<()> {
        match self.tree[node] {
            Node::Pointer(_) if self.language == Language::Java => Some(()),
            Node::Pointer(_) => self.put("*"),
            Node::Reference(Reference::Lvalue, _) => self.put("&"),
            Node::Reference(Reference::Rvalue, _) => self.put("&&"),
            Node::Qualified { qualifier, .. } => self.node(qualifier),
            Node::Extended { suffix, .. } => self.between(" ", suffix, ""),
            Node::Vector { size, .. } => self.between(" __vector(", size, ")"),
            Node::MemberPointer { class, .. } => {
                let space = if self.last == b'(' { "" } else { " " };
                self.apart(|printer| printer.between(space, class, "::*"))
            }
            _ => None,
        }
    }

    /// Prints all waiting layers. Returns the qualifiers of the function's name, if it is next.
    fn flush(&mut self) -> Option<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        self.out.budget.enter()?;
        while self.layers.len() > self.floor {
            let Layer { node, is_name, scope } = self.layers.pop()?;
            self.within(scope, |printer| match printer.tree[node] {
                _ if is_name => printer.function_name(node).map(|found| qualifiers = found),
                Node::Function { .. } => printer.function_suffix(node),
                Node::Array { .. } => printer.array_suffix(node),
                _ => printer.modifier(node),
            })?;
        }
        self.out.budget.leave();
        Some(qualifiers)
    }

    pub(super) fn encoding(&mut self, name: Id, signature: Id) -> Option<()> {
        let layer = Layer { node: name, is_name: true, scope: self.scope };
        let scope = self.scope_of_function(name);
        self.apart(|printer| {
            printer.layers.push(layer);
            printer.within(scope, |printer| printer.node(signature))
        })
    }

    pub(super) fn function(&mut self, node: Id, result: Option<Id>) -> Option<()> {
        match result {
            None => self.function_suffix(node),
            // A Java method shows its result type last.
            Some(result)
                if self.language == Language::Java
                    && matches!(self.waiting().next(), Some(None)) =>
            {
                self.function_suffix(node)?;
                self.node(result)
            }
            Some(result) if self.beneath(node, result)? => {
                self.put(" ")?;
                self.function_suffix(node)
            }
            Some(_) => Some(()),
        }
    }

    fn function_suffix(&mut self, node: Id) -> Option<()> {
        let Node::Function { parameters, qualifiers, .. } = self.tree[node] else { return None };
        let spaced = self.waiting().find_map(|layer| match layer? {
            Node::Pointer(_) | Node::Reference(..) => Some(!matches!(self.last, b'(' | b'*')),
            Node::Qualified { .. } | Node::Extended { .. } | Node::MemberPointer { .. } => {
                Some(true)
            }
            _ => None,
        });
        if let Some(spaced) = spaced {
            self.put(if spaced && self.last != b' ' { " (" } else { "(" })?;
        }
        let of_this = self.flush()?;
        self.put(if spaced.is_some() { ")(" } else { "(" })?;
        self.apart(|printer| {
            printer.commas(parameters)?;
            printer.put(")")?;
            printer.qualifiers(qualifiers)?;
            printer.qualifiers(of_this)
        })
    }

    pub(super) fn qualifiers(&mut self, qualifiers: Qualifiers) -> Option<()> {
        let tree = self.tree;
        tree[qualifiers.list].iter().rev().try_for_each(|&qualifier| self.node(qualifier))?;
        self.put(match qualifiers.reference {
            None => "",
            Some(Reference::Lvalue) => " &",
            Some(Reference::Rvalue) => " &&",
        })
    }

    /// An array's qualifiers are shown on its elements.
    pub(super) fn array(&mut self, node: Id, element: Id) -> Option<()> {
        let height = self.layers.len() - self.waiting_qualifiers().count();
        self.layers.push(Layer { node, is_name: false, scope: self.scope });
        self.layers[height..].reverse();
        self.node(element)?;
        if self.layers.len() <= height {
            return Some(());
        }
        while self.layers.len() > height + 1 {
            let qualifier = self.layers.pop()?;
            self.modifier(qualifier.node)?;
        }
        self.layers.pop();
        self.array_suffix(node)
    }

    fn array_suffix(&mut self, node: Id) -> Option<()> {
        let Node::Array { size, .. } = self.tree[node] else { return None };
        let (before, after) = match self.waiting().next() {
            None => ("", " ["),
            Some(Some(Node::Array { .. })) => ("", "["),
            Some(_) => (" (", ") ["),
        };
        self.put(before)?;
        self.flush()?;
        self.put(after)?;
        if let Some(size) = size {
            self.node(size)?;
        }
        self.put("]")
    }
}
