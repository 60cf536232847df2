//! Expressions. Precedence plays no part: every operand but the plainest gets parentheses.

use super::Printer;
use crate::demangle::itanium::tables::{LiteralStyle, Operator};
use crate::demangle::itanium::tree::{Id, List, Node};

impl Printer<'_, '_> {
    pub(super) fn operand(&mut self, id: Id) -> Option<()> {
        match self.tree[id] {
            Node::Identifier(_)
            | Node::Scoped { .. }
            | Node::Braced { .. }
            | Node::Parameter(_) => self.node(id),
            _ => self.between("(", id, ")"),
        }
    }

    pub(super) fn literal(&mut self, kind: Id, negative: bool, digits: &[u8]) -> Option<()> {
        let style = match self.tree[kind] {
            Node::Builtin(builtin) => builtin.literal,
            Node::Between("_Float", ..) => LiteralStyle::Float,
            _ => LiteralStyle::Cast,
        };
        let (before, after) = match (style, negative, digits) {
            (LiteralStyle::Bool, false, b"0") => return self.put("false"),
            (LiteralStyle::Bool, false, b"1") => return self.put("true"),
            (LiteralStyle::Suffix(suffix), ..) => ("", suffix),
            _ => {
                self.between("(", kind, ")")?;
                if style == LiteralStyle::Float { ("[", "]") } else { ("", "") }
            }
        };
        self.put(if negative { "-" } else { "" })?;
        self.put(before)?;
        self.put(digits)?;
        self.put(after)
    }

    pub(super) fn braced(&mut self, kind: Option<Id>, items: List) -> Option<()> {
        if let Some(kind) = kind {
            self.node(kind)?;
        }
        self.put("{")?;
        self.commas(items)?;
        self.put("}")
    }

    /// `new[]` is shown as `new` too.
    pub(super) fn new_expression(
        &mut self,
        placement: List,
        kind: Id,
        initializer: Option<Id>,
    ) -> Option<()> {
        self.put("new ")?;
        if !placement.is_empty() {
            self.put("(")?;
            self.commas(placement)?;
            self.put(") ")?;
        }
        self.node(kind)?;
        initializer.map_or(Some(()), |initializer| self.operand(initializer))
    }

    fn operator_symbol(&mut self, operator: Id) -> Option<()> {
        match self.tree[operator] {
            Node::Operator(operator) => self.put(operator.text),
            _ => self.node(operator),
        }
    }

    pub(super) fn operation(&mut self, operator: Id, operands: &[Id]) -> Option<()> {
        let Node::Operator(operator) = self.tree[operator] else {
            self.node(operator)?;
            return operands.iter().try_for_each(|&operand| self.operand(operand));
        };
        match (operator.code, operands) {
            ([b'f', _], _) => self.with_whole_packs(|printer| printer.fold(operator, operands)),
            (b"di" | b"dx" | b"dX", _) => self.designator(operator, operands),
            (_, &[operand]) => self.unary(operator, operand),
            (_, &[left, right]) => self.binary(operator, left, right),
            (_, &[condition, yes, no]) => {
                self.operand(condition)?;
                self.put("?")?;
                self.operand(yes)?;
                self.put(" : ")?;
                self.operand(no)
            }
            _ => self.put(operator.text),
        }
    }

    fn unary(&mut self, operator: &Operator, operand: Id) -> Option<()> {
        let tree = self.tree;
        match (operator.code, tree[operand]) {
            (b"sZ", _) => {
                let length = self.pack_length(operand)?.unwrap_or(0);
                self.put(length.to_string())
            }
            (b"sP", Node::Pack(items)) => {
                let mut length = 0;
                for &item in &tree[items] {
                    length += match tree[item] {
                        Node::Expansion(pattern) => self.pack_length(pattern)?.unwrap_or(0),
                        _ => 1,
                    };
                }
                self.put(length.to_string())
            }
            (b"gs", _) => self.between("::", operand, ""),
            (b"st", _) => self.between("sizeof (", operand, ")"),
            (b"ad", Node::Encoding { name, .. }) if matches!(tree[name], Node::Scoped { .. }) => {
                self.between("&", name, "")
            }
            _ => {
                self.put(operator.text)?;
                self.operand(operand)
            }
        }
    }

    fn binary(&mut self, operator: &Operator, left: Id, right: Id) -> Option<()> {
        match operator.code {
            b"sc" | b"dc" | b"rc" | b"cc" => {
                self.put(operator.text)?;
                self.between("<", left, ">")?;
                self.between("(", right, ")")
            }
            b"cl" => {
                match self.tree[left] {
                    Node::Encoding { name, .. } => self.operand(name),
                    _ => self.operand(left),
                }?;
                self.operand(right)
            }
            b"ix" => {
                self.operand(left)?;
                self.between("[", right, "]")
            }
            code => {
                // A bare `>` would seem to end a list of template arguments.
                let (before, after) = if code == b"gt" { ("(", ")") } else { ("", "") };
                self.put(before)?;
                self.operand(left)?;
                self.put(operator.text)?;
                self.operand(right)?;
                self.put(after)
            }
        }
    }

    fn fold(&mut self, fold: &Operator, operands: &[Id]) -> Option<()> {
        let (operator, left, right) = match *operands {
            [operator, pack] if fold.code == b"fl" => (operator, None, Some(pack)),
            [operator, pack] => (operator, Some(pack), None),
            [operator, left, right] => (operator, Some(left), Some(right)),
            _ => return None,
        };
        self.put("(")?;
        if let Some(left) = left {
            self.operand(left)?;
            self.operator_symbol(operator)?;
        }
        self.put("...")?;
        if let Some(right) = right {
            self.operator_symbol(operator)?;
            self.operand(right)?;
        }
        self.put(")")
    }

    fn designator(&mut self, operator: &Operator, operands: &[Id]) -> Option<()> {
        let (&value, place) = operands.split_last()?;
        match *place {
            [field] if operator.code == b"di" => self.between(".", field, "")?,
            [index] => self.between("[", index, "]")?,
            [first, last] => {
                self.between("[", first, " ... ")?;
                self.between("", last, "]")?;
            }
            _ => return None,
        }
        if let Node::Operation { operator, .. } = self.tree[value]
            && let Node::Operator(Operator { code: b"di" | b"dx" | b"dX", .. }) =
                self.tree[operator]
        {
            return self.node(value);
        }
        self.put("=")?;
        self.operand(value)
    }
}
