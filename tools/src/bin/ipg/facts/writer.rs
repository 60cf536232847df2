//! A JSON object that is written as it is found, so that no list is ever held whole.

use std::io::Write;

use serde_json::Value;

/// Facts end at the first error, of the file or of the output.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// An open object or list.
struct Sequence<'w> {
    out: &'w mut dyn Write,
    is_empty: bool,
}

impl<'w> Sequence<'w> {
    fn new(out: &'w mut dyn Write) -> Self {
        Self { out, is_empty: true }
    }

    fn next(&mut self) -> Result<&mut dyn Write> {
        if !std::mem::take(&mut self.is_empty) {
            self.out.write_all(b",")?;
        }
        Ok(self.out)
    }
}

pub struct Object<'w>(Sequence<'w>);

impl Object<'_> {
    /// Writes an object with the fields that `fill` gives it.
    pub fn write(out: &mut dyn Write, fill: impl FnOnce(&mut Object<'_>) -> Result) -> Result {
        out.write_all(b"{")?;
        fill(&mut Object(Sequence::new(out)))?;
        Ok(out.write_all(b"}")?)
    }

    pub fn field(&mut self, key: &str, value: impl Into<Value>) -> Result {
        Ok(serde_json::to_writer(self.key(key)?, &value.into())?)
    }

    /// A field whose text may hold control characters.
    pub fn message(&mut self, key: &str, text: &str) -> Result {
        Ok(self.key(key)?.write_all(crate::escape::json(text).as_bytes())?)
    }

    /// A field whose value `write` gives as JSON text.
    pub fn raw(&mut self, key: &str, write: impl FnOnce(&mut dyn Write) -> Result) -> Result {
        write(self.key(key)?)
    }

    pub fn list(&mut self, key: &str, fill: impl FnOnce(&mut List<'_>) -> Result) -> Result {
        let out = self.key(key)?;
        out.write_all(b"[")?;
        fill(&mut List(Sequence::new(out)))?;
        Ok(out.write_all(b"]")?)
    }

    /// A list with one object for each item.
    pub fn objects<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        mut fill: impl FnMut(&mut Object<'_>, T) -> Result,
    ) -> Result {
        self.list(key, |list| {
            items.into_iter().try_for_each(|item| list.object(|object| fill(object, item)))
        })
    }

    /// Keys are our own words, which need no escaping.
    fn key(&mut self, key: &str) -> Result<&mut dyn Write> {
        let out = self.0.next()?;
        for piece in ["\"", key, "\":"] {
            out.write_all(piece.as_bytes())?;
        }
        Ok(out)
    }
}

pub struct List<'w>(Sequence<'w>);

impl List<'_> {
    pub fn item(&mut self, value: impl Into<Value>) -> Result {
        Ok(serde_json::to_writer(self.0.next()?, &value.into())?)
    }

    pub fn object(&mut self, fill: impl FnOnce(&mut Object<'_>) -> Result) -> Result {
        Object::write(self.0.next()?, fill)
    }
}
