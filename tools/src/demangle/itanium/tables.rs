//! The ABI's fixed codes, with readelf's spelling of each.

use LiteralStyle::{Bool, Cast, Float, Null, Suffix, Void};

pub struct Operator {
    pub code: &'static [u8; 2],
    pub text: &'static str,
    pub arity: u8,
}

const fn operator(code: &'static [u8; 2], text: &'static str, arity: u8) -> Operator {
    Operator { code, text, arity }
}

pub fn find_operator(code: &[u8]) -> Option<&'static Operator> {
    let index = OPERATORS.binary_search_by(|operator| operator.code[..].cmp(code)).ok()?;
    Some(&OPERATORS[index])
}

/// Sorted by code.
static OPERATORS: &[Operator] = &[
    operator(b"aN", "&=", 2),
    operator(b"aS", "=", 2),
    operator(b"aa", "&&", 2),
    operator(b"ad", "&", 1),
    operator(b"an", "&", 2),
    operator(b"at", "alignof ", 1),
    operator(b"aw", "co_await ", 1),
    operator(b"az", "alignof ", 1),
    operator(b"cc", "const_cast", 2),
    operator(b"cl", "()", 2),
    operator(b"cm", ",", 2),
    operator(b"co", "~", 1),
    operator(b"dV", "/=", 2),
    operator(b"dX", "[...]=", 3),
    operator(b"da", "delete[] ", 1),
    operator(b"dc", "dynamic_cast", 2),
    operator(b"de", "*", 1),
    operator(b"di", "=", 2),
    operator(b"dl", "delete ", 1),
    operator(b"ds", ".*", 2),
    operator(b"dt", ".", 2),
    operator(b"dv", "/", 2),
    operator(b"dx", "]=", 2),
    operator(b"eO", "^=", 2),
    operator(b"eo", "^", 2),
    operator(b"eq", "==", 2),
    operator(b"fL", "...", 3),
    operator(b"fR", "...", 3),
    operator(b"fl", "...", 2),
    operator(b"fr", "...", 2),
    operator(b"ge", ">=", 2),
    operator(b"gs", "::", 1),
    operator(b"gt", ">", 2),
    operator(b"ix", "[]", 2),
    operator(b"lS", "<<=", 2),
    operator(b"le", "<=", 2),
    operator(b"li", "operator\"\" ", 1),
    operator(b"ls", "<<", 2),
    operator(b"lt", "<", 2),
    operator(b"mI", "-=", 2),
    operator(b"mL", "*=", 2),
    operator(b"mi", "-", 2),
    operator(b"ml", "*", 2),
    operator(b"mm", "--", 1),
    operator(b"na", "new[]", 3),
    operator(b"ne", "!=", 2),
    operator(b"ng", "-", 1),
    operator(b"nt", "!", 1),
    operator(b"nw", "new", 3),
    operator(b"oR", "|=", 2),
    operator(b"oo", "||", 2),
    operator(b"or", "|", 2),
    operator(b"pL", "+=", 2),
    operator(b"pl", "+", 2),
    operator(b"pm", "->*", 2),
    operator(b"pp", "++", 1),
    operator(b"ps", "+", 1),
    operator(b"pt", "->", 2),
    operator(b"qu", "?", 3),
    operator(b"rM", "%=", 2),
    operator(b"rS", ">>=", 2),
    operator(b"rc", "reinterpret_cast", 2),
    operator(b"rm", "%", 2),
    operator(b"rs", ">>", 2),
    operator(b"sP", "sizeof...", 1),
    operator(b"sZ", "sizeof...", 1),
    operator(b"sc", "static_cast", 2),
    operator(b"ss", "<=>", 2),
    operator(b"st", "sizeof ", 1),
    operator(b"sz", "sizeof ", 1),
    operator(b"tr", "throw", 0),
    operator(b"tw", "throw ", 1),
];

/// How a value of a built-in type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LiteralStyle {
    /// `(short)1`
    Cast,
    /// `1ul`
    Suffix(&'static str),
    /// `(float)[3f800000]`
    Float,
    Bool,
    Null,
    Void,
}

pub struct Builtin {
    pub name: &'static str,
    pub java: &'static str,
    pub literal: LiteralStyle,
}

const fn builtin(name: &'static str, literal: LiteralStyle) -> Builtin {
    Builtin { name, java: name, literal }
}

