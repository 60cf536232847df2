//! The v0 encoding (Rust RFC 2603), printed as it is read. Like readelf, it leaves names with later
//! additions alone: constants that are strings or aggregates, and pattern types.

use std::borrow::Cow;
use std::mem::replace;

use super::punycode;
use crate::demangle::cursor::{Cursor, Output};

/// `name` is what follows `_R`.
pub fn demangle(name: &[u8], out: &mut Output) -> Option<()> {
    let name = &name[..memchr::memchr(b'.', name).unwrap_or(name.len())];
    if !name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return None;
    }
    let mut reader = Reader { name, input: Cursor::new(name), out, silent: false, lifetimes: 0 };
    reader.path(true)?;
    if !reader.input.is_empty() {
        reader.skip_path()?; // the instantiating crate
    }
    reader.input.is_empty().then_some(())
}

fn basic_type(code: u8) -> Option<&'static str> {
    const BY_LETTER: [&str; 26] = [
        "i8", "bool", "char", "f64", "str", "f32", "", "u8", "isize", "usize", "", "i32", "u32",
        "i128", "u128", "_", "", "", "i16", "u16", "()", "...", "", "i64", "u64", "!",
    ];
    BY_LETTER.get(usize::from(code.checked_sub(b'a')?)).copied().filter(|name| !name.is_empty())
}

struct Reader<'a, 'o> {
    name: &'a [u8],
    input: Cursor<'a>,
    out: &'a mut Output<'o>,
    /// Inside a part that is not shown.
    silent: bool,
    /// How many lifetimes the enclosing `for<...>` have bound.
    lifetimes: u64,
}

