//! D's types.

use std::mem::replace;

use super::Reader;

pub const CONVENTIONS: &[(&str, &str)] = &[
    ("F", ""),
    ("U", "extern(C) "),
    ("W", "extern(Windows) "),
    ("V", "extern(Pascal) "),
    ("R", "extern(C++) "),
    ("Y", "extern(Objective-C) "),
];

const BASIC_TYPES: &[(&str, &str)] = &[
    ("v", "void"),
    ("g", "byte"),
    ("h", "ubyte"),
    ("s", "short"),
    ("t", "ushort"),
    ("i", "int"),
    ("k", "uint"),
    ("l", "long"),
    ("m", "ulong"),
    ("f", "float"),
    ("d", "double"),
    ("e", "real"),
    ("o", "ifloat"),
    ("p", "idouble"),
    ("j", "ireal"),
    ("q", "cfloat"),
    ("r", "cdouble"),
    ("c", "creal"),
    ("b", "bool"),
    ("a", "char"),
    ("u", "wchar"),
    ("w", "dchar"),
    ("zi", "cent"),
    ("zk", "ucent"),
    ("n", "typeof(null)"),
    ("Nn", "typeof(*null)"),
];

const MODIFIERS: &[(&str, &str)] =
    &[("O", "shared"), ("Ng", "inout"), ("x", "const"), ("y", "immutable")];

const ATTRIBUTES: &[(&str, &str)] = &[
    ("Na", "pure "),
    ("Nb", "nothrow "),
    ("Nc", "ref "),
    ("Nd", "@property "),
    ("Ne", "@trusted "),
    ("Nf", "@safe "),
    ("Ni", "@nogc "),
    ("Nj", "return "),
    ("Nl", "scope "),
    ("Nm", "@live "),
];

/// A parameter has at most one of each group, in this order.
const STORAGE_CLASSES: [&[(&str, &str)]; 3] = [
    &[("M", "scope ")],
    &[("Nk", "return ")],
    &[("IK", "in ref "), ("I", "in "), ("J", "out "), ("K", "ref "), ("L", "lazy ")],
];

impl Reader<'_, '_> {
    pub(super) fn kind(&mut self) -> Option<()> {
        if let Some(name) = self.input.eat_one_of(BASIC_TYPES) {
            return self.out.put(name);
        }
        let vector = |reader: &mut Self| reader.input.eat("Nh").then_some("__vector");
        if let Some(modifier) = self.input.eat_one_of(MODIFIERS).or_else(|| vector(self)) {
            self.out.put(modifier)?;
            self.out.put("(")?;
            self.nested(Self::kind)?;
            return self.out.put(")");
        }
        if self.sees_function() {
            self.nested(Self::function)?;
            return self.out.put("function");
        }
        if self.input.peek() == b'Q' {
            return self.follow(Self::kind);
        }
        self.nested(Self::compound_type)
    }

    fn sees_function(&self) -> bool {
        CONVENTIONS.iter().any(|(code, _)| self.input.sees(code))
    }

    fn compound_type(&mut self) -> Option<()> {
        match self.input.byte()? {
            b'A' => self.array(b""),
            b'G' => {
                let length = self.input.take_while(u8::is_ascii_digit);
                self.array(length)
            }
            b'H' => self.captured(Self::kind).and_then(|key| self.array(&key)),
            b'P' if self.sees_function() => self.kind(),
            b'P' => self.kind().and_then(|()| self.out.put("*")),
            b'C' | b'S' | b'E' | b'T' => self.qualified_name(false),
            b'D' => {
                let modifiers = self.captured(Self::modifiers)?;
                if self.input.peek() == b'Q' {
                    self.follow(Self::function)
                } else {
                    self.function()
                }?;
                self.out.put("delegate")?;
                self.out.put(modifiers)
            }
            b'B' => self.counted("Tuple!(", Self::kind, ")"),
            _ => None,
        }
    }

    fn array(&mut self, index: &[u8]) -> Option<()> {
        self.kind()?;
        [b"[", index, b"]"].iter().try_for_each(|part| self.out.put(part))
    }

    /// A count, and that many items.
    pub(super) fn counted(
        &mut self,
        before: &str,
        item: fn(&mut Self) -> Option<()>,
        after: &str,
    ) -> Option<()> {
        self.out.put(before)?;
        for index in 0..self.input.decimal()? {
            self.out.put(if index > 0 { ", " } else { "" })?;
            self.nested(item)?;
        }
        self.out.put(after)
    }

    fn function(&mut self) -> Option<()> {
        self.out.put(self.input.eat_one_of(CONVENTIONS)?)?;
        let attributes = self.captured(Self::attributes)?;
        let parameters = self.captured(Self::parameters)?;
        self.kind()?;
        [&parameters[..], b" ", &attributes].iter().try_for_each(|part| self.out.put(part))
    }

    /// Those of `this`, or of a delegate's context.
    pub(super) fn modifiers(&mut self) -> Option<()> {
        while let Some(modifier) = self.input.eat_one_of(MODIFIERS) {
            self.out.put(" ")?;
            self.out.put(modifier)?;
        }
        Some(())
    }

    pub(super) fn attributes(&mut self) -> Option<()> {
        while let Some(attribute) = self.input.eat_one_of(ATTRIBUTES) {
            self.out.put(attribute)?;
        }
        Some(())
    }

    pub(super) fn parameters(&mut self) -> Option<()> {
        self.out.put("(")?;
        let mut separator = "";
        loop {
            if let Some(end) = self.input.eat_one_of(&[("Z", ")"), ("X", "...)")]) {
                return self.out.put(end);
            }
            self.out.put(replace(&mut separator, ", "))?;
            if self.input.eat("Y") {
                return self.out.put("...)");
            }
            for group in STORAGE_CLASSES {
                self.out.put(self.input.eat_one_of(group).unwrap_or(""))?;
            }
            self.kind()?;
        }
    }
}
