//! Random targets, with their modifiers and intervals.

use super::{Generator, Kind, Name, Signature, Style, applied};

const INTEGERS: &str = "u8 u8 u8 u8 u8 u8 i8 u16le u16be i16le i16be u32le u32be i32le i32be u64le \
    u64be i64le i64be uleb128 sleb128 Letter Other";
const TEXTS: &str = r#""a" "\0" "\0" "\x01" "\x01" MAGIC "\0\0""#;

impl Generator {
    /// A unit that gives `wanted`, or anything. The interval of a lazy one does not wait.
    pub(super) fn unit(&mut self, wanted: Option<Kind>, is_lazy: bool) -> (String, Name) {
        let any =
            [Kind::Int, Kind::Int, Kind::Bytes, Kind::Node, Kind::Node, Kind::Record, Kind::Opaque];
        let kind = wanted.unwrap_or_else(|| self.pick(&any));
        let (target, is_recursive) = self.target(kind);
        let is_optional = self.chance(if is_recursive { 40 } else { 12 });
        let is_search = self.chance(8);
        let is_peek = self.chance(5);

        let waiting = self.waiting;
        self.waiting &= !is_lazy;
        let placement = match () {
            () if is_peek => self.interval(40),
            () if is_recursive
                && self.chance(if self.style == Style::Recursive { 20 } else { 70 }) =>
            {
                self.shrinking()
            }
            () => self.placement(40),
        };
        self.waiting = waiting;

        let mut text = [(is_optional, "optional "), (is_peek, "peek ")]
            .map(|(is_given, word)| if is_given { word } else { "" })
            .concat();
        if is_search {
            text += &format!("{} {}", self.word("first last"), self.word(TEXTS));
            if kind != Kind::Opaque {
                text += &format!(" as {target}");
            }
        } else {
            text += &target;
        }
        text += &placement;
        if kind == Kind::Int && target.starts_with('u') && self.chance(15) {
            text += &format!(" as {}", self.word("Kind Mode Wide"));
        }
        (text, Name { is_optional, ..Name::plain("", kind) })
    }

    /// Also tells whether it may lead back to this rule.
    fn target(&mut self, kind: Kind) -> (String, bool) {
        let is_recursive = self.chance(if self.style == Style::Recursive { 70 } else { 15 });
        let callable =
            if is_recursive { &self.rules[..=self.rule] } else { &self.rules[self.rule + 1..] };
        let rules: Vec<Signature> =
            callable.iter().filter(|rule| rule.gives == kind).cloned().collect();
        if !rules.is_empty() && self.chance(80) {
            let rule = self.pick(&rules);
            return (self.call(&rule, is_recursive), is_recursive);
        }
        if kind != Kind::Opaque && self.chance(if self.is_local { 3 } else { 12 }) {
            let rule = self.local_rule(kind);
            return (self.call(&rule, false), false);
        }
        let text = match (kind, self.random.u8(..10)) {
            (Kind::Int, 0) => format!("{}({})", self.word("u16 i16 u32 i32 u64 i64"), self.small()),
            (Kind::Int, 1) => format!("uint({}, {})", self.small(), self.word("little big")),
            (Kind::Int, _) => self.word(INTEGERS).into(),
            (Kind::Bytes, 0..2) => format!("upto {}", self.word(TEXTS)),
            (Kind::Bytes, 2..6) => {
                format!("{} {}", self.word("many many some"), self.word("Letter Other"))
            }
            (Kind::Bytes, _) => self.word("bytes cstr cstr").into(),
            (Kind::Node, _) => "Pair".into(),
            (Kind::Record, _) => "Record".into(),
            (Kind::Opaque, 0..2) => "tagged".into(),
            (Kind::Opaque, 2..4) => format!("stretch({})", self.small()),
            (Kind::Opaque, 4) => r#""""#.into(),
            (Kind::Opaque, _) => self.word(TEXTS).into(),
        };
        (text, false)
    }

    fn call(&mut self, rule: &Signature, is_recursive: bool) -> String {
        let argument = |&kind: &Kind| match kind {
            Kind::Int if is_recursive => self.near(),
            _ => self.of_kind(kind),
        };
        applied(&rule.name, &rule.parameters.iter().map(argument).collect::<Vec<_>>())
    }

    pub(super) fn lazy_blackbox(&mut self) -> String {
        let waiting = std::mem::take(&mut self.waiting);
        let mut text = format!("lazy stretch({}){}", self.small(), self.interval(70));
        let later = self.rules[self.rule + 1..].iter().find(|rule| rule.gives == Kind::Node);
        match later.cloned() {
            Some(rule) if self.chance(50) => text += &format!(" into {}", self.call(&rule, false)),
            _ if self.chance(50) => text += " into Pair",
            _ => {}
        }
        self.waiting = waiting;
        text
    }

    /// An interval, `percent` times in a hundred, and perhaps a slice.
    pub(super) fn placement(&mut self, percent: u8) -> String {
        let interval = self.interval(percent);
        if self.chance(15) { format!("{interval} in {}", self.slice(1)) } else { interval }
    }

    fn interval(&mut self, percent: u8) -> String {
        if !self.chance(percent) {
            return String::new();
        }
        match self.random.u8(..10) {
            0..3 => format!("[{}]", self.word("1 2 2 4 8")),
            3 => format!("[{}]", self.small()),
            4..8 => format!("[{}, EOI]", self.small()),
            8 => format!("[{}, EOI - {}]", self.small(), self.small()),
            _ => format!("[{}, {}]", self.int(1), self.int(1)),
        }
    }

    /// An interval that is smaller than the input, or nearly always.
    fn shrinking(&mut self) -> String {
        let value = self.small();
        match self.random.u8(..6) {
            0 | 1 => format!("[{}, EOI]", self.word("1 2 5")),
            2 => format!("[0, EOI - {}]", self.word("1 3")),
            3 => format!("[max({value}, 1), EOI]"),
            4 => format!("[{value} + 1, EOI]"),
            _ => format!("[{value} == 0, EOI - ({value} != 0)]"),
        }
    }
}
