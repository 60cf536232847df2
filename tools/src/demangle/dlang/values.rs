//! Values, as arguments of templates.

use super::Reader;

impl Reader<'_, '_> {
    /// The type decides the notation, and is shown only for a struct.
    pub(super) fn typed_value(&mut self) -> Option<()> {
        let code = self.back_reference().map_or(self.input, |(target, _)| target).peek();
        let kind = self.captured(Self::kind)?;
        if self.input.peek() == b'S' {
            self.out.put(kind)?;
        }
        self.value(code)
    }

    fn untyped_value(&mut self) -> Option<()> {
        self.value(0)
    }

    /// `kind` is the first letter of the value's type.
    fn value(&mut self, kind: u8) -> Option<()> {
        if self.input.peek().is_ascii_digit() {
            return self.integer(kind);
        }
        match self.input.byte()? {
            b'n' => self.out.put("null"),
            b'i' => self.integer(kind),
            b'N' => self.out.put("-").and_then(|()| self.integer(kind)),
            b'e' => self.real(),
            b'c' => {
                self.real()?;
                self.input.expect("c")?;
                self.out.put("+")?;
                self.real()?;
                self.out.put("i")
            }
            b'a' => self.string(""),
            b'w' => self.string("w"),
            b'd' => self.string("d"),
            b'A' if kind == b'H' => self.counted("[", Self::key_and_value, "]"),
            b'A' => self.counted("[", Self::untyped_value, "]"),
            b'S' => self.counted("(", Self::untyped_value, ")"),
            b'f' => self.symbol(),
            _ => None,
        }
    }

    fn key_and_value(&mut self) -> Option<()> {
        self.untyped_value()?;
        self.out.put(":")?;
        self.untyped_value()
    }

    fn integer(&mut self, kind: u8) -> Option<()> {
        let suffix = match kind {
            b'b' => return self.out.put((self.input.decimal()? != 0).to_string()),
            b'a' | b'u' | b'w' => return self.out.put(character(kind, self.input.decimal()?)),
            b'h' | b't' | b'k' => "u",
            b'l' => "L",
            b'm' => "uL",
            _ => "",
        };
        self.input.peek().is_ascii_digit().then_some(())?;
        self.out.put(self.input.take_while(u8::is_ascii_digit))?;
        self.out.put(suffix)
    }

    fn real(&mut self) -> Option<()> {
        if let Some(name) =
            self.input.eat_one_of(&[("NAN", "NaN"), ("INF", "Inf"), ("NINF", "-Inf")])
        {
            return self.out.put(name);
        }
        self.out.put(if self.input.eat("N") { "-0x" } else { "0x" })?;
        let (&first, fraction) = self.input.take_while(u8::is_ascii_hexdigit).split_first()?;
        self.out.put([first, b'.'])?;
        self.out.put(fraction)?;
        self.input.expect("P")?;
        self.out.put(if self.input.eat("N") { "p-" } else { "p" })?;
        self.out.put(self.input.take_while(u8::is_ascii_digit))
    }

    fn string(&mut self, suffix: &str) -> Option<()> {
        let length = self.input.decimal()?;
        self.input.expect("_")?;
        self.out.put("\"")?;
        for _ in 0..length {
            let digits =
                self.input.take(2).filter(|pair| pair.iter().all(u8::is_ascii_hexdigit))?;
            let digits = str::from_utf8(digits).ok()?;
            match u8::from_str_radix(digits, 16).ok()? {
                byte @ b' '..=b'~' => self.out.put([byte]),
                byte @ b'\t'..=b'\r' => self.out.put([b'\\', b"tnvfr"[usize::from(byte - b'\t')]]),
                _ => self.out.put(format!(r"\x{digits}")),
            }?;
        }
        self.out.put("\"")?;
        self.out.put(suffix)
    }
}

fn character(kind: u8, code: usize) -> String {
    match (kind, u8::try_from(code)) {
        (b'a', Ok(byte @ b' '..=b'~')) => format!("'{}'", char::from(byte)),
        (b'a', _) => format!(r"'\x{code:02x}'"),
        (b'u', _) => format!(r"'\u{code:04x}'"),
        _ => format!(r"'\U{code:08x}'"),
    }
}
