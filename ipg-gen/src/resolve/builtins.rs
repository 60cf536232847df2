//! The names that the language itself gives a meaning.

use crate::ir::{BinaryOp, ByteOrder, Expr, Function, Repr, Target};

/// A built-in term: how many arguments it takes, and its target once it has them.
pub struct Builtin {
    pub arity: usize,
    pub is_integer: bool,
    make: Box<dyn FnOnce(NextArgument<'_>) -> Target>,
}

type NextArgument<'n> = &'n mut dyn FnMut() -> Expr;

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        fn new(
            arity: usize,
            is_integer: bool,
            make: impl FnOnce(NextArgument<'_>) -> Target + 'static,
        ) -> Option<Builtin> {
            Some(Builtin { arity, is_integer, make: Box::new(make) })
        }
        let wide = |name: Option<&str>| Repr::named(name?).filter(|repr| repr.bytes() > 1);
        if let Some(repr) = wide(name.strip_suffix("le")) {
            return new(0, true, move |_| Target::Int { repr, order: ByteOrder::Little });
        }
        if let Some(repr) = wide(name.strip_suffix("be")) {
            return new(0, true, move |_| Target::Int { repr, order: ByteOrder::Big });
        }
        if let Some(repr) = wide(Some(name)) {
            return new(1, true, move |next| Target::Int {
                repr,
                order: ByteOrder::Chosen(next()),
            });
        }
        match name {
            "u8" => new(0, true, |_| Target::Int { repr: Repr::U8, order: ByteOrder::Little }),
            "i8" => new(0, true, |_| Target::Int { repr: Repr::I8, order: ByteOrder::Little }),
            "uint" => new(2, true, |next| Target::Uint { width: next(), order: next() }),
            "uleb128" => new(0, true, |_| Target::Leb128 { signed: false }),
            "sleb128" => new(0, true, |_| Target::Leb128 { signed: true }),
            "bytes" => new(0, false, |_| Target::Bytes),
            "cstr" => {
                new(0, false, |_| Target::Upto { delimiter: vec![0], touches_delimiter: true })
            }
            _ => None,
        }
    }

    /// The target, if the number of arguments is right.
    pub fn with(self, arguments: Vec<Expr>) -> Option<Target> {
        let mut arguments = (arguments.len() == self.arity).then(|| arguments.into_iter())?;
        Some((self.make)(&mut || arguments.next().expect("the arity is right")))
    }
}

/// For suggestions.
pub const TERMS: &[&str] = &[
    "u8", "i8", "u16le", "u16be", "i16le", "i16be", "u32le", "u32be", "i32le", "i32be", "u64le",
    "u64be", "i64le", "i64be", "uint", "uleb128", "sleb128", "bytes", "cstr",
];

pub enum Callable {
    Operator(BinaryOp),
    Function(Function),
}

/// Each function's name and arity.
pub const FUNCTIONS: &[(&str, usize, Callable)] = &[
    ("min", 2, Callable::Operator(BinaryOp::Min)),
    ("max", 2, Callable::Operator(BinaryOp::Max)),
    ("align", 2, Callable::Operator(BinaryOp::Align)),
    ("len", 1, Callable::Function(Function::Len)),
    ("has", 1, Callable::Function(Function::Has)),
    ("offset", 1, Callable::Function(Function::Offset)),
    ("starts_with", 2, Callable::Function(Function::StartsWith)),
    ("ends_with", 2, Callable::Function(Function::EndsWith)),
    ("number", 2, Callable::Function(Function::Number)),
];

/// For suggestions.
pub const VALUES: &[&str] = &["EOI", "input", "here", "little", "big"];
