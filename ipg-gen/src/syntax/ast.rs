//! A grammar file as it is written.

use crate::ir::{BinaryOp, UnaryOp};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `name`, or `module::name`.
#[derive(Clone, Debug)]
pub struct Path {
    pub module: Option<Name>,
    pub name: Name,
}

#[derive(Debug, Default)]
pub struct File {
    pub imports: Vec<Name>,
    pub declarations: Vec<Declaration>,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: Name,
    pub docs: String,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub enum DeclarationKind {
    Rule(Rule),
    Constant(Expr),
    Enum { is_flags: bool, repr: Option<Name>, values: Vec<EnumValue> },
    Class(Class),
    Blackbox { parameters: Vec<Parameter>, attributes: Vec<Parameter> },
}

#[derive(Debug)]
pub struct EnumValue {
    pub name: Name,
    pub docs: String,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Class {
    Bytes(Vec<u8>),
    Named(Path),
    Not(Box<Class>),
    Union(Vec<Class>),
}

#[derive(Debug)]
pub struct Rule {
    pub is_entry: bool,
    pub parameters: Vec<Parameter>,
    pub alternatives: Vec<Alternative>,
    /// All are rules.
    pub locals: Vec<Declaration>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub ty: Option<Path>,
}

#[derive(Debug)]
pub struct Alternative {
    pub name: Option<Name>,
    pub span: Span,
    pub docs: String,
    pub terms: Vec<Term>,
    /// `=> e`
    pub result: Option<Expr>,
}

#[derive(Debug)]
pub struct Term {
    pub span: Span,
    pub docs: String,
    pub kind: TermKind,
}

#[derive(Debug)]
pub enum TermKind {
    Attribute(Attribute),
    Check { condition: Expr, message: Option<String> },
    Parse(Box<Parse>),
}

#[derive(Debug)]
pub struct Attribute {
    pub name: Name,
    /// `let`
    pub hidden: bool,
    pub ty: Option<Path>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Parse {
    pub label: Option<Name>,
    pub lazy: bool,
    pub group: Option<Placement>,
    pub body: Body,
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "nearly every body is a unit")]
pub enum Body {
    Unit(Unit),
    Switch(Vec<Arm>),
    Loop(Box<Loop>),
}

#[derive(Debug)]
pub struct Arm {
    pub condition: Option<Expr>,
    pub label: Option<Name>,
    pub lazy: bool,
    pub unit: Unit,
}

#[derive(Debug)]
pub struct Loop {
    /// The variable and bounds of a `for`.
    pub counter: Option<(Name, Expr, Expr)>,
    pub label: Option<Name>,
    pub element: Unit,
    /// Each with its next value.
    pub folds: Vec<(Attribute, Expr)>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
}

#[derive(Debug)]
pub struct Unit {
    pub span: Span,
    pub optional: bool,
    /// The needle, and whether the search goes backward.
    pub search: Option<(Expr, bool)>,
    pub target: Target,
    pub placement: Placement,
    pub cast: Option<Path>,
    pub bits: Vec<BitField>,
    pub into: Option<(Path, Vec<Expr>)>,
}

#[derive(Debug)]
pub enum Target {
    Text(Expr),
    Named(Path, Vec<Expr>),
    Upto(Expr),
    Run { class: Path, at_least_one: bool },
    Value(Expr),
}

#[derive(Debug)]
pub struct Placement {
    pub span: Span,
    pub interval: Interval,
    pub within: Option<Expr>,
    pub peek: bool,
}

#[derive(Debug)]
pub enum Interval {
    Implicit,
    Length(Expr),
    Ends(Expr, Expr),
}

#[derive(Debug)]
pub struct BitField {
    pub name: Name,
    pub docs: String,
    pub width: u64,
    pub cast: Option<Path>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// How many levels the tree has, which the parser bounds.
    pub height: usize,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Int(u64),
    Text(Vec<u8>),
    Name(Path),
    Field(Box<Expr>, Name),
    /// A function's call, or an index.
    Apply(Box<Expr>, Vec<Expr>),
    Slice(Box<[Expr; 3]>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    /// The variable; then the array, the condition and the two results.
    Exists(Name, Box<[Expr; 4]>),
}

impl Path {
    pub fn span(&self) -> Span {
        self.module.as_ref().map_or(self.name.span, |module| module.span.to(self.name.span))
    }

    /// The name, unless a module qualifies it.
    pub fn plain(&self) -> Option<&str> {
        self.module.is_none().then_some(&self.name.text)
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let tallest = |parts: &[Expr]| parts.iter().map(|part| part.height).max().unwrap_or(0);
        let below = match &kind {
            ExprKind::Int(_) | ExprKind::Text(_) | ExprKind::Name(_) => 0,
            ExprKind::Field(base, _) | ExprKind::Unary(_, base) => base.height,
            ExprKind::Apply(base, arguments) => base.height.max(tallest(arguments)),
            ExprKind::Binary(_, parts) => tallest(&parts[..]),
            ExprKind::Slice(parts) | ExprKind::If(parts) => tallest(&parts[..]),
            ExprKind::Exists(_, parts) => tallest(&parts[..]),
        };
        Self { kind, span, height: below + 1 }
    }

    /// The name, if this is nothing but an unqualified one.
    pub fn plain_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(path) => path.plain(),
            _ => None,
        }
    }

    /// The names of `a.b.c`, if this is nothing but that.
    pub fn dotted(&self) -> Option<Vec<&Name>> {
        match &self.kind {
            ExprKind::Name(Path { module: None, name }) => Some(vec![name]),
            ExprKind::Field(base, name) => Some([base.dotted()?, vec![name]].concat()),
            _ => None,
        }
    }
}

impl Body {
    pub fn units(&self) -> Vec<&Unit> {
        match self {
            Self::Unit(unit) => vec![unit],
            Self::Switch(arms) => arms.iter().map(|arm| &arm.unit).collect(),
            Self::Loop(body) => vec![&body.element],
        }
    }
}

impl Placement {
    pub fn is_elsewhere(&self) -> bool {
        self.peek || self.within.is_some()
    }
}
