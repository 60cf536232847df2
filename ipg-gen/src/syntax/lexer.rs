//! Text to tokens.

use logos::Logos;

use crate::diagnostic::Finding;
use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\f]+")]
enum Lexeme {
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[0-9][A-Za-z0-9_]*")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*"?"#)]
    Text,
    #[regex(r"'([^'\\\n]|\\[^\n])*'?")]
    Character,
    #[regex(r"->|=>|::|\.\.|<<|>>|<=|>=|==|!=|&&|\|\||[-+*/%&|^!<>=?:;,.@()\[\]{}]")]
    Symbol,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    BlockComment,
    #[regex(r#"[“”„«»][^“”„«»"\n]*[“”„«»"]?|[‘’][^‘’'\n]*[‘’']?"#)]
    TypographicText,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    Word(String),
    Int(u64),
    Text(Vec<u8>),
    Symbol(String),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// What word processors and the paper put in place of ASCII: the character, its name, and what it
/// stands for.
const LOOKALIKES: &[(char, &str, &str)] = &[
    ('→', "a typographic arrow", "->"),
    ('⟶', "a typographic arrow", "->"),
    ('➔', "a typographic arrow", "->"),
    ('⇒', "a typographic double arrow", "=>"),
    ('–', "an en dash", "-"),
    ('—', "an em dash", "-"),
    ('−', "a typographic minus", "-"),
    ('×', "a multiplication sign", "*"),
    ('≤', "a less-or-equal sign", "<="),
    ('≥', "a greater-or-equal sign", ">="),
    ('≠', "a not-equal sign", "!="),
    ('∧', "a logical and", "&&"),
    ('∨', "a logical or", "||"),
    ('…', "an ellipsis", ".."),
    ('；', "a full-width semicolon", ";"),
    ('，', "a full-width comma", ","),
    ('：', "a full-width colon", ":"),
];

/// The tokens, which end with `End`, and the spans of the comments.
pub fn lex(file: usize, text: &str, findings: &mut Vec<Finding>) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut comments) = (Vec::<Token>::new(), Vec::new());
    for (lexeme, range) in Lexeme::lexer(text).spanned() {
        let span = Span { file, start: range.start, end: range.end };
        let source = &text[range];
        let mut report = |message: String, help: String| {
            findings.push(Finding::error("syntax", message).label(span, "").help(help));
        };
        let kind = match lexeme {
            Ok(Lexeme::Comment) => {
                comments.push(span);
                continue;
            }
            Ok(Lexeme::BlockComment) => {
                report("there are no block comments".into(), "start each line with `//`".into());
                continue;
            }
            Ok(Lexeme::Word) => TokenKind::Word(source.to_owned()),
            Ok(Lexeme::Symbol) => TokenKind::Symbol(source.to_owned()),
            Ok(Lexeme::Number) => TokenKind::Int(number(source).unwrap_or_else(|message| {
                report(message, "write `12`, `0x1f`, `0o17` or `0b101`, up to 2^64 - 1".into());
                0
            })),
            Ok(Lexeme::Text) => TokenKind::Text(unquote(source, b'"', &mut report)),
            Ok(Lexeme::Character) => match unquote(source, b'\'', &mut report)[..] {
                [byte] => TokenKind::Int(byte.into()),
                ref bytes => {
                    let message = "single quotes hold exactly one byte";
                    report(message.into(), "a string takes double quotes".into());
                    TokenKind::Text(bytes.to_vec())
                }
            },
            Ok(Lexeme::TypographicText) => {
                let quote = describe(source.chars().next().unwrap_or_default());
                report(format!("found a typographic quote, {quote}"), "write a plain `\"`".into());
                TokenKind::Text(source.as_bytes().to_vec())
            }
            Err(()) => match stray(source.chars().next().unwrap_or_default(), &mut report) {
                Some(symbol) => TokenKind::Symbol(symbol.to_owned()),
                None => continue,
            },
        };
        tokens.push(Token { kind, span });
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: TokenKind::End, span: Span { file, start: end, end } });
    (tokens, comments)
}

/// Reports a character that starts no token, and gives the symbol that it was meant to be.
fn stray(character: char, report: &mut impl FnMut(String, String)) -> Option<&'static str> {
    let found = describe(character);
    if let Some(&(_, name, ascii)) = LOOKALIKES.iter().find(|(known, ..)| *known == character) {
        report(format!("found {name}, {found}"), format!("write `{ascii}`"));
        return Some(ascii);
    }
    let (message, help) = match character {
        '\u{a0}' | '\u{202f}' => {
            (format!("found a no-break space, {found}"), "write a plain space")
        }
        '\u{200b}'..='\u{200f}' | '\u{feff}' => {
            (format!("found an invisible character, {found}"), "delete it")
        }
        char::REPLACEMENT_CHARACTER => (NOT_UNICODE.to_owned(), SAVE_AS_UNICODE),
        '#' => (format!("unexpected character {found}"), "a comment starts with `//`"),
        _ => (
            format!("unexpected character {found}"),
            "outside strings and comments, a grammar is ASCII",
        ),
    };
    report(message, help.to_owned());
    None
}

const NOT_UNICODE: &str = "these bytes are not UTF-8";
const SAVE_AS_UNICODE: &str = "save the file as UTF-8; in a string, write other bytes as `\\xNN`";

fn describe(character: char) -> String {
    let code = u32::from(character);
    if character.is_control() || character.escape_debug().len() > 2 {
        format!("U+{code:04X}")
    } else {
        format!("`{character}` (U+{code:04X})")
    }
}

fn number(source: &str) -> Result<u64, String> {
    let digits = source.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, digits.as_str()),
    };
    u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => "this number does not fit 64 bits".to_owned(),
        _ => format!("`{source}` is not a number"),
    })
}

fn unquote(source: &str, quote: u8, report: &mut impl FnMut(String, String)) -> Vec<u8> {
    if source.contains(char::REPLACEMENT_CHARACTER) {
        report(NOT_UNICODE.into(), SAVE_AS_UNICODE.into());
    }
    let hex = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
    let mut bytes = Vec::new();
    let mut rest = &source.as_bytes()[1..];
    loop {
        let (byte, taken) = match *rest {
            [] => {
                let help = match source.chars().find(|c| "“”‘’".contains(*c)) {
                    Some(found) => format!("{} is a typographic quote", describe(found)),
                    None => format!("end it with `{}` on the same line", char::from(quote)),
                };
                report("this quote is never closed".into(), help);
                return bytes;
            }
            [last] if last == quote => return bytes,
            [b'\\', b'x', high, low, ..] if let (Some(high), Some(low)) = (hex(high), hex(low)) => {
                (high << 4 | low, 4)
            }
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', plain @ (b'\\' | b'"' | b'\''), ..] => (plain, 2),
            [b'\\', other, ..] => {
                let message = format!("unknown escape `\\{}`", other.escape_ascii());
                report(message, r#"the escapes are \xNN \n \r \t \0 \\ \" \'"#.into());
                (other, 2)
            }
            [plain, ..] => (plain, 1),
        };
        bytes.push(byte);
        rest = &rest[taken..];
    }
}
