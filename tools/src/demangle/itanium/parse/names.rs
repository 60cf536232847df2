//! Names, their scopes, and substitutions.

use super::Parser;
use crate::demangle::cursor::Cursor;
use crate::demangle::itanium::Language;
use crate::demangle::itanium::tables::{find_abbreviation, find_operator};
use crate::demangle::itanium::tree::{Id, List, Node, Qualifiers};

impl Parser<'_> {
    pub(super) fn name(&mut self) -> Option<Id> {
        self.name_and_novelty().map(|(name, _)| name)
    }

    /// A name, and whether it is more than a substitution.
    pub(super) fn name_and_novelty(&mut self) -> Option<(Id, bool)> {
        match self.input.peek() {
            b'N' => return Some((self.nested_name()?, true)),
            b'Z' => return Some((self.nested(Self::local_name)?, true)),
            b'U' => return Some((self.unqualified_name(None, None)?, true)),
            _ => {}
        }
        let scope = self.input.eat("St").then(|| self.add(Node::Identifier(b"std")));
        let known = if self.input.peek() == b'S' { Some(self.substitution(false)?) } else { None };
        let (name, is_new) = match known {
            Some(known) if !self.is_module(known) => (scope.is_none().then_some(known)?, false),
            module => (self.unqualified_name(scope, module)?, true),
        };
        if self.input.peek() != b'I' {
            return Some((name, is_new));
        }
        if is_new {
            self.remember(name);
        }
        Some((self.with_template_arguments(name)?, true))
    }

    fn nested_name(&mut self) -> Option<Id> {
        self.input.expect("N")?;
        let qualifiers = Qualifiers { list: self.qualifiers()?, reference: self.ref_qualifier() };
        let name = self.prefix(true)?;
        self.input.expect("E")?;
        if qualifiers.list.is_empty() && qualifiers.reference.is_none() {
            return Some(name);
        }
        Some(self.add(Node::Method { name, qualifiers }))
    }

    /// The parts of a qualified name, up to its `E`.
    pub(super) fn prefix(&mut self, substitutable: bool) -> Option<Id> {
        let mut prefix = None;
        loop {
            let longer = match (self.input.peek(), self.input.peek_at(1), prefix) {
                (b'D', b'T' | b't', None) => self.kind()?,
                (b'T', _, None) => self.template_parameter()?,
                (b'I', _, Some(name)) => self.with_template_arguments(name)?,
                // It marks the member in whose initialiser a closure stands.
                (b'M', ..) => {
                    self.input.byte();
                    continue;
                }
                (b'S', ..) => match self.substitution(true)? {
                    module if self.is_module(module) => {
                        self.unqualified_name(prefix, Some(module))?
                    }
                    _ if prefix.is_some() => return None,
                    known => {
                        prefix = Some(known);
                        continue;
                    }
                },
                _ => self.unqualified_name(prefix, None)?,
            };
            if self.input.peek() == b'E' {
                return Some(longer);
            }
            if substitutable {
                self.remember(longer);
            }
            prefix = Some(longer);
        }
    }

    pub(super) fn unqualified_name(&mut self, scope: Option<Id>, module: Option<Id>) -> Option<Id> {
        let module = self.module_name(module)?;
        let mut name = match self.input.peek() {
            b'0'..=b'9' => self.source_name()?,
            b'a'..=b'z' => self.operator_function()?,
            b'D' if self.input.eat("DC") => {
                let names = self.list_until("E", Self::source_name).filter(|n| !n.is_empty())?;
                let names = self.add(Node::Commas(names));
                self.add(Node::Between("[", names, "]"))
            }
            b'C' | b'D' => self.structor()?,
            b'L' => {
                self.input.byte();
                let name = self.source_name()?;
                self.discriminator()?;
                name
            }
            b'U' if self.input.eat("Ul") => self.closure()?,
            b'U' if self.input.eat("Ut") => {
                let number = self.ordinal()?;
                let number = self.add(Node::Number(number));
                let name = self.add(Node::Between("{unnamed type#", number, "}"));
                self.remember(name)
            }
            _ => return None,
        };
        if let Some(module) = module {
            let module = self.add(Node::Between("@", module, ""));
            name = self.sequence(&[name, module]);
        }
        let name = self.with_abi_tags(name)?;
        Some(scope.map_or(name, |scope| self.add(Node::Scoped { scope, name })))
    }

    fn is_module(&self, id: Id) -> bool {
        matches!(self.tree[id], Node::Module { .. })
    }

    /// `parent` with any further parts of a module's name; the outer `None` is a failure.
    pub(super) fn module_name(&mut self, mut parent: Option<Id>) -> Option<Option<Id>> {
        while self.input.eat("W") {
            let partition = self.input.eat("P");
            let name = self.source_name()?;
            let module = self.add(Node::Module { parent, name, partition });
            parent = Some(self.remember(module));
        }
        Some(parent)
    }

    pub(super) fn source_name(&mut self) -> Option<Id> {
        let length = self.input.decimal().filter(|&length| length > 0)?;
        let text = self.input.take(length)?;
        // GCJ marks the names that are keywords in C++.
        if self.language == Language::Java {
            self.input.eat("$");
        }
        let text = match text.strip_prefix(b"_GLOBAL_") {
            Some([b'.' | b'_' | b'$', b'N', ..]) => b"(anonymous namespace)",
            _ => text,
        };
        self.last_name = Some(self.add(Node::Identifier(text)));
        self.last_name
    }

    fn with_abi_tags(&mut self, mut name: Id) -> Option<Id> {
        let last_name = self.last_name;
        while self.input.eat("B") {
            let tag = self.source_name()?;
            name = self.add(Node::Tagged { name, tag });
        }
        self.last_name = last_name;
        Some(name)
    }

    fn operator_function(&mut self) -> Option<Id> {
        let in_expression = self.in_expression;
        self.in_expression &= !self.input.eat("on");
        let name = if self.input.eat("li") {
            let suffix = self.source_name()?;
            self.add(Node::Between("operator\"\" ", suffix, ""))
        } else if !self.in_expression && self.input.eat("cv") {
            let target = self.conversion_target(true)?;
            self.add(Node::Conversion(target))
        } else {
            self.operator_name()?
        };
        self.in_expression = in_expression;
        Some(name)
    }

    pub(super) fn conversion_target(&mut self, names_a_function: bool) -> Option<Id> {
        let outer = std::mem::replace(&mut self.in_conversion, names_a_function);
        let target = self.kind();
        self.in_conversion = outer;
        target
    }

    pub(super) fn operator_name(&mut self) -> Option<Id> {
        let node = match self.input.take(2)? {
            [b'v', arity @ b'0'..=b'9'] => {
                Node::VendorOperator { name: self.source_name()?, arity: arity - b'0' }
            }
            code => Node::Operator(find_operator(code)?),
        };
        Some(self.add(node))
    }

    fn structor(&mut self) -> Option<Id> {
        let inherited = self.input.sees("CI");
        let destroys = match self.input.take(if inherited { 3 } else { 2 })? {
            [b'C', .., b'1'..=b'5'] => false,
            [b'D', b'0'..=b'2' | b'4' | b'5'] => true,
            _ => return None,
        };
        if inherited {
            // The base class only lends its name, and readelf goes on if it is damaged.
            self.kind();
        }
        Some(self.add(Node::Structor { class: self.last_name?, destroys }))
    }

    fn closure(&mut self) -> Option<Id> {
        let template_head = self.template_head()?;
        let parameters = self.parameters()?;
        self.input.expect("E")?;
        let number = self.ordinal()?;
        Some(self.add(Node::Closure { template_head, parameters, number }))
    }

    fn template_head(&mut self) -> Option<List> {
        let more = |input: &Cursor| matches!(input.rest, [b'T', b'y' | b'n' | b't' | b'p', ..]);
        self.list_while(more, Self::template_parameter_declaration)
    }

    fn template_parameter_declaration(&mut self) -> Option<Id> {
        let node = match self.input.take(2)? {
            b"Ty" => Node::TypeParameter,
            b"Tn" => Node::ValueParameter(self.kind()?),
            b"Tp" => Node::ParameterPack(self.nested(Self::template_parameter_declaration)?),
            b"Tt" => {
                let head = self.nested(Self::template_head).filter(|head| !head.is_empty())?;
                self.input.expect("E")?;
                Node::TemplateParameter(head)
            }
            _ => return None,
        };
        Some(self.add(node))
    }

    fn local_name(&mut self) -> Option<Id> {
        self.input.expect("Z")?;
        let function = self.encoding(false)?;
        let function = self.without_result_type(function);
        self.input.expect("E")?;
        let entity = if self.input.eat("s") {
            self.discriminator()?;
            self.add(Node::Identifier(b"string literal"))
        } else {
            let argument = if self.input.eat("d") { Some(self.ordinal()?) } else { None };
            let entity = self.name()?;
            if !self.is_numbered(entity) {
                self.discriminator()?;
            }
            argument.map_or(entity, |number| self.add(Node::DefaultArgument { number, entity }))
        };
        Some(self.add(Node::Local { function, entity }))
    }

    /// Closures and unnamed types carry their own number in place of a discriminator.
    fn is_numbered(&self, entity: Id) -> bool {
        matches!(self.tree[entity], Node::Closure { .. } | Node::Between("{unnamed type#", ..))
    }

    /// It tells apart entities of one name in one function, and is not shown.
    fn discriminator(&mut self) -> Option<()> {
        if self.input.eat("_") {
            let long_form = self.input.eat("_");
            if self.number().filter(|&number| number >= 0)? >= 10 && long_form {
                self.input.expect("_")?;
            }
        }
        Some(())
    }

    fn substitution(&mut self, in_prefix: bool) -> Option<Id> {
        self.input.expect("S")?;
        if self.input.peek().is_ascii_lowercase() {
            return self.abbreviation(in_prefix);
        }
        let digits = self.input.take_while(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'Z'));
        self.input.expect("_")?;
        let index = digits.iter().try_fold(0usize, |index, &digit| {
            index.checked_mul(36)?.checked_add(char::from(digit).to_digit(36)? as usize)
        })?;
        self.substitutions.get(index.checked_add(usize::from(!digits.is_empty()))?).copied()
    }

    fn abbreviation(&mut self, in_prefix: bool) -> Option<Id> {
        let abbreviation = find_abbreviation(self.input.byte()?)?;
        if let Some(constructor) = abbreviation.constructor {
            self.last_name = Some(self.add(Node::Text(constructor)));
        }
        let in_full = in_prefix && matches!(self.input.peek(), b'C' | b'D');
        let name =
            self.add(Node::Text(if in_full { abbreviation.full } else { abbreviation.short }));
        let tagged = self.with_abi_tags(name)?;
        Some(if tagged == name { name } else { self.remember(tagged) })
    }
}
