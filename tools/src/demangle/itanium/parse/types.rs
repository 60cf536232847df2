//! Types and template arguments. `type` is a keyword, so the production goes by `kind`.

use super::Parser;
use crate::demangle::cursor::Cursor;
use crate::demangle::itanium::tables::{BUILTINS, LiteralStyle};
use crate::demangle::itanium::tree::{Id, List, Node, Qualifiers, Reference};

fn sees_qualifier(input: &Cursor) -> bool {
    matches!(input.rest, [b'r' | b'V' | b'K', ..] | [b'D', b'x' | b'o' | b'O' | b'w', ..])
}

impl<'a> Parser<'a> {
    pub(super) fn kind(&mut self) -> Option<Id> {
        let (kind, substitutable) = self.nested(Self::kind_and_novelty)?;
        Some(if substitutable { self.remember(kind) } else { kind })
    }

    fn kind_and_novelty(&mut self) -> Option<(Id, bool)> {
        if sees_qualifier(&self.input) {
            return Some((self.qualified_type()?, true));
        }
        if matches!(self.input.peek(), b'a'..=b'z' | b'D')
            && let Some(builtin) = self.builtin_type()
        {
            return Some((self.add(builtin), false));
        }
        let node = match self.input.peek() {
            b'T' => return Some((self.template_parameter_type()?, true)),
            b'F' => self.function_type(List::default())?,
            b'P' | b'R' | b'O' | b'C' | b'G' | b'A' | b'M' | b'U' | b'u' => self.compound_type()?,
            b'D' if self.input.eat("DF") => return Some((self.sized_float()?, false)),
            b'D' => self.newer_type()?,
            _ => return self.name_and_novelty(),
        };
        Some((self.add(node), true))
    }

