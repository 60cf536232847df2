//! Random terms.

use super::{Generator, Kind, Name};

impl Generator {
    pub(super) fn term(&mut self) -> String {
        match self.random.u8(..20) {
            0..3 => self.attribute(),
            3 => {
                let message = self.pick(&["", r#", "a {why} \"so\"""#]);
                format!("check({}{message})", self.condition(1))
            }
            4 if self.chance(70) => self.bit_fields(),
            4 => self.unlabelled(),
            _ => self.parse(),
        }
    }

    /// The start of an attribute or a running value, up to its `=`.
    fn declared(&mut self, name: &str, kind: Kind) -> String {
        let hidden = if self.chance(20) { "let " } else { "" };
        let ty = match kind {
            _ if self.chance(75) => return format!("{hidden}{name}"),
            Kind::Int => self.word("u8 u16 u32 u64 i8 i32 i64 bool order Kind Mode Wide"),
            _ => "bytes",
        };
        format!("{hidden}{name}: {ty}")
    }

    fn attribute(&mut self) -> String {
        let (name, kind) = (self.field_name(), self.pick(&[Kind::Int, Kind::Int, Kind::Bytes]));
        let value = if kind == Kind::Int { self.int(3) } else { self.slice(2) };
        let text = format!("{{{} = {value}}}", self.declared(&name, kind));
        self.scope.push(Name::plain(name, kind));
        text
    }

    /// A term that goes by the name of its target.
    fn unlabelled(&mut self) -> String {
        let (term, name) = self.pick(&[
            ("u8", "u8.val"),
            ("_:Pair", "Pair.high"),
            ("Pair Pair[0, EOI]", "Pair.end"),
            ("first \"#\" as tagged", "tagged.value"),
        ]);
        self.scope.push(Name::plain(name, Kind::Int));
        term.into()
    }

    fn bit_fields(&mut self) -> String {
        let [whole, a, b, c] = [(); 4].map(|()| self.field_name());
        let text = match self.random.u8(..3) {
            0 => format!("{whole}:u8 bits({a}:1, {b}:5, {c}:2 as Kind)"),
            1 => format!("{whole}:i16le bits({a}:3, _:4, {b}:8 as Mode, {c}:1)"),
            _ => format!("{whole}:u64be bits({a}:33, {b}:30, {c}:1)"),
        };
        self.scope.extend([whole, a, b, c].map(|name| Name::plain(name, Kind::Int)));
        text
    }

    fn parse(&mut self) -> String {
        let is_lazy = self.chance(20);
        let shape = self.random.u8(..10);
        let group = (shape < 4 && self.chance(25)).then(|| self.placement(90));
        self.waiting = is_lazy;
        let (body, value) = match shape {
            0 | 1 => self.array(is_lazy),
            2 | 3 => self.switch(),
            4 if self.chance(30) => {
                let blackbox = self.lazy_blackbox();
                self.waiting = false;
                return format!("{}:{blackbox}", self.field_name());
            }
            _ => self.unit(None, is_lazy),
        };
        self.waiting = false;
        let body = group.map_or(body.clone(), |place| format!("({body}){place}"));
        let body = if is_lazy { format!("lazy {body}") } else { body };
        if self.chance(20) {
            // A bare parenthesis would be taken for arguments of the term before.
            let is_hidden = self.chance(30) || body.starts_with('(');
            return if is_hidden { format!("_:{body}") } else { body };
        }
        let label = self.field_name();
        if !is_lazy && !value.is_optional && self.chance(50) {
            let part = self.word("start end end");
            self.scope.push(Name::plain(format!("{label}.{part}"), Kind::Int));
        }
        self.scope.extend(Name { text: label.clone(), is_lazy, ..value }.with_members());
        format!("{label}:{body}")
    }

    fn switch(&mut self) -> (String, Name) {
        let kind = self.pick(&[
            Some(Kind::Int),
            Some(Kind::Bytes),
            Some(Kind::Node),
            Some(Kind::Record),
            None,
            None,
        ]);
        let mut value = Name::plain("", kind.unwrap_or(Kind::Opaque));
        let count = self.random.usize(1..4);
        let mut arms = Vec::new();
        for index in 0..=count {
            let is_else = index == count && self.chance(85);
            let condition = if is_else { "else".into() } else { self.condition(1) };
            let label = if kind.is_none() && self.chance(40) {
                self.field_name() + ":"
            } else {
                String::new()
            };
            let arm = match (self.random.u8(..10), kind) {
                (0, _) if index > 0 => {
                    value.is_optional = kind.is_some();
                    r#""""#.into()
                }
                (1 | 2, Some(kind @ (Kind::Int | Kind::Bytes))) => {
                    format!("{{{}}}", self.of_kind(kind))
                }
                (1, None) => format!("{label}{}", self.lazy_blackbox()),
                _ => {
                    let (unit, given) = self.unit(kind, false);
                    value.kind = if given.is_optional { Kind::Opaque } else { value.kind };
                    label + &unit
                }
            };
            arms.push(format!("{condition} => {arm}"));
        }
        (format!("switch ({})", arms.join("\n      / ")), value)
    }

    fn array(&mut self, is_lazy: bool) -> (String, Name) {
        let outer_names = self.scope.len();
        let fold = self.chance(30).then(|| {
            let kind = self.pick(&[Kind::Int, Kind::Int, Kind::Int, Kind::Bytes]);
            (Name::plain(self.field_name(), kind), self.of_kind(kind))
        });
        let mut text = if self.chance(60) {
            let from = if self.chance(70) { "0".into() } else { self.small() };
            let (count, index) = (self.word("2 3 4 5"), self.field_name());
            // Few elements, so that no limit is reached.
            let to = format!("min({from} + {count}, {})", self.small());
            let to = if self.chance(50) { format!("{from} + {count}") } else { to };
            self.scope.push(Name::plain(&index, Kind::Int));
            format!("for {index} = {from} to {to} do ")
        } else {
            "repeat ".into()
        };
        self.scope.extend(fold.iter().map(|(name, _)| name.clone()));
        let while_ = self.chance(15).then(|| match self.random.bool() {
            true => "here < EOI".into(),
            false => self.condition(0),
        });
        let (element, mut value) = self.unit(None, false);
        if fold.is_some() || self.chance(30) {
            value.text = self.field_name();
            text += &format!("{}:", value.text);
            self.scope.extend(value.clone().with_members());
        }
        text += &element;
        if let Some((name, initial)) = &fold {
            let next = if name.kind == Kind::Int { self.int(2) } else { self.slice(1) };
            text += &format!(
                " with {{{} = {initial} then {next}}}",
                self.declared(&name.text, name.kind)
            );
        }
        if let Some(condition) = while_ {
            text += &format!(" while {condition}");
        }
        if self.chance(15) {
            text += &format!(" until {}", self.condition(0));
        }
        self.scope.truncate(outer_names);
        self.scope.extend(fold.filter(|_| !is_lazy).map(|(name, _)| name));
        let kind = if value.is_optional { Kind::Opaque } else { value.kind };
        (text, Name { is_array: true, ..Name::plain("", kind) })
    }
}
