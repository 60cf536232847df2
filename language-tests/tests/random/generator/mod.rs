//! Writes random grammars that use the whole language, and that mostly pass its checks.

mod expressions;
mod terms;
mod units;

use fastrand::Rng;

/// The declarations that a grammar either imports from `common.ipg` or repeats.
pub const COMMON: &str = r#"
const SMALL = 1 + 2;
const MAGIC = "ab";
/// Some kinds.
enum Kind: u8 { Zero = 0, One = 1, Letter = 'a' }
enum Wide { Two = 2, Huge = 0xffff_ffff_ffff_ffff }
flags Mode: u16 { Low = 1, High = 0b10 }
class Digit = '0'..'9';
class Letter = "ab" | Digit;
class Other = !(Letter | "\0");
blackbox tagged -> (value: u16);
blackbox stretch(times: u8);
Record -> list:repeat u8 maybe:optional u8 text:bytes pair:Pair[0, EOI] later:lazy u8[0, EOI]
    rest:lazy repeat Pair in input {v = len(list)};
Pair -> low:u8 high:u8 {v = low + high};
"#;

/// Names that Rust, the generated code or the language itself also has a use for.
const AWKWARD_FIELDS: &str = "type len span self fn match validate parse clone crate super choice \
    last first lazy until with bits in as min value index cx Self aB a_b next fmt loop into";
const AWKWARD_RULES: &str = "Option Result Error Vec Box Input Some None Self Ok Iterator Range \
    Copy Limits Kind Alt1 Nothing Stretch lower_case Order Debug Extent";

/// For each member of a record, the ways in which an alternative can define it.
const RECORD_MEMBERS: [&[&str]; 6] = [
    &["list:for k = 0 to 2 do u8", "list:(repeat u8)[2]", "list:for k = 1 to 3 do u8[k, EOI]"],
    &["maybe:optional Letter", "maybe:optional i16le[0, 2]", "maybe:optional Other[0, EOI]"],
    &["text:many Other", "{text = input}", "text:bytes[0, 1]"],
    &["pair:Pair[0, EOI]", "pair:optional Pair", "pair:peek Pair"],
    &["later:lazy u8[0, EOI]", "later:lazy i8 in input", "{later = 300}"],
    &["rest:lazy (repeat Pair)[0, EOI]", "rest:lazy for k = 0 to 3 do Pair[2] in input"],
];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Varied,
    /// Most calls can lead back to the caller. Counters are small, so a deep parse is an endless one.
    Recursive,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Int,
    Bytes,
    /// It has the integer `v`.
    Node,
    /// A node that also has the members of `RECORD_MEMBERS`.
    Record,
    /// Something that expressions do not look into.
    Opaque,
}

/// What a caller must know of a rule.
#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<Kind>,
    gives: Kind,
}

/// Something that an expression can name.
#[derive(Clone)]
struct Name {
    text: String,
    kind: Kind,
    is_array: bool,
    is_optional: bool,
    is_lazy: bool,
}

impl Name {
    fn plain(text: impl Into<String>, kind: Kind) -> Self {
        Self { text: text.into(), kind, is_array: false, is_optional: false, is_lazy: false }
    }

    /// This, and what can be named inside it.
    fn with_members(self) -> Vec<Self> {
        let is_record = self.kind == Kind::Record && !self.is_optional;
        let owner = if self.is_array { format!("{}(0)", self.text) } else { self.text.clone() };
        let member = |name: &str, kind| Self {
            is_lazy: self.is_lazy,
            ..Self::plain(format!("{owner}.{name}"), kind)
        };
        let members = [
            Self { is_array: true, ..member("list", Kind::Int) },
            Self { is_optional: true, ..member("maybe", Kind::Int) },
            member("text", Kind::Bytes),
            member("pair", Kind::Node),
            Self { is_lazy: true, ..member("later", Kind::Int) },
            Self { is_lazy: true, is_array: true, ..member("rest", Kind::Node) },
        ];
        members.into_iter().filter(|_| is_record).chain([self]).collect()
    }
}

struct Generator {
    random: Rng,
    style: Style,
    rules: Vec<Signature>,
    /// The index of the rule that is being written.
    rule: usize,
    scope: Vec<Name>,
    locals: Vec<String>,
    taken: Vec<String>,
    /// Whether the expression that is being written may force lazy terms.
    waiting: bool,
    is_local: bool,
}

/// The text of a grammar.
pub fn grammar(seed: u64, style: Style) -> String {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        style,
        rules: Vec::new(),
        rule: 0,
        scope: Vec::new(),
        locals: Vec::new(),
        taken: Vec::new(),
        waiting: false,
        is_local: false,
    };
    generator.grammar()
}