    fn builtin_type(&mut self) -> Option<Node<'a>> {
        self.input.eat_one_of(BUILTINS).map(Node::Builtin).or_else(|| {
            let name = self.input.eat_one_of(&[("Da", "auto"), ("Dc", "decltype(auto)")])?;
            Some(Node::Identifier(name.as_bytes()))
        })
    }

    fn sized_float(&mut self) -> Option<Id> {
        let bits = self.number()?;
        let bits = self.add(Node::Number(bits));
        let suffix = self.input.eat_one_of(&[("_", ""), ("x", "x")])?;
        Some(self.add(Node::Between("_Float", bits, suffix)))
    }

    fn compound_type(&mut self) -> Option<Node<'a>> {
        Some(match self.input.byte()? {
            b'P' => Node::Pointer(self.kind()?),
            b'R' => Node::Reference(Reference::Lvalue, self.kind()?),
            b'O' => Node::Reference(Reference::Rvalue, self.kind()?),
            b'C' => {
                Node::Extended { suffix: self.add(Node::Text("_Complex")), inner: self.kind()? }
            }
            b'G' => {
                Node::Extended { suffix: self.add(Node::Text("_Imaginary")), inner: self.kind()? }
            }
            b'M' => Node::MemberPointer { class: self.kind()?, member: self.kind()? },
            b'A' => Node::Array { size: self.array_size()?, element: self.kind()? },
            b'U' => {
                let name = self.source_name()?;
                Node::Extended {
                    suffix: self.with_any_template_arguments(name)?,
                    inner: self.kind()?,
                }
            }
            _ => Node::Between("", self.source_name()?, ""),
        })
    }

    fn newer_type(&mut self) -> Option<Node<'a>> {
        Some(match self.input.take(2)? {
            b"DT" | b"Dt" => {
                let expression = self.expression()?;
                self.input.expect("E")?;
                Node::Between("decltype (", expression, ")")
            }
            b"Dp" => Node::Expansion(self.kind()?),
            b"Dv" => {
                let size = if self.input.eat("_") {
                    self.expression()?
                } else {
                    self.number().map(|size| self.add(Node::Number(size)))?
                };
                self.input.expect("_")?;
                Node::Vector { element: self.kind()?, size }
            }
            _ => return None,
        })
    }

    fn array_size(&mut self) -> Option<Option<Id>> {
        let size = match self.input.take_while(u8::is_ascii_digit) {
            [] if self.input.peek() == b'_' => None,
            [] => Some(self.expression()?),
            digits => Some(self.add(Node::Identifier(digits))),
        };
        self.input.expect("_")?;
        Some(size)
    }

    /// A type with all its qualifiers is one candidate for substitution.
    fn qualified_type(&mut self) -> Option<Id> {
        let qualifiers = self.qualifiers()?;
        if self.input.peek() == b'F' {
            let function = self.function_type(qualifiers)?;
            return Some(self.add(function));
        }
        let mut inner = self.kind()?;
        for index in (0..self.tree[qualifiers].len()).rev() {
            inner = self.add(Node::Qualified { inner, qualifier: self.tree[qualifiers][index] });
        }
        Some(inner)
    }

    pub(super) fn qualifiers(&mut self) -> Option<List> {
        const PLAIN: &[(&str, &str)] = &[
            ("K", " const"),
            ("V", " volatile"),
            ("r", " restrict"),
            ("Do", " noexcept"),
            ("Dx", " transaction_safe"),
        ];
        self.list_while(sees_qualifier, |parser| {
            if let Some(text) = parser.input.eat_one_of(PLAIN) {
                return Some(parser.add(Node::Text(text)));
            }
            let (opening, operand) = match parser.input.take(2)? {
                b"DO" => (" noexcept(", parser.expression()?),
                _ => (" throw(", parser.parameters().map(|list| parser.add(Node::Commas(list)))?),
            };
            parser.input.expect("E")?;
            Some(parser.add(Node::Between(opening, operand, ")")))
        })
    }

    pub(super) fn ref_qualifier(&mut self) -> Option<Reference> {
        self.input.eat_one_of(&[("R", Reference::Lvalue), ("O", Reference::Rvalue)])
    }

    fn function_type(&mut self, list: List) -> Option<Node<'a>> {
        self.input.expect("F")?;
        // `extern "C"` is not shown.
        self.input.eat("Y");
        let (result, parameters) = self.bare_function_type(true)?;
        let qualifiers = Qualifiers { list, reference: self.ref_qualifier() };
        self.input.expect("E")?;
        Some(Node::Function { result, parameters, qualifiers })
    }

    /// The result type and the parameters.
    pub(super) fn bare_function_type(&mut self, has_result: bool) -> Option<(Option<Id>, List)> {
        // GCJ encodes every method's result type, after a `J`.
        let result = if self.input.eat("J") || has_result { Some(self.kind()?) } else { None };
        Some((result, self.parameters()?))
    }

    pub(super) fn parameters(&mut self) -> Option<List> {
        let more = |input: &Cursor| {
            !matches!(input.rest, [] | [b'E' | b'.', ..] | [b'R' | b'O', b'E', ..])
        };
        let list = self.list_while(more, Self::kind)?;
        match self.tree[list] {
            [] => None,
            [only] if self.has_literals(only, LiteralStyle::Void) => Some(List::default()),
            _ => Some(list),
        }
    }

    pub(super) fn has_literals(&self, kind: Id, style: LiteralStyle) -> bool {
        matches!(self.tree[kind], Node::Builtin(builtin) if builtin.literal == style)
    }

    pub(super) fn template_parameter(&mut self) -> Option<Id> {
        self.input.expect("T")?;
        let index = self.ordinal()? - 1;
        Some(self.add(Node::Argument(index as usize)))
    }

    fn template_parameter_type(&mut self) -> Option<Id> {
        let name = self.template_parameter()?;
        if self.input.peek() != b'I' {
            return Some(name);
        }
        if !self.in_conversion {
            self.remember(name);
            return self.with_template_arguments(name);
        }
        // In `cvT_I...E` the arguments are the operator's, unless more follow.
        let (input, substitutions) = (self.input, self.substitutions.len());
        let template = self.with_template_arguments(name);
        if self.input.peek() == b'I' {
            self.remember(name);
            return template;
        }
        self.input = input;
        self.substitutions.truncate(substitutions);
        Some(name)
    }

    pub(super) fn with_any_template_arguments(&mut self, name: Id) -> Option<Id> {
        if self.input.peek() == b'I' { self.with_template_arguments(name) } else { Some(name) }
    }

    pub(super) fn with_template_arguments(&mut self, name: Id) -> Option<Id> {
        self.input.expect("I")?;
        let arguments = self.template_arguments()?;
        Some(self.add(Node::Template { name, arguments }))
    }

    /// Arguments up to their `E`.
    pub(super) fn template_arguments(&mut self) -> Option<List> {
        let last_name = self.last_name;
        let arguments = self.list_until("E", Self::template_argument)?;
        self.last_name = last_name;
        Some(arguments)
    }

    pub(super) fn template_argument(&mut self) -> Option<Id> {
        match self.input.peek() {
            b'L' => self.nested(Self::primary_expression),
            b'X' => {
                self.input.byte();
                let expression = self.expression()?;
                self.input.expect("E")?;
                Some(expression)
            }
            // GCC before 4.7 opened a pack with `I`.
            b'I' | b'J' => {
                self.input.byte();
                let items = self.nested(Self::template_arguments)?;
                Some(self.add(Node::Pack(items)))
            }
            _ => self.kind(),
        }
    }
}
