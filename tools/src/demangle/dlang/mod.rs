//! D names, by the "Name Mangling" section of the D ABI, printed as they are read.

mod types;
mod values;

use std::mem::replace;

use super::cursor::{Cursor, Output};

/// Data that the compiler makes for a symbol. Each name is followed by `Z` in place of a type.
const ARTIFICIAL: &[(&str, &str)] = &[
    ("__init", "initializer for "),
    ("__vtbl", "vtable for "),
    ("__Class", "ClassInfo for "),
    ("__Interface", "Interface for "),
    ("__ModuleInfo", "ModuleInfo for "),
];

pub fn demangle(name: &[u8], out: &mut Output) -> Option<()> {
    if name == b"_Dmain" {
        return out.put("D main");
    }
    let mut reader = Reader { name, input: Cursor::new(name), out };
    reader.symbol()?;
    reader.input.is_empty().then_some(())
}

struct Reader<'a, 'o> {
    name: &'a [u8],
    input: Cursor<'a>,
    out: &'a mut Output<'o>,
}

impl<'a> Reader<'a, '_> {
    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.out.budget.enter()?;
        let result = read(self);
        self.out.budget.leave();
        result
    }

    /// What `read` prints, taken out to be shown later or not at all.
    fn captured(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<Vec<u8>> {
        let start = self.out.bytes.len();
        read(self)?;
        Some(self.out.bytes.split_off(start))
    }

    /// Reads elsewhere in the name, then goes on from here.
    fn at(&mut self, place: Cursor<'a>, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let resume = replace(&mut self.input, place);
        let result = self.nested(read);
        self.input = resume;
        result
    }

    /// Where the back reference that comes next points, and what follows it.
    fn back_reference(&self) -> Option<(Cursor<'a>, Cursor<'a>)> {
        let mut after = self.input;
        after.expect("Q")?;
        let mut distance = 0usize;
        // Base 26, in upper case but for the last digit.
        for _ in 0..usize::BITS {
            let digit = after.byte().filter(u8::is_ascii_alphabetic)?;
            let value = usize::from(digit.to_ascii_lowercase() - b'a');
            distance = distance.checked_mul(26)?.checked_add(value)?;
            if digit.is_ascii_lowercase() && distance > 0 {
                let position = (self.name.len() - self.input.rest.len()).checked_sub(distance)?;
                return Some((Cursor::new(&self.name[position..]), after));
            }
        }
        None
    }

    fn follow(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let (target, after) = self.back_reference()?;
        self.input = after;
        self.at(target, read)
    }

    /// A variable's type and a function's result are not shown.
    fn symbol(&mut self) -> Option<()> {
        self.input.expect("_D")?;
        self.qualified_name(true)?;
        if self.input.eat("Z") { Some(()) } else { self.captured(Self::kind).map(drop) }
    }

    fn sees_template(&self) -> bool {
        self.input.sees("__T") || self.input.sees("__U")
    }

    fn sees_name(&self) -> bool {
        self.input.peek().is_ascii_digit()
            || self.sees_template()
            || self.back_reference().is_some_and(|(target, _)| target.peek().is_ascii_digit())
    }

    fn qualified_name(&mut self, shows_modifiers: bool) -> Option<()> {
        let start = self.out.bytes.len();
        loop {
            // Anonymous scopes have the length 0.
            let anonymous = self.input.take_while(|&digit| digit == b'0').len();
            self.out.budget.spend(anonymous)?;
            if anonymous == 0 {
                if self.out.bytes.len() > start {
                    self.out.put(".")?;
                }
                self.nested(|reader| reader.symbol_name(start))?;
                self.try_signature(shows_modifiers);
            }
            if !self.sees_name() {
                return Some(());
            }
        }
    }

    /// Parameters belong to the name only if something follows them.
    fn try_signature(&mut self, shows_modifiers: bool) {
        let (input, length) = (self.input, self.out.bytes.len());
        if self.nested(|reader| reader.signature(shows_modifiers)).is_none()
            || self.input.is_empty()
        {
            self.input = input;
            self.out.bytes.truncate(length);
        }
    }

    fn signature(&mut self, shows_modifiers: bool) -> Option<()> {
        let modifiers = if self.input.eat("M") { self.captured(Self::modifiers)? } else { vec![] };
        self.input.eat_one_of(types::CONVENTIONS)?;
        self.captured(Self::attributes)?;
        self.parameters()?;
        if shows_modifiers { self.out.put(modifiers) } else { Some(()) }
    }

    /// `start` is where the qualified name begins in the output.
    fn symbol_name(&mut self, start: usize) -> Option<()> {
        if self.input.peek() == b'Q' {
            return self.follow(|reader| {
                reader.input.decimal().and_then(|length| reader.identifier(length, start))
            });
        }
        if self.sees_template() {
            return self.template_instance();
        }
        let length = self.input.decimal().filter(|&length| length > 0)?;
        let end = self.input.rest.len().checked_sub(length)?;
        match &self.input.rest[..length] {
            [_, _, _, _, _, ..] if self.sees_template() => {
                self.template_instance().filter(|()| self.input.rest.len() == end)
            }
            // It tells apart declarations of one name in one function.
            [b'_', b'_', b'S', digits @ ..]
                if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) =>
            {
                self.input.take(length)?;
                self.out.budget.spend(length)?;
                self.nested(|reader| reader.symbol_name(start))
            }
            _ => self.identifier(length, start),
        }
    }

    fn identifier(&mut self, length: usize, start: usize) -> Option<()> {
        let text = self.input.take(length)?;
        if self.input.peek() == b'Z'
            && let Some((_, title)) = ARTIFICIAL.iter().find(|(name, _)| name.as_bytes() == text)
        {
            let owner = self.out.bytes.split_off(start);
            self.out.put(title)?;
            return self.out.put(owner.strip_suffix(b".").unwrap_or(&owner));
        }
        self.out.put(match text {
            b"__ctor" => &b"this"[..],
            b"__dtor" => b"~this",
            b"__postblit" if self.input.eat("MFZ") => b"this(this)",
            _ => text,
        })
    }

    fn template_instance(&mut self) -> Option<()> {
        self.input.take("__T".len())?;
        self.nested(|reader| reader.symbol_name(reader.out.bytes.len()))?;
        let mut separator = "";
        self.out.put("!(")?;
        while !self.input.eat("Z") {
            self.out.put(replace(&mut separator, ", "))?;
            // It marks an argument that matched a specialisation.
            self.input.eat("H");
            self.nested(Self::template_argument)?;
        }
        self.out.put(")")
    }

    fn template_argument(&mut self) -> Option<()> {
        match self.input.byte()? {
            b'T' => self.kind(),
            b'V' => self.typed_value(),
            b'S' if self.input.sees("_D") => self.symbol(),
            b'S' => self.alias(),
            b'X' => {
                let length = self.input.decimal()?;
                self.out.put(self.input.take(length)?)
            }
            _ => None,
        }
    }

    /// Before D 2.077 the symbol had its length in front, which ran into the digits of its own
    /// first name. The right split is the one that makes the length true.
    fn alias(&mut self) -> Option<()> {
        let (input, length) = (self.input, self.out.bytes.len());
        let digits = input.rest.iter().take(10).take_while(|byte| byte.is_ascii_digit()).count();
        for split in (1..=digits).rev() {
            let (claimed, rest) = input.rest.split_at(split);
            self.input = Cursor::new(rest);
            let read =
                if self.input.sees("_D") { self.symbol() } else { self.qualified_name(false) };
            let used = rest.len() - self.input.rest.len();
            if read.is_some() && Cursor::new(claimed).decimal() == Some(used) {
                return read;
            }
            self.out.bytes.truncate(length);
        }
        self.input = input;
        self.qualified_name(false)
    }
}
