//! Parsing what stands at the top of a file.

use super::ast::{
    Alternative, Class, Declaration, DeclarationKind, EnumValue, File, Name, Parameter, Rule,
};
use super::cursor::{Parsed, Parser, syntax_error};
use super::lexer::TokenKind;
use crate::diagnostic::Finding;

impl Parser<'_> {
    pub fn file(mut self) -> File {
        let mut file = File::default();
        while !self.at_end() {
            let start = self.position;
            let parsed = if self.is(0, "import") && !self.starts_rule(0) {
                self.import().map(|import| file.imports.push(import))
            } else {
                self.declaration().map(|declaration| file.declarations.push(declaration))
            };
            if let Err(finding) = parsed {
                self.findings.push(*finding);
                self.skip_declaration(start);
            }
        }
        file
    }

    /// Goes on to the next thing that looks like a declaration, outside the braces of this one.
    fn skip_declaration(&mut self, start: usize) {
        let failed_at = std::mem::replace(&mut self.position, start);
        let mut open_wheres = 0_usize;
        while !self.at_end() {
            open_wheres += usize::from(self.is(0, "where") && self.is(1, "{"));
            let after_semicolon = self.is(0, ";");
            self.advance();
            if after_semicolon && self.is(0, "}") {
                open_wheres = open_wheres.saturating_sub(1);
            }
            if self.position >= failed_at && open_wheres == 0 && self.starts_declaration() {
                return;
            }
        }
    }

    pub fn starts_declaration(&self) -> bool {
        let named = |keyword, then: &[&str]| {
            self.is_keyword(0, keyword)
                && self.word(1).is_some()
                && then.iter().any(|s| self.is(2, s))
        };
        self.starts_rule(0)
            || (self.is_keyword(0, "entry") && self.starts_rule(1))
            || named("const", &["="])
            || named("class", &["="])
            || named("enum", &["{", ":"])
            || named("flags", &["{", ":"])
            || named("blackbox", &["(", ";", "->"])
    }

    fn import(&mut self) -> Parsed<Name> {
        self.advance();
        let text = String::from_utf8_lossy(&self.text("a file name in quotes")?).into_owned();
        let name = Name { text, span: self.previous_span() };
        self.semicolon()?;
        Ok(name)
    }

    fn declaration(&mut self) -> Parsed<Declaration> {
        let start = self.span();
        let keyword =
            self.word(0).filter(|_| self.word(1).is_some()).unwrap_or_default().to_owned();
        if !["const", "class", "enum", "flags", "blackbox"].contains(&keyword.as_str()) {
            return self.rule();
        }
        self.advance();
        let name = self.name("a name")?;
        let kind = match keyword.as_str() {
            "const" => {
                self.expect("=").and_then(|()| self.expr()).map(DeclarationKind::Constant)?
            }
            "class" => self.expect("=").and_then(|()| self.class()).map(DeclarationKind::Class)?,
            "blackbox" => {
                let parameters = self.parameters()?;
                let attributes = if self.take("->") { self.parameter_list()? } else { Vec::new() };
                DeclarationKind::Blackbox { parameters, attributes }
            }
            _ => {
                let repr = self.take(":").then(|| self.name("an integer type")).transpose()?;
                let values = self.list(["{", "}"], Self::enum_value)?;
                DeclarationKind::Enum { is_flags: keyword == "flags", repr, values }
            }
        };
        if matches!(kind, DeclarationKind::Enum { .. }) {
            self.take(";");
        } else {
            self.semicolon()?;
        }
        Ok(Declaration { name, docs: self.comments.around(self.since(start)), kind })
    }

    /// A missing `;` before the next declaration is reported, and the parse goes on.
    fn semicolon(&mut self) -> Parsed<()> {
        if self.take(";") {
            return Ok(());
        }
        if !(self.at_end() || self.starts_declaration() || self.is(0, "}")) {
            return Err(self.expected("`;`"));
        }
        let finding = Finding::error("syntax", "a `;` is missing");
        self.findings.push(finding.label(self.previous_span(), "expected `;` after this"));
        Ok(())
    }

    fn enum_value(&mut self) -> Parsed<EnumValue> {
        let name = self.name("the name of a value")?;
        self.expect("=")?;
        let value = self.expr()?;
        Ok(EnumValue { docs: self.comments.around(self.since(name.span)), name, value })
    }

    fn class(&mut self) -> Parsed<Class> {
        let mut parts = vec![self.class_part()?];
        while self.take("|") {
            parts.push(self.class_part()?);
        }
        Ok(Class::Union(parts))
    }

    fn class_part(&mut self) -> Parsed<Class> {
        let start = self.span();
        if self.take("!") {
            return Ok(Class::Not(Box::new(self.nested(Self::class_part)?)));
        }
        if self.take("(") {
            let inner = self.nested(Self::class)?;
            return self.close(")", start).map(|()| inner);
        }
        match self.peek(0) {
            TokenKind::Text(_) => self.text("a string").map(Class::Bytes),
            TokenKind::Word(_) => self.path("a class").map(Class::Named),
            _ => {
                let first = self.int("a byte, a string or a class")?;
                let last = if self.take("..") { self.int("a byte")? } else { first };
                match (u8::try_from(first), u8::try_from(last)) {
                    (Ok(first), Ok(last)) if first <= last => {
                        Ok(Class::Bytes((first..=last).collect()))
                    }
                    _ => Err(syntax_error(
                        "this is no range of bytes",
                        self.since(start),
                        "a range goes upward, within `0..255`",
                    )),
                }
            }
        }
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        if self.is(0, "(") { self.parameter_list() } else { Ok(Vec::new()) }
    }

    fn parameter_list(&mut self) -> Parsed<Vec<Parameter>> {
        self.list(["(", ")"], |parser| {
            let name = parser.name("a parameter")?;
            Ok(Parameter { name, ty: parser.take(":").then(|| parser.path("a type")).transpose()? })
        })
    }

    fn rule(&mut self) -> Parsed<Declaration> {
        let start = self.span();
        let is_entry = self.starts_rule(1) && self.take_keyword("entry");
        let name = self.name("a rule or another declaration")?;
        let parameters = self.parameters()?;
        self.expect("->").map_err(|finding| finding.help("a rule is written `Name -> terms;`"))?;
        let mut alternatives = vec![self.alternative()?];
        while self.take("/") {
            alternatives.push(self.alternative()?);
        }
        if self.is(0, "|") {
            return Err(Box::new(self.expected("`;`").help("alternatives are separated by `/`")));
        }
        let mut locals = Vec::new();
        if self.take("where") {
            let opening = self.span();
            self.expect("{").map_err(|finding| finding.help("write `where { Local -> …; };`"))?;
            while !self.is(0, "}") && !self.at_end() {
                locals.push(self.nested(Self::rule)?);
            }
            self.close("}", opening)?;
        }
        self.semicolon()?;
        let docs = self.comments.above(start);
        let kind = DeclarationKind::Rule(Rule { is_entry, parameters, alternatives, locals });
        Ok(Declaration { name, docs, kind })
    }

    fn alternative(&mut self) -> Parsed<Alternative> {
        let start = self.span();
        let name = self.take("@").then(|| self.name("the name of the alternative")).transpose()?;
        let docs = if name.is_some() { self.comments.above(start) } else { String::new() };
        let mut terms = Vec::new();
        while !self.ends_alternative() {
            terms.push(self.term()?);
        }
        let result = self.take("=>").then(|| self.clause_expr()).transpose()?;
        if terms.is_empty() && result.is_none() {
            return Err(Box::new(self.expected("a term").help("`\"\"` matches without reading")));
        }
        Ok(Alternative { name, span: self.since(start), docs, terms, result })
    }

    fn ends_alternative(&self) -> bool {
        self.at_end()
            || ["/", ";", "=>", "}", "|"].iter().any(|symbol| self.is(0, symbol))
            || self.is_keyword(0, "where")
            || self.starts_declaration()
    }
}
