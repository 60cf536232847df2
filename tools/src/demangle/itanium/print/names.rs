//! Names and their scopes.

use super::Printer;
use crate::demangle::cursor::Cursor;
use crate::demangle::itanium::Language;
use crate::demangle::itanium::tables::Operator;
use crate::demangle::itanium::tree::{Id, List, Node, Qualifiers};

/// GCJ writes a character that is no letter as `__U`, its code in hex, and `_`.
fn java_escape(input: &mut Cursor) -> Option<u8> {
    let mut ahead = *input;
    ahead.expect("__U")?;
    let digits = str::from_utf8(ahead.take_while(u8::is_ascii_hexdigit)).ok()?;
    let byte = u8::from_str_radix(digits, 16).ok()?;
    ahead.expect("_")?;
    *input = ahead;
    Some(byte)
}

impl Printer<'_, '_> {
    pub(super) fn identifier(&mut self, text: &[u8]) -> Option<()> {
        if self.language == Language::Cxx {
            return self.put(text);
        }
        let mut input = Cursor::new(text);
        while let Some(byte) = java_escape(&mut input).or_else(|| input.byte()) {
            self.put([byte])?;
        }
        Some(())
    }

    fn separator(&self) -> &'static str {
        if self.language == Language::Java { "." } else { "::" }
    }

    pub(super) fn scoped(&mut self, scope: Id, name: Id) -> Option<()> {
        self.node(scope)?;
        self.between(self.separator(), name, "")
    }

    pub(super) fn default_argument(&mut self, number: i32, entity: Id) -> Option<()> {
        self.between(&format!("{{default arg#{number}}}::"), entity, "")
    }

    /// Prints a function's name, and returns the qualifiers that follow its parameters.
    pub(super) fn function_name(&mut self, mut name: Id) -> Option<Qualifiers> {
        let mut of_this = Qualifiers::default();
        self.apart(|printer| {
            if let Node::Local { function, entity } = printer.tree[name] {
                printer.between("", function, printer.separator())?;
                name = entity;
            }
            if let Node::DefaultArgument { number, entity } = printer.tree[name] {
                printer.put(format!("{{default arg#{number}}}::"))?;
                name = entity;
            }
            if let Node::Method { name: plain, qualifiers } = printer.tree[name] {
                (name, of_this) = (plain, qualifiers);
            }
            printer.node(name)
        })?;
        Some(of_this)
    }

    pub(super) fn template(&mut self, name: Id, arguments: List) -> Option<()> {
        let outer = self.template.replace(arguments);
        self.apart(|printer| {
            if printer.language == Language::Java
                && matches!(printer.tree[name], Node::Identifier(b"JArray"))
            {
                printer.commas(arguments)?;
                return printer.put("[]");
            }
            printer.node(name)?;
            printer.angle_brackets(arguments)
        })?;
        self.template = outer;
        Some(())
    }

    fn angle_brackets(&mut self, arguments: List) -> Option<()> {
        self.put(if self.last == b'<' { " <" } else { "<" })?;
        self.commas(arguments)?;
        self.put(if self.last == b'>' { " >" } else { ">" })
    }

    pub(super) fn operator_name(&mut self, operator: &Operator) -> Option<()> {
        let is_word = operator.text.starts_with(|first: char| first.is_ascii_lowercase());
        self.put(if is_word { "operator " } else { "operator" })?;
        self.put(operator.text.trim_end())
    }

    /// The target type may mention the operator's template arguments, which come after it.
    pub(super) fn conversion(&mut self, target: Id) -> Option<()> {
        self.put("operator ")?;
        let scope = self.template.map_or(self.scope, |arguments| self.bind(arguments));
        match self.tree[target] {
            Node::Template { name, arguments } => {
                self.within(scope, |printer| printer.node(name))?;
                self.angle_brackets(arguments)
            }
            _ => self.within(scope, |printer| printer.node(target)),
        }
    }

    pub(super) fn module(&mut self, parent: Option<Id>, name: Id, partition: bool) -> Option<()> {
        if let Some(parent) = parent {
            self.between("", parent, if partition { "" } else { "." })?;
        }
        self.between(if partition { ":" } else { "" }, name, "")
    }

    pub(super) fn closure(&mut self, head: List, parameters: List, number: i32) -> Option<()> {
        let tree = self.tree;
        let outer = self.closure_parameters.replace(0);
        let scope = self.bind(head);
        self.put("{lambda")?;
        self.within(scope, |printer| {
            for (index, &declaration) in tree[head].iter().enumerate() {
                printer.between(if index == 0 { "<" } else { ", " }, declaration, " ")?;
                printer.closure_parameter_name(declaration, index)?;
                printer.closure_parameters = Some(index + 1);
            }
            printer.put(if head.is_empty() { "(" } else { ">(" })?;
            printer.commas(parameters)
        })?;
        self.closure_parameters = outer;
        self.put(format!(")#{number}}}"))
    }

    pub(super) fn closure_parameter_name(&mut self, declaration: Id, index: usize) -> Option<()> {
        let declaration = match self.tree[declaration] {
            Node::ParameterPack(inner) => self.tree[inner],
            plain => plain,
        };
        let prefix = match declaration {
            Node::TypeParameter => "$T",
            Node::ValueParameter(_) => "$N",
            Node::TemplateParameter(_) => "$TT",
            _ => return None,
        };
        self.put(format!("{prefix}{index}"))
    }
}