/// An input of few different bytes, so that lengths fit and terminals match.
pub fn input(random: &mut Rng) -> Vec<u8> {
    let alphabets: [&[u8]; 4] =
        [b"\0\0\0\x01\x01\x02\x03ab", b"\0\x01\x02aab1#", b"\0\x01", b"\0\x01\x04ab09\x7f\x80\xff"];
    let alphabet = alphabets[random.usize(..alphabets.len())];
    let len = if random.u8(..5) == 0 { random.usize(..6) } else { random.usize(6..40) };
    (0..len).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())].clone()
    }

    /// One of the words of a list.
    fn word(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split_whitespace().collect::<Vec<_>>())
    }

    fn fresh(&mut self, stem: &str, awkward: &'static str) -> String {
        let mut name = self.word(awkward).to_owned();
        if !self.chance(12) || self.taken.contains(&name) {
            name = format!("{stem}{}", self.taken.len());
        }
        self.taken.push(name.clone());
        name
    }

    fn field_name(&mut self) -> String {
        self.fresh("x", AWKWARD_FIELDS)
    }

    fn grammar(&mut self) -> String {
        let start = Signature { name: "Start".into(), parameters: Vec::new(), gives: Kind::Node };
        let others: Vec<_> = (0..self.random.usize(1..4)).map(|_| self.signature()).collect();
        self.rules = [vec![start], others].concat();
        let mut text = String::new();
        for rule in 0..self.rules.len() {
            self.rule = rule;
            text += &self.declaration(&self.rules[rule].clone());
        }
        text + if self.chance(50) { "import \"common.ipg\";\n" } else { COMMON }
    }

    fn signature(&mut self) -> Signature {
        let count = self.pick(&[0, 0, 1, 1, 2]);
        Signature {
            name: self.fresh("Rule", AWKWARD_RULES),
            parameters: (0..count)
                .map(|_| self.pick(&[Kind::Int, Kind::Int, Kind::Bytes]))
                .collect(),
            gives: self.pick(&[
                Kind::Node,
                Kind::Node,
                Kind::Record,
                Kind::Record,
                Kind::Int,
                Kind::Bytes,
            ]),
        }
    }

    fn declaration(&mut self, signature: &Signature) -> String {
        let (outer_names, outer_locals) = (self.scope.len(), std::mem::take(&mut self.locals));
        let parameters: Vec<_> =
            signature.parameters.iter().map(|&kind| self.parameter(kind)).collect();
        let count = self.pick(&[1, 1, 2, 2, 3]);
        let alternatives: Vec<_> = (0..count)
            .map(|index| {
                // A short last alternative lets more inputs through.
                let most = if self.is_local || (index > 0 && index + 1 == count) { 2 } else { 5 };
                self.alternative(signature.gives, most)
            })
            .collect();
        self.scope.truncate(outer_names);
        let locals = std::mem::replace(&mut self.locals, outer_locals).concat();
        let locals = if locals.is_empty() { locals } else { format!("\n  where {{ {locals} }}") };
        let head = applied(&signature.name, &parameters);
        let entry = if !self.is_local && self.chance(10) { "entry " } else { "" };
        format!(
            "// A [rule] with `docs`.\n{entry}{head} ->\n    {}{locals};\n",
            alternatives.join("\n  / ")
        )
    }

    fn parameter(&mut self, kind: Kind) -> String {
        let name = self.field_name();
        self.scope.push(Name::plain(&name, kind));
        match kind {
            Kind::Int if self.style == Style::Recursive => {
                format!("{name}: {}", self.word("u8 i8"))
            }
            _ if self.chance(40) => name,
            Kind::Int => {
                format!("{name}: {}", self.word("u8 u8 u8 i8 u64 i64 bool order Kind Wide"))
            }
            _ => format!("{name}: bytes"),
        }
    }

    fn alternative(&mut self, gives: Kind, most: usize) -> String {
        let outer_names = self.scope.len();
        let mut terms: Vec<_> = (0..self.random.usize(1..=most)).map(|_| self.term()).collect();
        if gives == Kind::Record {
            terms.extend(RECORD_MEMBERS.map(|ways| self.pick(ways).to_owned()));
        }
        if matches!(gives, Kind::Node | Kind::Record) {
            terms.push(format!("{{v = {}}}", self.int(1)));
        }
        if self.chance(15) {
            // This makes forward references.
            let term = terms.remove(self.random.usize(..terms.len()));
            terms.insert(0, term);
        }
        match gives {
            Kind::Int => terms.push(format!("=> ({})", self.int(2))),
            Kind::Bytes => terms.push(format!("=> {}", self.slice(1))),
            _ if self.chance(10) => {
                terms.insert(0, format!("@{}", self.fresh("Case", AWKWARD_RULES)))
            }
            _ => {}
        }
        self.scope.truncate(outer_names);
        terms.join("\n    ")
    }

    /// Declares a local rule that sees the present scope.
    fn local_rule(&mut self, gives: Kind) -> Signature {
        let signature = Signature { gives, ..self.signature() };
        let outer = (self.scope.clone(), self.waiting, self.is_local);
        self.scope.retain(|name| !name.is_lazy && !name.is_optional);
        (self.waiting, self.is_local) = (false, true);
        let declaration = self.declaration(&signature);
        (self.scope, self.waiting, self.is_local) = outer;
        self.locals.push(declaration);
        signature
    }
}

fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
