//! The parser's state, and its steps over single tokens.

use std::collections::HashSet;

use super::ast::{Name, Path};
use super::comments::Comments;
use super::lexer::{Token, TokenKind};
use crate::diagnostic::Finding;
use crate::source::Span;

pub type Parsed<T> = Result<T, Box<Finding>>;

/// Later passes recurse on the tree, so its height is bounded.
pub const DEEPEST: usize = 200;

pub struct Parser<'t> {
    tokens: Vec<Token>,
    pub position: usize,
    nesting: usize,
    /// A rule of this file hides a modifier of the same name.
    rule_names: HashSet<String>,
    pub comments: Comments<'t>,
    pub findings: &'t mut Vec<Finding>,
}

impl<'t> Parser<'t> {
    pub fn new(
        text: &'t str,
        tokens: Vec<Token>,
        comments: Vec<Span>,
        findings: &'t mut Vec<Finding>,
    ) -> Self {
        let comments = Comments::new(text, comments);
        let mut parser = Self {
            tokens,
            position: 0,
            nesting: 0,
            rule_names: HashSet::new(),
            comments,
            findings,
        };
        let starts = (0..parser.tokens.len()).filter(|&ahead| parser.starts_rule(ahead));
        parser.rule_names = starts.filter_map(|ahead| parser.word(ahead)).map(From::from).collect();
        parser
    }

    pub fn peek(&self, ahead: usize) -> &TokenKind {
        self.tokens.get(self.position + ahead).map_or(&TokenKind::End, |token| &token.kind)
    }

    pub fn word(&self, ahead: usize) -> Option<&str> {
        match self.peek(ahead) {
            TokenKind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// Whether a token is this symbol or word.
    pub fn is(&self, ahead: usize, text: &str) -> bool {
        matches!(self.peek(ahead), TokenKind::Symbol(found) | TokenKind::Word(found) if found == text)
    }

    /// Whether a token is this word, and neither labels a field nor names a rule.
    pub fn is_keyword(&self, ahead: usize, word: &str) -> bool {
        self.is(ahead, word) && !self.is(ahead + 1, ":") && !self.rule_names.contains(word)
    }

    /// Whether `Name ->` or `Name(…) ->` starts at a token.
    pub fn starts_rule(&self, ahead: usize) -> bool {
        let mut next = ahead + 1;
        if self.is(next, "(") {
            next += 1;
            while self.word(next).is_some() || [",", ":", "::"].iter().any(|s| self.is(next, s)) {
                next += 1;
            }
            if !self.is(next, ")") {
                return false;
            }
            next += 1;
        }
        self.word(ahead).is_some() && self.is(next, "->")
    }

    pub fn at_end(&self) -> bool {
        *self.peek(0) == TokenKind::End
    }

    pub fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    pub fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    /// From `first` to the last token taken.
    pub fn since(&self, first: Span) -> Span {
        first.to(self.previous_span())
    }

    pub fn advance(&mut self) {
        self.position += usize::from(!self.at_end());
    }

    pub fn take(&mut self, text: &str) -> bool {
        let found = self.is(0, text);
        self.position += usize::from(found);
        found
    }

    pub fn take_keyword(&mut self, word: &str) -> bool {
        self.is_keyword(0, word) && self.take(word)
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes the bracket that closes the one at `opening`.
    pub fn close(&mut self, text: &str, opening: Span) -> Parsed<()> {
        self.expect(text).map_err(|finding| Box::new(finding.label(opening, "opened here")))
    }

    pub fn expected(&self, what: &str) -> Box<Finding> {
        let found = match self.peek(0) {
            TokenKind::Word(text) | TokenKind::Symbol(text) => format!("`{text}`"),
            TokenKind::Int(_) => "a number".to_owned(),
            TokenKind::Text(_) => "a string".to_owned(),
            TokenKind::End => "the end of the file".to_owned(),
        };
        let finding = Finding::error("syntax", format!("expected {what}, found {found}"));
        Box::new(finding.label(self.span(), format!("expected {what}")))
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let text = self.word(0).ok_or_else(|| self.expected(what))?.to_owned();
        self.advance();
        Ok(Name { text, span: self.previous_span() })
    }

    pub fn path(&mut self, what: &str) -> Parsed<Path> {
        let first = self.name(what)?;
        Ok(match self.take("::") {
            true => Path { module: Some(first), name: self.name(what)? },
            false => Path { module: None, name: first },
        })
    }

    pub fn text(&mut self, what: &str) -> Parsed<Vec<u8>> {
        let TokenKind::Text(text) = self.peek(0).clone() else { return Err(self.expected(what)) };
        self.advance();
        Ok(text)
    }

    pub fn int(&mut self, what: &str) -> Parsed<u64> {
        let TokenKind::Int(value) = *self.peek(0) else { return Err(self.expected(what)) };
        self.advance();
        Ok(value)
    }

    /// Items between brackets, with commas between them and perhaps after the last.
    pub fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let opening = self.span();
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.is(0, close) {
            items.push(item(self)?);
            if !self.take(",") {
                break;
            }
        }
        self.close(close, opening)?;
        Ok(items)
    }

    /// Parses something that can contain itself.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == DEEPEST {
            return Err(too_deep(self.span()));
        }
        self.nesting += 1;
        let result = parse(self);
        self.nesting -= 1;
        result
    }
}

pub fn too_deep(span: Span) -> Box<Finding> {
    let finding = Finding::error("too-large", format!("this nests more than {DEEPEST} deep"));
    Box::new(finding.label(span, "").help("give a part of it a name of its own"))
}

pub fn syntax_error(message: &str, span: Span, help: &str) -> Box<Finding> {
    Box::new(Finding::error("syntax", message).label(span, "").help(help))
}
