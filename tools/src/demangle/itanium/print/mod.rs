//! Prints a tree in readelf's notation, its oddities included.

mod declarators;
mod expressions;
mod names;
mod templates;

use std::mem::replace;

use self::declarators::Layer;
use self::templates::{Binding, Scope};
use super::Language;
use super::tree::{Id, List, Node, Tree};
use crate::demangle::cursor::Output;

pub fn symbol(tree: &Tree, root: Id, language: Language, out: &mut Output) -> Option<()> {
    let mut printer = Printer {
        tree,
        language,
        out,
        last: 0,
        open: vec![0; tree.node_count()],
        layers: Vec::with_capacity(16),
        floor: 0,
        bindings: Vec::new(),
        scope: None,
        first_scopes: Vec::new(),
        template: None,
        pack_index: Some(0),
        closure_parameters: None,
    };
    printer.node(root)
}

struct Printer<'p, 'o> {
    tree: &'p Tree<'p>,
    language: Language,
    out: &'p mut Output<'o>,
    /// The byte written last, even if it was then taken back.
    last: u8,
    /// For each node, how many times it is being printed.
    open: Vec<u8>,
    /// The parts of declarators that wait for their place, outermost first.
    layers: Vec<Layer>,
    /// The layers below this belong to a type further out.
    floor: usize,
    bindings: Vec<Binding>,
    scope: Scope,
    /// The scope in which each `T&` or `T&&` was first printed, by the node of its `T`.
    first_scopes: Vec<(Id, Scope)>,
    /// The arguments of the template whose name is being printed.
    template: Option<List>,
    /// Which element of each pack is being printed; `None` for all of them.
    pack_index: Option<usize>,
    /// In a closure's signature, how many template parameters it has declared so far.
    closure_parameters: Option<usize>,
}

impl Printer<'_, '_> {
    fn put(&mut self, text: impl AsRef<[u8]>) -> Option<()> {
        self.last = text.as_ref().last().copied().unwrap_or(self.last);
        self.out.put(text)
    }

    fn between(&mut self, before: &str, id: Id, after: &str) -> Option<()> {
        self.put(before)?;
        self.node(id)?;
        self.put(after)
    }

    fn node(&mut self, id: Id) -> Option<()> {
        // readelf gives up on a node that it meets for the third time inside itself.
        if self.open[id.index()] == 2 {
            return None;
        }
        self.out.budget.enter()?;
        self.open[id.index()] += 1;
        self.dispatch(id)?;
        self.open[id.index()] -= 1;
        self.out.budget.leave();
        Some(())
    }

    fn dispatch(&mut self, id: Id) -> Option<()> {
        let tree = self.tree;
        match tree[id] {
            Node::Identifier(text) => self.identifier(text),
            Node::Text(text) => self.put(text),
            Node::Number(number) => self.put(number.to_string()),
            Node::Between(before, inner, after) => self.between(before, inner, after),
            Node::Sequence(items) => tree[items].iter().try_for_each(|&item| self.node(item)),
            Node::Commas(items) | Node::Pack(items) => self.commas(items),

            Node::Scoped { scope, name } => self.scoped(scope, name),
            Node::Local { function, entity } => self.scoped(function, entity),
            Node::DefaultArgument { number, entity } => self.default_argument(number, entity),
            Node::Template { name, arguments } => self.template(name, arguments),
            Node::Method { name, qualifiers } => {
                self.node(name)?;
                self.qualifiers(qualifiers)
            }
            Node::Structor { class, destroys } => {
                self.between(if destroys { "~" } else { "" }, class, "")
            }
            Node::Operator(operator) => self.operator_name(operator),
            Node::VendorOperator { name, .. } => self.between("operator ", name, ""),
            Node::Conversion(target) => self.conversion(target),
            Node::Tagged { name, tag } => {
                self.node(name)?;
                self.between("[abi:", tag, "]")
            }
            Node::Module { parent, name, partition } => self.module(parent, name, partition),
            Node::Closure { template_head, parameters, number } => {
                self.closure(template_head, parameters, number)
            }
            Node::Encoding { name, signature } => self.encoding(name, signature),

            Node::TypeParameter => self.put("typename"),
            Node::ValueParameter(kind) => self.node(kind),
            Node::TemplateParameter(head) => {
                self.put("template<")?;
                self.commas(head)?;
                self.put("> class")
            }
            Node::ParameterPack(inner) => self.between("", inner, "..."),

            Node::Builtin(builtin) if self.language == Language::Java => self.put(builtin.java),
            Node::Builtin(builtin) => self.put(builtin.name),
            Node::Pointer(inner)
            | Node::Extended { inner, .. }
            | Node::Vector { element: inner, .. }
            | Node::MemberPointer { member: inner, .. } => self.modified(id, inner),
            Node::Qualified { inner, qualifier } => self.qualified(id, inner, qualifier),
            Node::Reference(_, inner) => self.reference(id, inner),
            Node::Array { element, .. } => self.array(id, element),
            Node::Function { result, .. } => self.function(id, result),
            Node::Argument(index) => self.argument(index),
            Node::Expansion(pattern) => self.expansion(pattern),

            Node::Parameter(0) => self.put("this"),
            Node::Parameter(number) => self.put(format!("{{parm#{number}}}")),
            Node::Literal { kind, negative, digits } => self.literal(kind, negative, digits),
            Node::Operation { operator, operands } => self.operation(operator, &tree[operands]),
            Node::Postfix { operator, operand } => {
                self.operand(operand)?;
                self.put(operator.text)
            }
            Node::Cast { target, operand } => {
                self.between("(", target, ")")?;
                self.operand(operand)
            }
            Node::Braced { kind, items } => self.braced(kind, items),
            Node::New { placement, kind, initializer } => {
                self.new_expression(placement, kind, initializer)
            }
        }
    }

    /// An empty pack keeps its comma unless only empty packs follow it.
    fn commas(&mut self, items: List) -> Option<()> {
        let tree = self.tree;
        let mut end = self.out.bytes.len();
        for (index, &item) in tree[items].iter().enumerate() {
            if index > 0 {
                self.put(", ")?;
            }
            let start = self.out.bytes.len();
            self.node(item)?;
            if self.out.bytes.len() > start {
                end = self.out.bytes.len();
            }
        }
        self.out.bytes.truncate(end);
        Some(())
    }

    /// Prints something that the waiting declarators cannot become a part of.
    fn apart(&mut self, print: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let floor = replace(&mut self.floor, self.layers.len());
        print(self)?;
        self.floor = floor;
        Some(())
    }

    fn within(&mut self, scope: Scope, print: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let outer = replace(&mut self.scope, scope);
        print(self)?;
        self.scope = outer;
        Some(())
    }
}
