//! Random expressions.

use super::{Generator, Kind, Name};

const EXTREMES: &str = "255 256 65535 0x7fff_ffff 0xffffffff 0x7fffffffffffffff 0x8000000000000000 \
    0xffffffffffffffff (-0x8000000000000000) (-1) (-129) 63 64";
const CONSTANTS: &str = "SMALL Kind.One Kind.Letter Wide.Huge Mode.High 'a' little big 0o7";

impl Generator {
    /// A name in scope that can be used here.
    fn name(&mut self, is_wanted: impl Fn(&Name) -> bool) -> Option<Name> {
        let usable = self.scope.iter().filter(|name| self.waiting || !name.is_lazy);
        let wanted: Vec<Name> = usable.filter(|name| is_wanted(name)).cloned().collect();
        (!wanted.is_empty()).then(|| self.pick(&wanted))
    }

    /// An integer that is likely to be a valid length or count.
    pub(super) fn small(&mut self) -> String {
        match self.random.u8(..10) {
            0..5 => self.random.u8(..4).to_string(),
            5..7 => format!("({} {})", self.int(1), self.pick(&["& 3", "% 4", "& 1"])),
            7 => format!("min({}, 3)", self.int(1)),
            _ => self.leaf(),
        }
    }

    fn leaf(&mut self) -> String {
        if self.chance(70)
            && let Some(name) = self.name(|name| name.kind != Kind::Opaque && !name.is_array)
        {
            let value = as_int(&name.text, name.kind);
            let is_guarded = name.is_optional && self.chance(85);
            return if is_guarded { format!("(has({}) ? {value} : 1)", name.text) } else { value };
        }
        match self.random.u8(..10) {
            0 => self.word(EXTREMES).into(),
            1 => self.word(CONSTANTS).into(),
            2 | 3 => self.word("EOI here").into(),
            _ => self.random.u8(..5).to_string(),
        }
    }

    pub(super) fn int(&mut self, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        match self.random.u8(..20) {
            0..6 => {
                let operator = self.word("+ + - - * & | ^ / % << >>");
                format!("({} {operator} {})", self.int(depth), self.int(depth))
            }
            6 => format!(
                "({} {} {})",
                self.int(depth),
                self.word("/ % << >> *"),
                self.word("1 2 7 33")
            ),
            7 => format!("{}({})", self.word("- !"), self.int(depth)),
            8 => self.condition(depth),
            9 => format!("({} ? {} : {})", self.condition(depth), self.int(depth), self.int(depth)),
            10 => {
                format!("{}({}, {})", self.word("min max align"), self.int(depth), self.int(depth))
            }
            11 => format!("{}({})", self.word("len offset"), self.slice(depth)),
            12 if self.chance(50) => {
                format!("number({}, {})", self.slice(depth), self.word("10 16 36"))
            }
            12 => format!("{}({})", self.slice(0), self.small()),
            13..17 => self.of_array(depth).unwrap_or_else(|| self.leaf()),
            _ => self.leaf(),
        }
    }

    fn of_array(&mut self, depth: u8) -> Option<String> {
        let Name { text: array, kind, is_lazy, .. } =
            self.name(|name| name.is_array && name.kind != Kind::Opaque)?;
        Some(match self.random.u8(..6) {
            0 if !is_lazy => format!("len({array})"),
            1 if !is_lazy => format!("{array}({}).{}", self.small(), self.word("start end")),
            2 | 3 if !is_lazy => {
                let index = self.field_name();
                let element = as_int(&format!("{array}({index})"), kind);
                let (least, otherwise) = (self.small(), self.int(depth));
                let found =
                    self.pick(&[index.clone(), element.clone(), format!("{array}({index}).end")]);
                format!("(exists {index} in {array}: {element} >= {least} ? {found} : {otherwise})")
            }
            _ => as_int(&format!("{array}({})", self.word("0 0 1 2")), kind),
        })
    }

    pub(super) fn condition(&mut self, depth: u8) -> String {
        match self.random.u8(..10) {
            0 | 1 if depth > 0 => {
                let (a, b) = (self.condition(depth - 1), self.condition(depth - 1));
                format!("({a} {} {b})", self.word("&& ||"))
            }
            2 => format!("({} {} {})", self.slice(0), self.word("== != !="), self.slice(depth)),
            3 => format!(
                "{}({}, {})",
                self.word("starts_with !ends_with"),
                self.slice(0),
                self.slice(0)
            ),
            4 => format!("{}({})", self.pick(&["", "!"]), self.int(depth)),
            _ => {
                format!("({} {} {})", self.int(depth), self.word("== != != < <= > >="), self.leaf())
            }
        }
    }

    pub(super) fn slice(&mut self, depth: u8) -> String {
        let named = self.name(|name| name.kind == Kind::Bytes && !name.is_array);
        match (self.random.u8(..10), named) {
            (0, _) if depth > 0 => {
                let (left, len) = (self.random.u8(..2), self.small());
                format!("{}[{left}, {left} + {len}]", self.slice(depth - 1))
            }
            (1, _) if depth > 0 => {
                format!("({} ? {} : {})", self.condition(0), self.slice(depth - 1), self.slice(0))
            }
            (2..8, Some(name)) => name.text,
            _ => self.word(r#"input input input MAGIC "" "a" "\x01\x02b\0" "12""#).into(),
        }
    }

    pub(super) fn of_kind(&mut self, kind: Kind) -> String {
        match kind {
            Kind::Bytes => self.slice(1),
            _ if self.chance(70) => self.small(),
            _ => self.int(1),
        }
    }

    /// An integer that is close to one in scope, as a counter's next value is.
    pub(super) fn near(&mut self) -> String {
        match self.name(|name| name.kind == Kind::Int && !name.is_array) {
            Some(name) => format!("{} {}", name.text, self.pick(&["- 1", "- 1", "+ 1", "/ 2", ""])),
            None => self.small(),
        }
    }
}

fn as_int(value: &str, kind: Kind) -> String {
    match kind {
        Kind::Bytes => format!("len({value})"),
        Kind::Node | Kind::Record => format!("{value}.v"),
        Kind::Int | Kind::Opaque => value.to_owned(),
    }
}
