//! Expressions, as they appear in `decltype` and in template arguments.

use super::{Parser, UnresolvedScopes};
use crate::demangle::itanium::tables::{LiteralStyle, Operator};
use crate::demangle::itanium::tree::{Id, Node};

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Option<Id> {
        let outer = std::mem::replace(&mut self.in_expression, true);
        let expression = self.nested(Self::expression_by_code);
        self.in_expression = outer;
        expression
    }

    fn expression_by_code(&mut self) -> Option<Id> {
        let ahead = self.input.rest;
        let node = match ahead {
            [b'L', ..] => return self.primary_expression(),
            [b'T', ..] => return self.template_parameter(),
            _ if self.input.eat("sr") => return self.unresolved_name(),
            [b'0'..=b'9', ..] | [b'o', b'n', ..] => {
                self.input.eat("on");
                return self.simple_id(None);
            }
            _ if self.input.eat("sp") => Node::Expansion(self.expression()?),
            _ if self.input.eat("fpT") => Node::Parameter(0),
            _ if self.input.eat("fp") => Node::Parameter(self.ordinal()?),
            _ if self.input.eat("il") => self.braced(None)?,
            _ if self.input.eat("tl") => {
                let kind = self.kind();
                self.braced(kind)?
            }
            _ if self.input.eat("cv") => self.cast()?,
            _ if self.input.eat("u") => return self.vendor_expression(),
            _ => self.operation()?,
        };
        Some(self.add(node))
    }

    pub(super) fn primary_expression(&mut self) -> Option<Id> {
        self.input.expect("L")?;
        // Old versions of GCC left out the underscore.
        let value = if self.input.eat("_Z") || self.input.eat("Z") {
            self.encoding(false)?
        } else {
            let kind = self.kind()?;
            let negative = self.input.eat("n");
            match self.input.take_while(|&byte| byte != b'E') {
                [] if !negative && self.has_literals(kind, LiteralStyle::Null) => kind,
                [] => return None,
                digits => self.add(Node::Literal { kind, negative, digits }),
            }
        };
        self.input.expect("E")?;
        Some(value)
    }

    fn simple_id(&mut self, scope: Option<Id>) -> Option<Id> {
        let name = self.unqualified_name(scope, None)?;
        self.with_any_template_arguments(name)
    }

    fn unresolved_name(&mut self) -> Option<Id> {
        let is_name = matches!(self.input.peek(), b'0'..=b'9' | b'a'..=b'z' | b'C' | b'U' | b'L');
        let scope = if is_name && self.unresolved_scopes != UnresolvedScopes::Old {
            self.unresolved_scopes = UnresolvedScopes::CurrentAndSeen;
            let scope = self.prefix(false);
            self.input.eat("E");
            scope
        } else {
            self.kind()
        };
        // readelf leaves out a scope that it cannot read.
        self.simple_id(scope)
    }

    fn braced(&mut self, kind: Option<Id>) -> Option<Node<'a>> {
        Some(Node::Braced { kind, items: self.list_until("E", Self::expression)? })
    }

    fn expressions(&mut self) -> Option<Id> {
        let list = self.list_until("E", Self::expression)?;
        Some(self.add(Node::Commas(list)))
    }

    fn cast(&mut self) -> Option<Node<'a>> {
        let target = self.conversion_target(false)?;
        let operand = if self.input.eat("_") { self.expressions()? } else { self.expression()? };
        Some(Node::Cast { target, operand })
    }

    fn vendor_expression(&mut self) -> Option<Id> {
        let name = self.source_name()?;
        let arguments = self.template_arguments()?;
        let arguments = self.add(Node::Commas(arguments));
        let arguments = self.add(Node::Between("(", arguments, ")"));
        Some(self.sequence(&[name, arguments]))
    }

    fn operation(&mut self) -> Option<Node<'a>> {
        let operator = self.operator_name()?;
        let mut operands = [operator; 3];
        let arity = match self.tree[operator] {
            Node::Operator(known) => {
                match known.code {
                    b"nw" | b"na" => return self.new_expression(),
                    b"pp" | b"mm" if !self.input.eat("_") => {
                        return Some(Node::Postfix {
                            operator: known,
                            operand: self.expression()?,
                        });
                    }
                    _ => {}
                }
                for position in 0..known.arity {
                    operands[usize::from(position)] = self.operand(known, position)?;
                }
                known.arity
            }
            Node::VendorOperator { arity: 0, .. } => 0,
            Node::VendorOperator { arity: 1, .. } => {
                operands[0] = self.expression()?;
                1
            }
            _ => return None,
        };
        let operands = self.tree.add_list(&operands[..usize::from(arity)]);
        Some(Node::Operation { operator, operands })
    }

    fn operand(&mut self, operator: &Operator, position: u8) -> Option<Id> {
        match (operator.code, position) {
            (b"st" | b"sc" | b"dc" | b"rc" | b"cc", 0) => self.kind(),
            (b"fl" | b"fr" | b"fL" | b"fR", 0) => self.operator_name(),
            (b"di", 0) => self.unqualified_name(None, None),
            (b"sP", _) => self.template_arguments().map(|items| self.add(Node::Pack(items))),
            (b"cl", 1) => self.expressions(),
            (b"dt" | b"pt", 1) if !self.input.sees("gs") && !self.input.sees("sr") => {
                self.simple_id(None)
            }
            _ => self.expression(),
        }
    }

    fn new_expression(&mut self) -> Option<Node<'a>> {
        let placement = self.list_until("_", Self::expression)?;
        let kind = self.kind()?;
        let initializer = if self.input.eat("pi") {
            Some(self.expressions()?)
        } else if self.input.sees("il") {
            Some(self.expression()?)
        } else {
            self.input.expect("E")?;
            None
        };
        Some(Node::New { placement, kind, initializer })
    }
}
