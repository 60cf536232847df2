//! Whole symbols: functions, data, and what the compiler makes for them.

use super::Parser;
use crate::demangle::itanium::tables::{SPECIAL_NAMES, Subject};
use crate::demangle::itanium::tree::{Id, Node, Qualifiers};

impl Parser<'_> {
    pub(super) fn symbol(&mut self) -> Option<Id> {
        if self.input.eat("_GLOBAL_") {
            return self.global_structors();
        }
        self.input.expect("_Z")?;
        let mut symbol = self.encoding(true)?;
        while !self.input.is_empty() {
            let suffix = self.clone_suffix()?;
            symbol = self.sequence(&[symbol, suffix]);
        }
        Some(symbol)
    }

    fn global_structors(&mut self) -> Option<Id> {
        matches!(self.input.byte()?, b'.' | b'_' | b'$').then_some(())?;
        let title = self.input.eat_one_of(&[
            ("I_", "global constructors keyed to "),
            ("D_", "global destructors keyed to "),
        ])?;
        let name = self.input.rest;
        let key = match name {
            [] => return None,
            _ if self.input.eat("_Z") => self.encoding(false)?,
            _ => self.add(Node::Identifier(name)),
        };
        Some(self.add(Node::Between(title, key, "")))
    }

    /// What an optimiser appends to its copy of a function, as `.isra.0`.
    fn clone_suffix(&mut self) -> Option<Id> {
        let start = self.input.rest;
        self.input.expect(".")?;
        let word = self.input.take_while(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
        if word.is_empty() {
            return None;
        }
        while self.input.peek_at(1).is_ascii_digit() && self.input.eat(".") {
            self.input.take_while(u8::is_ascii_digit);
        }
        let suffix = self.add(Node::Identifier(&start[..start.len() - self.input.rest.len()]));
        Some(self.add(Node::Between(" [clone ", suffix, "]")))
    }

    pub(super) fn encoding(&mut self, outermost: bool) -> Option<Id> {
        self.nested(|parser| {
            if matches!(parser.input.peek(), b'G' | b'T') {
                return parser.special_name();
            }
            let name = parser.name()?;
            if matches!(parser.input.peek(), 0 | b'E') {
                return Some(name);
            }
            let has_result = parser.has_result_type(name);
            let (result, parameters) = parser.bare_function_type(has_result)?;
            let qualifiers = Qualifiers::default();
            let signature = parser.add(Node::Function { result, parameters, qualifiers });
            let encoding = parser.add(Node::Encoding { name, signature });
            if !outermost && matches!(parser.tree[name], Node::Local { .. }) {
                return Some(parser.without_result_type(encoding));
            }
            Some(encoding)
        })
    }

    /// Only templates have their result type encoded, and not those whose name implies it.
    fn has_result_type(&self, mut name: Id) -> bool {
        let mut is_template = false;
        loop {
            name = match self.tree[name] {
                Node::Local { entity, .. } => entity,
                Node::Method { name, .. } if !is_template => name,
                Node::Scoped { name, .. } if is_template => name,
                Node::Template { name, .. } if !is_template => {
                    is_template = true;
                    name
                }
                Node::Structor { .. } | Node::Conversion(_) => return false,
                _ => return is_template,
            }
        }
    }

    pub(super) fn without_result_type(&mut self, encoding: Id) -> Id {
        if let Node::Encoding { name, signature } = self.tree[encoding]
            && let Node::Function { result: Some(_), parameters, qualifiers } = self.tree[signature]
        {
            let signature = self.add(Node::Function { result: None, parameters, qualifiers });
            return self.add(Node::Encoding { name, signature });
        }
        encoding
    }

    fn special_name(&mut self) -> Option<Id> {
        let (title, subject) = match self.input.eat_one_of(SPECIAL_NAMES) {
            Some(special) => special,
            None if self.input.eat("TC") => return self.construction_vtable(),
            None if self.input.eat("GR") => return self.reference_temporary(),
            None if self.input.eat("Gr") => return self.java_resource(),
            None if self.input.eat("GI") => {
                let module = self.module_name(None)??;
                return Some(self.add(Node::Between("initializer for module ", module, "")));
            }
            None => (self.thunk()?, Subject::Encoding),
        };
        let subject = match subject {
            Subject::Type => self.kind(),
            Subject::Name => self.name(),
            Subject::Encoding => self.encoding(false),
            Subject::TemplateArgument => self.template_argument(),
        }?;
        Some(self.add(Node::Between(title, subject, "")))
    }

    fn thunk(&mut self) -> Option<&'static str> {
        self.input.expect("T")?;
        if !self.input.eat("c") {
            return self.call_offset();
        }
        self.call_offset()?;
        self.call_offset()?;
        Some("covariant return thunk to ")
    }

    fn call_offset(&mut self) -> Option<&'static str> {
        let (offsets, title) = self
            .input
            .eat_one_of(&[("h", (1, "non-virtual thunk to ")), ("v", (2, "virtual thunk to "))])?;
        for _ in 0..offsets {
            self.number()?;
            self.input.expect("_")?;
        }
        Some(title)
    }

    fn construction_vtable(&mut self) -> Option<Id> {
        let derived = self.kind()?;
        self.number().filter(|&offset| offset >= 0)?;
        self.input.expect("_")?;
        let base = self.kind()?;
        let base = self.add(Node::Between("construction vtable for ", base, "-in-"));
        Some(self.sequence(&[base, derived]))
    }

    /// readelf knows only the old form, without the ABI's closing `_`.
    fn reference_temporary(&mut self) -> Option<Id> {
        let name = self.name()?;
        let number = self.number()?;
        let number = self.add(Node::Number(number));
        let title = self.add(Node::Between("reference temporary #", number, " for "));
        Some(self.sequence(&[title, name]))
    }

    fn java_resource(&mut self) -> Option<Id> {
        let length = self.input.decimal().filter(|&length| length > 1)?;
        self.input.expect("_")?;
        let end = self.input.rest.len().checked_sub(length - 1)?;
        let path = self.list_while(
            |input| input.rest.len() > end,
            |parser| {
                let part = match parser.input.take(1)? {
                    b"$" => Node::Text(parser.input.eat_one_of(&[
                        ("S", "/"),
                        ("_", "."),
                        ("$", "$"),
                    ])?),
                    plain => Node::Identifier(plain),
                };
                Some(parser.add(part))
            },
        )?;
        let path = self.add(Node::Sequence(path));
        Some(self.add(Node::Between("java resource ", path, "")))
    }
}
