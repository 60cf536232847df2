//! Parsing the terms of an alternative.

use super::ast::{
    Arm, Attribute, BitField, Body, Expr, Interval, Loop, Name, Parse, Path, Placement, Target,
    Term, TermKind, Unit,
};
use super::cursor::{Parsed, Parser, syntax_error};
use super::lexer::TokenKind;
use crate::source::Span;

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<Term> {
        let start = self.span();
        let kind = if self.take("{") {
            let attribute = self.attribute()?;
            self.close("}", start)?;
            TermKind::Attribute(attribute)
        } else if self.is(0, "check") && self.is(1, "(") {
            self.check()?
        } else {
            TermKind::Parse(Box::new(self.parse()?))
        };
        let span = self.since(start);
        Ok(Term { span, docs: self.comments.around(span), kind })
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let hidden = self.word(1).is_some() && self.take("let");
        let name = self.name("the name of an attribute")?;
        let ty = self.take(":").then(|| self.path("a type")).transpose()?;
        self.expect("=")?;
        Ok(Attribute { name, hidden, ty, value: self.expr()? })
    }

    fn check(&mut self) -> Parsed<TermKind> {
        self.advance();
        let opening = self.span();
        self.advance();
        let condition = self.expr()?;
        let message = self.take(",").then(|| self.text("a message in quotes")).transpose()?;
        if self.is(0, "=") {
            return Err(Box::new(self.expected("`)`").help("values are compared with `==`")));
        }
        self.close(")", opening)?;
        let message = message.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(TermKind::Check { condition, message })
    }

    fn label(&mut self) -> Parsed<Option<Name>> {
        if self.word(0).is_none() || !self.is(1, ":") {
            return Ok(None);
        }
        let label = self.name("a label")?;
        self.advance();
        Ok(Some(label))
    }

    fn parse(&mut self) -> Parsed<Parse> {
        let label = self.label()?;
        let lazy = self.take_keyword("lazy");
        let opening = self.span();
        if !self.take("(") {
            return Ok(Parse { label, lazy, group: None, body: self.body()? });
        }
        if !self.starts_compound(0) {
            let help = "only a loop or a switch is grouped; give other terms a rule of their own";
            return Err(Box::new(self.expected("`for`, `repeat` or `switch`").help(help)));
        }
        let body = self.body()?;
        self.close(")", opening)?;
        let mut group = self.no_placement(opening);
        while self.placement_part(&mut group)? {}
        Ok(Parse { label, lazy, group: Some(group), body })
    }

    /// Whether a loop or a switch starts at a token.
    pub fn starts_compound(&self, ahead: usize) -> bool {
        let operand = matches!(self.peek(ahead + 1), TokenKind::Word(_) | TokenKind::Text(_));
        (self.is(ahead, "switch") && self.is(ahead + 1, "("))
            || (self.is(ahead, "for") && operand && self.is(ahead + 2, "="))
            || (self.is_keyword(ahead, "repeat") && operand)
    }

    fn body(&mut self) -> Parsed<Body> {
        if !self.starts_compound(0) {
            self.unit().map(Body::Unit)
        } else if self.take("switch") {
            self.arms().map(Body::Switch)
        } else {
            self.array().map(|array| Body::Loop(Box::new(array)))
        }
    }

    fn arms(&mut self) -> Parsed<Vec<Arm>> {
        let opening = self.span();
        self.advance();
        let mut arms = Vec::new();
        loop {
            let is_else = self.is(1, "=>") && self.take("else");
            let condition = (!is_else).then(|| self.expr()).transpose()?;
            self.expect("=>")?;
            let label = self.label()?;
            let lazy = self.take_keyword("lazy");
            let unit = if self.is(0, "{") { self.value_arm()? } else { self.inner_unit("an arm")? };
            arms.push(Arm { condition, label, lazy, unit });
            if !self.take("/") {
                return self.close(")", opening).map(|()| arms);
            }
        }
    }

    fn value_arm(&mut self) -> Parsed<Unit> {
        let start = self.span();
        self.advance();
        let value = self.expr()?;
        self.close("}", start)?;
        Ok(self.plain_unit(Target::Value(value), start))
    }

    fn array(&mut self) -> Parsed<Loop> {
        let counter = if self.take("for") {
            let variable = self.name("a loop variable")?;
            let from = self.expect("=").and_then(|()| self.expr())?;
            let to = self.expect("to").and_then(|()| self.expr())?;
            self.expect("do")?;
            Some((variable, from, to))
        } else {
            self.advance();
            None
        };
        let label = self.label()?;
        let element = self.inner_unit("an element")?;
        let mut array =
            Loop { counter, label, element, folds: Vec::new(), while_: None, until: None };
        loop {
            if self.is(1, "{") && self.take_keyword("with") {
                array.folds.extend(self.list(["{", "}"], Self::fold)?);
            } else if array.while_.is_none() && self.take_keyword("while") {
                array.while_ = Some(self.clause_expr()?);
            } else if array.until.is_none() && self.take_keyword("until") {
                array.until = Some(self.clause_expr()?);
            } else {
                return Ok(array);
            }
        }
    }

    fn fold(&mut self) -> Parsed<(Attribute, Expr)> {
        let attribute = self.attribute()?;
        self.expect("then")
            .map_err(|finding| finding.help("write `with {x = first then next}`"))?;
        Ok((attribute, self.expr()?))
    }

    /// The unit of an arm or an element, where nothing more complex may stand.
    fn inner_unit(&mut self, what: &str) -> Parsed<Unit> {
        let is_check = self.is(0, "check") && self.is(1, "(");
        if is_check || self.starts_compound(0) || self.is(0, "(") || self.is_keyword(0, "lazy") {
            let message = format!("{what} cannot be a loop, a switch, a check or lazy");
            return Err(syntax_error(
                &message,
                self.span(),
                "move it into a rule, and call that here",
            ));
        }
        self.unit()
    }

    fn plain_unit(&self, target: Target, start: Span) -> Unit {
        let placement = self.no_placement(start);
        let (span, bits) = (placement.span, Vec::new());
        Unit {
            span,
            optional: false,
            search: None,
            target,
            placement,
            cast: None,
            bits,
            into: None,
        }
    }

    fn no_placement(&self, start: Span) -> Placement {
        Placement {
            span: self.since(start),
            interval: Interval::Implicit,
            within: None,
            peek: false,
        }
    }

    fn unit(&mut self) -> Parsed<Unit> {
        let start = self.span();
        let optional = self.take_keyword("optional");
        let peek = self.take_keyword("peek");
        if self.starts_compound(0) || self.is_keyword(0, "lazy") {
            let help = "write `label:lazy optional peek A`, and move a loop or switch into a rule";
            return Err(Box::new(self.expected("a rule or a built-in").help(help)));
        }
        let backward = self.take_keyword("last");
        let needle = (backward || self.take_keyword("first")).then(|| self.atom()).transpose()?;
        let target = match &needle {
            Some(needle) if !self.take_keyword("as") => Target::Text(needle.clone()),
            _ => self.target()?,
        };
        let search = needle.map(|needle| (needle, backward));
        let mut unit = Unit { optional, search, ..self.plain_unit(target, start) };
        unit.placement.peek = peek;
        while self.placement_part(&mut unit.placement)? || self.suffix(&mut unit)? {}
        unit.span = self.since(start);
        Ok(unit)
    }

    fn target(&mut self) -> Parsed<Target> {
        if matches!(self.peek(0), TokenKind::Text(_)) {
            return self.atom().map(Target::Text);
        }
        if self.take_keyword("upto") {
            return self.atom().map(Target::Upto);
        }
        let at_least_one = self.take_keyword("some");
        if at_least_one || self.take_keyword("many") {
            return Ok(Target::Run { class: self.path("a class")?, at_least_one });
        }
        let (path, arguments) = self.call()?;
        Ok(Target::Named(path, arguments))
    }

    fn call(&mut self) -> Parsed<(Path, Vec<Expr>)> {
        let path = self.path("a term")?;
        let has_arguments = self.is(0, "(") && !self.starts_compound(1);
        Ok((path, if has_arguments { self.list(["(", ")"], Self::expr)? } else { Vec::new() }))
    }

    /// Takes an interval or an `in`, if one follows that the placement lacks.
    fn placement_part(&mut self, placement: &mut Placement) -> Parsed<bool> {
        let opening = self.span();
        if !placement.is_elsewhere() && self.take_keyword("in") {
            placement.within = Some(self.postfix()?);
            return Ok(true);
        }
        if !matches!(placement.interval, Interval::Implicit) || !self.take("[") {
            return Ok(false);
        }
        let first = self.expr()?;
        placement.interval = match self.take(",") {
            true => Interval::Ends(first, self.expr()?),
            false => Interval::Length(first),
        };
        self.close("]", opening)?;
        placement.span = self.since(opening);
        Ok(true)
    }

    fn suffix(&mut self, unit: &mut Unit) -> Parsed<bool> {
        if unit.cast.is_none() && self.take_keyword("as") {
            unit.cast = Some(self.path("an enum or flags")?);
        } else if unit.into.is_none() && self.take_keyword("into") {
            unit.into = Some(self.call()?);
        } else if unit.bits.is_empty() && self.is(1, "(") && self.is(3, ":") && self.take("bits") {
            unit.bits = self.list(["(", ")"], Self::bit_field)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn bit_field(&mut self) -> Parsed<BitField> {
        let name = self.name("the name of a bit field")?;
        self.expect(":")?;
        let width = self.int("a width in bits")?;
        let cast = self.take("as").then(|| self.path("a type")).transpose()?;
        Ok(BitField { docs: self.comments.around(self.since(name.span)), name, width, cast })
    }
}
