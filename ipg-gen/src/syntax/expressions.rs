//! Parsing expressions, by precedence climbing.

use super::ast::{Expr, ExprKind};
use super::cursor::{DEEPEST, Parsed, Parser, too_deep};
use super::lexer::TokenKind;
use crate::ir::{BinaryOp, UnaryOp};
use crate::source::Span;

/// Rust's precedence, loosest first.
const LEVELS: &[&[(&str, BinaryOp)]] = &[
    &[("||", BinaryOp::Or)],
    &[("&&", BinaryOp::And)],
    &[
        ("==", BinaryOp::Equal),
        ("!=", BinaryOp::NotEqual),
        ("<", BinaryOp::Less),
        ("<=", BinaryOp::LessOrEqual),
        (">", BinaryOp::Greater),
        (">=", BinaryOp::GreaterOrEqual),
    ],
    &[("|", BinaryOp::BitOr)],
    &[("^", BinaryOp::BitXor)],
    &[("&", BinaryOp::BitAnd)],
    &[("<<", BinaryOp::ShiftLeft), (">>", BinaryOp::ShiftRight)],
    &[("+", BinaryOp::Add), ("-", BinaryOp::Subtract)],
    &[("*", BinaryOp::Multiply), ("/", BinaryOp::Divide), ("%", BinaryOp::Remainder)],
];

/// What a `/` outside brackets means.
#[derive(Clone, Copy, PartialEq)]
enum Slash {
    Divides,
    EndsAlternative,
}

impl Parser<'_> {
    pub fn expr(&mut self) -> Parsed<Expr> {
        self.conditional(Slash::Divides)
    }

    /// An expression that no bracket or keyword ends.
    pub fn clause_expr(&mut self) -> Parsed<Expr> {
        self.conditional(Slash::EndsAlternative)
    }

    fn node(&self, kind: ExprKind, start: Span) -> Parsed<Expr> {
        let expr = Expr::new(kind, self.since(start));
        if expr.height > DEEPEST { Err(too_deep(expr.span)) } else { Ok(expr) }
    }

    fn conditional(&mut self, slash: Slash) -> Parsed<Expr> {
        self.nested(|parser| {
            let start = parser.span();
            let condition = parser.binary(0, slash)?;
            if !parser.is(0, "?") {
                return Ok(condition);
            }
            let (then, otherwise) = parser.branches(slash)?;
            parser.node(ExprKind::If(Box::new([condition, then, otherwise])), start)
        })
    }

    fn branches(&mut self, slash: Slash) -> Parsed<(Expr, Expr)> {
        let then = self.expect("?").and_then(|()| self.expr())?;
        self.expect(":")?;
        Ok((then, self.conditional(slash)?))
    }

    /// Operands joined by operators of level `loosest` or tighter.
    fn binary(&mut self, loosest: usize, slash: Slash) -> Parsed<Expr> {
        let start = self.span();
        let mut left = self.unary(slash)?;
        let mut compared = false;
        while let Some((level, op)) = self.operator(slash).filter(|&(level, _)| level >= loosest) {
            if compared && op.is_comparison() {
                let message = "comparisons cannot be chained";
                let help = "write `a < b && b < c`, or add parentheses";
                return Err(super::cursor::syntax_error(message, self.span(), help));
            }
            compared = op.is_comparison();
            self.advance();
            let right = self.binary(level + 1, slash)?;
            left = self.node(ExprKind::Binary(op, Box::new([left, right])), start)?;
        }
        Ok(left)
    }

    fn operator(&self, slash: Slash) -> Option<(usize, BinaryOp)> {
        let found = LEVELS.iter().enumerate().find_map(|(level, operators)| {
            operators.iter().find(|(symbol, _)| self.is(0, symbol)).map(|&(_, op)| (level, op))
        });
        found.filter(|&(_, op)| op != BinaryOp::Divide || slash == Slash::Divides)
    }

    fn unary(&mut self, slash: Slash) -> Parsed<Expr> {
        let start = self.span();
        for (symbol, op) in [("-", UnaryOp::Negate), ("!", UnaryOp::Not)] {
            if self.take(symbol) {
                let operand = self.nested(|parser| parser.unary(slash))?;
                return self.node(ExprKind::Unary(op, Box::new(operand)), start);
            }
        }
        if !(self.word(1).is_some() && self.is(2, "in") && self.take("exists")) {
            return self.postfix();
        }
        let variable = self.name("a variable")?;
        self.advance();
        let array = self.postfix()?;
        self.expect(":")?;
        let condition = self.nested(|parser| parser.binary(0, Slash::Divides))?;
        let (found, otherwise) = self.branches(slash)?;
        self.node(ExprKind::Exists(variable, Box::new([array, condition, found, otherwise])), start)
    }

    pub fn postfix(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut base = self.atom()?;
        loop {
            let opening = self.span();
            let kind = if self.take(".") {
                ExprKind::Field(Box::new(base), self.name("the name of an attribute")?)
            } else if self.is(0, "(") && !self.starts_compound(1) {
                ExprKind::Apply(Box::new(base), self.list(["(", ")"], Self::expr)?)
            } else if self.take("[") {
                let left = self.expr()?;
                let help = "a part of a slice is `s[l, r]`, and an element of an array is `A(i)`";
                self.expect(",").map_err(|finding| finding.help(help))?;
                let right = self.expr()?;
                self.close("]", opening)?;
                ExprKind::Slice(Box::new([base, left, right]))
            } else {
                return Ok(base);
            };
            base = self.node(kind, start)?;
        }
    }

    pub fn atom(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if self.take("(") {
            let inner = self.expr()?;
            self.close(")", start)?;
            return Ok(Expr { span: self.since(start), ..inner });
        }
        let kind = match self.peek(0) {
            TokenKind::Int(_) => ExprKind::Int(self.int("a number")?),
            TokenKind::Text(_) => ExprKind::Text(self.text("a string")?),
            _ => ExprKind::Name(self.path("an expression")?),
        };
        self.node(kind, start)
    }
}