impl<'a> Reader<'a, '_> {
    fn put(&mut self, text: impl AsRef<[u8]>) -> Option<()> {
        if self.silent { self.out.budget.spend(1) } else { self.out.put(text) }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.out.budget.enter()?;
        let result = read(self);
        self.out.budget.leave();
        result
    }

    fn base62(&mut self) -> Option<u64> {
        let digits = self.input.take_while(u8::is_ascii_alphanumeric);
        self.input.expect("_")?;
        self.out.budget.spend(digits.len())?;
        let value = digits.iter().fold(0u64, |value, &digit| {
            value.wrapping_mul(62).wrapping_add(u64::from(match digit {
                b'0'..=b'9' => digit - b'0',
                b'a'..=b'z' => digit - b'a' + 10,
                _ => digit - b'A' + 36,
            }))
        });
        Some(value.wrapping_add(u64::from(!digits.is_empty())))
    }

    /// 0 if `tag` does not come next.
    fn tagged_number(&mut self, tag: &str) -> Option<u64> {
        Some(if self.input.eat(tag) { self.base62()?.wrapping_add(1) } else { 0 })
    }

    fn identifier(&mut self) -> Option<Cow<'a, [u8]>> {
        let is_punycode = self.input.eat("u");
        let length = if self.input.eat("0") { 0 } else { self.input.decimal()? };
        self.input.eat("_");
        let text = self.input.take(length)?;
        if !is_punycode {
            return Some(text.into());
        }
        self.out.budget.spend(length)?;
        Some(punycode::decode(text)?.into_bytes().into())
    }

    fn back_reference<T: Default>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let position = usize::try_from(self.base62()?).ok()?;
        if self.silent {
            return Some(T::default());
        }
        let resume = replace(&mut self.input, Cursor::new(self.name.get(position..)?));
        let result = self.nested(read);
        self.input = resume;
        result
    }

    /// Items up to an `E`. Returns how many.
    fn list(&mut self, separator: &str, item: fn(&mut Self) -> Option<()>) -> Option<usize> {
        let mut count = 0;
        while !self.input.eat("E") {
            self.put(if count > 0 { separator } else { "" })?;
            item(self)?;
            count += 1;
        }
        Some(count)
    }

    fn skip_path(&mut self) -> Option<()> {
        let silent = replace(&mut self.silent, true);
        self.path(false)?;
        self.silent = silent;
        Some(())
    }

    fn path(&mut self, in_value: bool) -> Option<()> {
        self.nested(|reader| match reader.input.byte()? {
            b'C' => {
                reader.tagged_number("s")?;
                reader.identifier().and_then(|name| reader.put(name))
            }
            b'N' => reader.nested_path(in_value),
            tag @ (b'M' | b'X' | b'Y') => reader.impl_path(tag),
            b'I' => {
                reader.open_generics(in_value)?;
                reader.put(">")
            }
            b'B' => reader.back_reference(|reader| reader.path(in_value)),
            _ => None,
        })
    }

    fn nested_path(&mut self, in_value: bool) -> Option<()> {
        let namespace = self.input.byte().filter(u8::is_ascii_alphabetic)?;
        self.path(in_value)?;
        let number = self.tagged_number("s")?;
        let name = self.identifier()?;
        if namespace.is_ascii_lowercase() {
            self.put(if name.is_empty() { "" } else { "::" })?;
            return self.put(name);
        }
        self.put("::{")?;
        match namespace {
            b'C' => self.put("closure"),
            b'S' => self.put("shim"),
            other => self.put([other]),
        }?;
        self.put(if name.is_empty() { "" } else { ":" })?;
        self.put(name)?;
        self.put(format!("#{number}}}"))
    }

    fn impl_path(&mut self, tag: u8) -> Option<()> {
        if tag != b'Y' {
            self.tagged_number("s")?;
            self.skip_path()?;
        }
        self.put("<")?;
        self.kind()?;
        if tag != b'M' {
            self.put(" as ")?;
            self.path(false)?;
        }
        self.put(">")
    }

    /// A path with its generic arguments, but for the closing `>`.
    fn open_generics(&mut self, in_value: bool) -> Option<()> {
        self.path(in_value)?;
        self.put(if in_value { "::<" } else { "<" })?;
        self.list(", ", Self::generic_argument).map(drop)
    }

    fn generic_argument(&mut self) -> Option<()> {
        if self.input.eat("L") {
            self.base62().and_then(|index| self.lifetime(index))
        } else if self.input.eat("K") {
            self.constant()
        } else {
            self.kind()
        }
    }

    fn lifetime(&mut self, index: u64) -> Option<()> {
        match self.lifetimes.wrapping_sub(index) {
            _ if index == 0 => self.put("'_"),
            depth @ 0..26 => self.put([b'\'', b'a' + depth as u8]),
            depth => self.put(format!("'_{depth}")),
        }
    }

    /// A lifetime that is shown unless it is erased.
    fn named_lifetime(&mut self, before: &str, after: &str) -> Option<()> {
        let index = self.base62()?;
        if index != 0 {
            self.put(before)?;
            self.lifetime(index)?;
            self.put(after)?;
        }
        Some(())
    }

    fn with_binder(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let outer = self.lifetimes;
        let count = self.tagged_number("G")?;
        for index in 0..count {
            self.put(if index == 0 { "for<" } else { ", " })?;
            self.lifetimes += 1;
            self.lifetime(1)?;
        }
        self.put(if count > 0 { "> " } else { "" })?;
        read(self)?;
        self.lifetimes = outer;
        Some(())
    }

    fn kind(&mut self) -> Option<()> {
        match self.input.peek() {
            b'C' | b'N' | b'M' | b'X' | b'Y' | b'I' => self.path(false),
            _ => self.nested(Self::unnamed_type),
        }
    }

    fn unnamed_type(&mut self) -> Option<()> {
        match self.input.byte()? {
            tag @ (b'R' | b'Q') => {
                self.put("&")?;
                if self.input.eat("L") {
                    self.named_lifetime("", " ")?;
                }
                self.put(if tag == b'Q' { "mut " } else { "" })?;
                self.kind()
            }
            tag @ (b'P' | b'O') => {
                self.put(if tag == b'P' { "*const " } else { "*mut " })?;
                self.kind()
            }
            tag @ (b'A' | b'S') => {
                self.put("[")?;
                self.kind()?;
                if tag == b'A' {
                    self.put("; ")?;
                    self.constant()?;
                }
                self.put("]")
            }
            b'T' => {
                self.put("(")?;
                let count = self.list(", ", Self::kind)?;
                self.put(if count == 1 { ",)" } else { ")" })
            }
            b'F' => self.with_binder(Self::signature),
            b'D' => {
                self.put("dyn ")?;
                self.with_binder(|reader| reader.list(" + ", Self::dyn_trait).map(drop))?;
                self.input.expect("L")?;
                self.named_lifetime(" + ", "")
            }
            b'B' => self.back_reference(Self::kind),
            code => self.put(basic_type(code)?),
        }
    }

    fn signature(&mut self) -> Option<()> {
        if self.input.eat("U") {
            self.put("unsafe ")?;
        }
        if self.input.eat("KC") {
            self.put("extern \"C\" ")?;
        } else if self.input.eat("K") {
            let abi = self.identifier().filter(|abi| !abi.is_empty() && abi.is_ascii())?;
            self.put(format!("extern \"{}\" ", str::from_utf8(&abi).ok()?.replace('_', "-")))?;
        }
        self.put("fn(")?;
        self.list(", ", Self::kind)?;
        if self.input.eat("u") {
            return self.put(")");
        }
        self.put(") -> ")?;
        self.kind()
    }

    /// Associated types go inside the trait's own angle brackets.
    fn dyn_trait(&mut self) -> Option<()> {
        let mut is_open = self.trait_path()?;
        while self.input.eat("p") {
            self.put(if replace(&mut is_open, true) { ", " } else { "<" })?;
            self.identifier().and_then(|name| self.put(name))?;
            self.put(" = ")?;
            self.kind()?;
        }
        self.put(if is_open { ">" } else { "" })
    }

    /// Returns whether it has left angle brackets open.
    fn trait_path(&mut self) -> Option<bool> {
        if self.input.eat("B") {
            self.back_reference(Self::trait_path)
        } else if self.input.eat("I") {
            self.open_generics(false).map(|()| true)
        } else {
            self.path(false).map(|()| false)
        }
    }

    fn constant(&mut self) -> Option<()> {
        let kind = match self.input.byte()? {
            b'B' => return self.back_reference(Self::constant),
            b'p' => return self.put("_"),
            kind => kind,
        };
        if b"aslxni".contains(&kind) && self.input.eat("n") {
            self.put("-")?;
        }
        let digits = self.input.take_while(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'));
        self.input.expect("_")?;
        self.put(constant_text(kind, str::from_utf8(digits).ok()?)?)
    }
}

fn constant_text(kind: u8, digits: &str) -> Option<String> {
    let is_integer = b"aslxnihtmyoj".contains(&kind);
    Some(match (kind, digits) {
        (b'b', "0") => "false".into(),
        (b'b', "1") => "true".into(),
        (b'c', _) if digits.len() <= 8 => match u32::from_str_radix(digits, 16).ok()? {
            0x09 => r"'\t'".into(),
            0x0a => r"'\n'".into(),
            0x0d => r"'\r'".into(),
            code @ 0x21..0x7e => format!("'{}'", char::from_u32(code)?),
            code => format!(r"'\u{{{code:x}}}'"),
        },
        // readelf shows a number of over 64 bits from its second digit to the terminator.
        _ if is_integer && digits.len() > 16 => format!("0x{}_", &digits[1..]),
        _ if is_integer => u64::from_str_radix(digits, 16).ok()?.to_string(),
        _ => return None,
    })
}
