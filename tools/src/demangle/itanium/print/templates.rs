//! What `T_` stands for. That depends on where it is printed, since a substitution may carry it
//! from one function's signature into another's.

use super::Printer;
use crate::demangle::itanium::tree::{Id, List, Node};

/// The innermost binding, as an index into the printer's `bindings`.
pub type Scope = Option<usize>;

/// The arguments of one template.
#[derive(Clone, Copy)]
pub struct Binding {
    arguments: List,
    outer: Scope,
}

impl Printer<'_, '_> {
    pub(super) fn bind(&mut self, arguments: List) -> Scope {
        self.bindings.push(Binding { arguments, outer: self.scope });
        Some(self.bindings.len() - 1)
    }

    /// The scope of the signature of the function called `name`.
    pub(super) fn scope_of_function(&mut self, name: Id) -> Scope {
        let mut name = match self.tree[name] {
            Node::Local { entity, .. } => entity,
            _ => name,
        };
        while let Node::DefaultArgument { entity: inner, .. } | Node::Method { name: inner, .. } =
            self.tree[name]
        {
            name = inner;
        }
        match self.tree[name] {
            Node::Template { arguments, .. } => self.bind(arguments),
            _ => self.scope,
        }
    }

    /// The `T` of a `T&` keeps the meaning that it first had, except inside itself.
    pub(super) fn scope_of_referent(&mut self, reference: Id, referent: Id) -> Option<Scope> {
        self.out.budget.spend(self.first_scopes.len() / 16)?;
        let is_inside = self.open[referent.index()] > 0 || self.open[reference.index()] > 1;
        match self.first_scopes.iter().find(|(id, _)| *id == referent) {
            Some(&(_, first)) if !is_inside => return Some(first),
            Some(_) => {}
            None => self.first_scopes.push((referent, self.scope)),
        }
        Some(self.scope)
    }

    pub(super) fn look_up(&self, scope: Scope, index: usize) -> Option<Id> {
        self.tree[self.bindings[scope?].arguments].get(index).copied()
    }

    /// An argument, or of a pack the element that is being printed.
    pub(super) fn element(&self, scope: Scope, index: usize) -> Option<Id> {
        let argument = self.look_up(scope, index)?;
        match (self.tree[argument], self.pack_index) {
            (Node::Pack(items), Some(index)) => self.tree[items].get(index).copied(),
            _ => Some(argument),
        }
    }

    pub(super) fn argument(&mut self, index: usize) -> Option<()> {
        match self.closure_parameters {
            Some(declared) if index < declared => {
                self.closure_parameter_name(self.look_up(self.scope, index)?, index)
            }
            Some(_) => self.put(format!("auto:{}", index + 1)),
            None => {
                let argument = self.element(self.scope, index)?;
                self.within(self.bindings[self.scope?].outer, |printer| printer.node(argument))
            }
        }
    }

    pub(super) fn expansion(&mut self, pattern: Id) -> Option<()> {
        let length = match self.closure_parameters {
            Some(_) => None,
            None => self.pack_length(pattern)?,
        };
        let Some(length) = length else {
            self.operand(pattern)?;
            return self.put("...");
        };
        // As in readelf, a pack named outside any expansion goes on showing this last element.
        for index in 0..length {
            self.pack_index = Some(index);
            self.between(if index > 0 { ", " } else { "" }, pattern, "")?;
        }
        Some(())
    }

    pub(super) fn with_whole_packs(
        &mut self,
        print: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let outer = self.pack_index.take();
        print(self)?;
        self.pack_index = outer;
        Some(())
    }

    /// The length of the first pack that `pattern` mentions; the outer `None` is a failure.
    pub(super) fn pack_length(&mut self, pattern: Id) -> Option<Option<usize>> {
        let tree = self.tree;
        let mut unvisited = vec![pattern];
        while let Some(id) = unvisited.pop() {
            if let Node::Argument(index) = tree[id] {
                self.scope?;
                if let Some(Node::Pack(items)) = self.look_up(self.scope, index).map(|id| tree[id])
                {
                    return Some(Some(tree[items].len()));
                }
            }
            let (first, list, last) = parts_that_may_hold_packs(tree[id]);
            self.out.budget.spend(1 + tree[list].len())?;
            unvisited.extend(last);
            unvisited.extend(tree[list].iter().rev());
            unvisited.extend(first);
        }
        Some(None)
    }
}

/// A node's children in order. Packs in a closure's signature or an inner expansion are theirs.
fn parts_that_may_hold_packs(node: Node) -> (Option<Id>, List, Option<Id>) {
    let none = List::default();
    match node {
        Node::Between(_, only, _)
        | Node::Method { name: only, .. }
        | Node::Conversion(only)
        | Node::Pointer(only)
        | Node::Reference(_, only)
        | Node::Qualified { inner: only, .. }
        | Node::Literal { kind: only, .. }
        | Node::Postfix { operand: only, .. } => (Some(only), none, None),
        Node::Scoped { scope: first, name: last }
        | Node::Local { function: first, entity: last }
        | Node::Encoding { name: first, signature: last }
        | Node::Extended { inner: first, suffix: last }
        | Node::Vector { size: first, element: last }
        | Node::MemberPointer { class: first, member: last }
        | Node::Cast { target: first, operand: last } => (Some(first), none, Some(last)),
        Node::Sequence(list)
        | Node::Commas(list)
        | Node::Pack(list)
        | Node::Operation { operands: list, .. } => (None, list, None),
        Node::Template { name, arguments } => (Some(name), arguments, None),
        Node::Array { size, element } => (size, none, Some(element)),
        Node::Function { result, parameters, .. } => (result, parameters, None),
        Node::Braced { kind, items } => (kind, items, None),
        Node::New { placement, kind, initializer } => (Some(kind), placement, initializer),
        _ => (None, none, None),
    }
}