pub static BUILTINS: &[(&str, &Builtin)] = &[
    ("v", &builtin("void", Void)),
    ("w", &Builtin { name: "wchar_t", java: "char", literal: Cast }),
    ("b", &Builtin { name: "bool", java: "boolean", literal: Bool }),
    ("c", &Builtin { name: "char", java: "byte", literal: Cast }),
    ("a", &builtin("signed char", Cast)),
    ("h", &builtin("unsigned char", Cast)),
    ("s", &builtin("short", Cast)),
    ("t", &builtin("unsigned short", Cast)),
    ("i", &builtin("int", Suffix(""))),
    ("j", &Builtin { name: "unsigned int", java: "unsigned", literal: Suffix("u") }),
    ("l", &builtin("long", Suffix("l"))),
    ("m", &builtin("unsigned long", Suffix("ul"))),
    ("x", &Builtin { name: "long long", java: "long", literal: Suffix("ll") }),
    ("y", &builtin("unsigned long long", Suffix("ull"))),
    ("n", &builtin("__int128", Cast)),
    ("o", &builtin("unsigned __int128", Cast)),
    ("f", &builtin("float", Float)),
    ("d", &builtin("double", Float)),
    ("e", &builtin("long double", Float)),
    ("g", &builtin("__float128", Float)),
    ("z", &builtin("...", Cast)),
    ("Dd", &builtin("decimal64", Cast)),
    ("De", &builtin("decimal128", Cast)),
    ("Df", &builtin("decimal32", Cast)),
    ("Dh", &builtin("half", Float)),
    ("Du", &builtin("char8_t", Cast)),
    ("Ds", &builtin("char16_t", Cast)),
    ("Di", &builtin("char32_t", Cast)),
    ("Dn", &builtin("decltype(nullptr)", Null)),
    ("DF16b", &builtin("std::bfloat16_t", Float)),
];

/// A name in `std` that has a code of its own.
#[derive(Clone, Copy)]
pub struct Abbreviation {
    pub short: &'static str,
    /// Shown as the scope of a constructor or destructor.
    pub full: &'static str,
    pub constructor: Option<&'static str>,
}

pub fn find_abbreviation(code: u8) -> Option<Abbreviation> {
    let (short, full, constructor) = match code {
        b't' => return Some(Abbreviation { short: "std", full: "std", constructor: None }),
        b'a' => ("std::allocator", "std::allocator", "allocator"),
        b'b' => ("std::basic_string", "std::basic_string", "basic_string"),
        b's' => (
            "std::string",
            "std::basic_string<char, std::char_traits<char>, std::allocator<char> >",
            "basic_string",
        ),
        b'i' => {
            ("std::istream", "std::basic_istream<char, std::char_traits<char> >", "basic_istream")
        }
        b'o' => {
            ("std::ostream", "std::basic_ostream<char, std::char_traits<char> >", "basic_ostream")
        }
        b'd' => (
            "std::iostream",
            "std::basic_iostream<char, std::char_traits<char> >",
            "basic_iostream",
        ),
        _ => return None,
    };
    Some(Abbreviation { short, full, constructor: Some(constructor) })
}

/// What the code of a special name is followed by.
#[derive(Clone, Copy)]
pub enum Subject {
    Type,
    Name,
    Encoding,
    TemplateArgument,
}

pub static SPECIAL_NAMES: &[(&str, (&str, Subject))] = &[
    ("TV", ("vtable for ", Subject::Type)),
    ("TT", ("VTT for ", Subject::Type)),
    ("TI", ("typeinfo for ", Subject::Type)),
    ("TS", ("typeinfo name for ", Subject::Type)),
    ("TF", ("typeinfo fn for ", Subject::Type)),
    ("TJ", ("java Class for ", Subject::Type)),
    ("TH", ("TLS init function for ", Subject::Name)),
    ("TW", ("TLS wrapper function for ", Subject::Name)),
    ("TA", ("template parameter object for ", Subject::TemplateArgument)),
    ("GV", ("guard variable for ", Subject::Name)),
    ("GA", ("hidden alias for ", Subject::Encoding)),
    ("GTn", ("non-transaction clone for ", Subject::Encoding)),
    ("GTt", ("transaction clone for ", Subject::Encoding)),
];
