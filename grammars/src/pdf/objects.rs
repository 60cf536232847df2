//! Objects as the values that they stand for.

use std::borrow::Cow;

use super::{Dictionary, HexBytes, Name, NameBytes, Object, StringBytes};

impl<'a> Name<'a> {
    /// The name without its slash, and with `#xx` decoded.
    pub fn decoded(&self) -> Cow<'a, [u8]> {
        let text = self.text();
        match text.contains(&b'#').then(|| NameBytes::parse(text)) {
            Some(Ok(name)) => name.bytes().collect(),
            _ => text.into(),
        }
    }
}

impl<'a> Dictionary<'a> {
    /// The value of a key, given without its slash. A null counts as no value, and of
    /// two entries with one key the last counts.
    pub fn get(&self, key: &str) -> Option<Object<'a>> {
        let entry =
            self.entries().filter(|entry| entry.key().decoded() == key.as_bytes()).last()?;
        Some(entry.value()).filter(|value| !matches!(value, Object::Null(_)))
    }
}

impl<'a> Object<'a> {
    /// The value, if this is an integer.
    pub fn as_integer(&self) -> Option<i64> {
        let Self::Integer(integer) = self else { return None };
        Some(integer.value())
    }

    /// The [decoded](Name::decoded) name, if this is one.
    pub fn as_name(&self) -> Option<Cow<'a, [u8]>> {
        let Self::Name(object) = self else { return None };
        Some(object.name().decoded())
    }

    /// The bytes of a literal or hexadecimal string, if this is one. They are not decrypted.
    pub fn as_string(&self) -> Option<Vec<u8>> {
        match self {
            Self::String(string) => Some(StringBytes::parse(string.text()).ok()?.bytes().collect()),
            Self::HexString(string) => Some(HexBytes::parse(string.text()).ok()?.bytes().collect()),
            _ => None,
        }
    }

    /// The dictionary, if this is one.
    pub fn as_dictionary(&self) -> Option<Dictionary<'a>> {
        let Self::Dictionary(object) = self else { return None };
        Some(object.dictionary())
    }

    /// The number of the object that this refers to, if it is a reference.
    pub fn as_reference(&self) -> Option<u64> {
        let Self::Reference(object) = self else { return None };
        Some(object.reference().number())
    }
}
