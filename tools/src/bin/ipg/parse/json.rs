//! The tree as one JSON value.

use ipg_gen::{Content, Event, Field, Key};
use ipg_tools::output::Output;

use super::Printer;
use crate::escape;

pub struct Json {
    out: Output,
    spans: bool,
    /// The bracket that closes each open object or list.
    open: Vec<u8>,
    needs_comma: bool,
}

impl Json {
    pub fn new(out: Output, spans: bool) -> Self {
        Self { out, spans, open: Vec::new(), needs_comma: false }
    }

    fn begin_value(&mut self, key: Option<Key<'_>>) {
        if std::mem::replace(&mut self.needs_comma, true) {
            self.out.str(", ");
        }
        if let Some(key @ Key::Name(..)) = key {
            write!(self.out, "\"{key}\": ");
        }
    }

    /// Printable ASCII as it is, and the backslash and all else as `\xNN`.
    fn bytes(&mut self, bytes: &[u8]) {
        self.out.byte(b'"');
        for &byte in bytes {
            match byte {
                b'"' => self.out.str("\\\""),
                b' '..=b'~' if byte != b'\\' => self.out.byte(byte),
                _ => self.out.str("\\\\x").hex(byte, 2),
            };
        }
        self.out.byte(b'"');
    }

    fn enter(&mut self, field: &Field<'_>) {
        let is_list = matches!(field.content(), Content::Array);
        self.out.byte(if is_list { b'[' } else { b'{' });
        self.open.push(if is_list { b']' } else { b'}' });
        self.needs_comma = self.spans && !is_list;
        match field.span() {
            _ if !self.needs_comma => {}
            Some(span) => write!(self.out, "\"$span\": [{}, {}]", span.start, span.end),
            None => write!(self.out, "\"$span\": null"),
        }
    }
}

impl Printer for Json {
    fn print(&mut self, event: &Event<'_, '_>) {
        match *event {
            Event::Leaf(key, field) => {
                self.begin_value(key);
                match field.content() {
                    Content::Int(int) => write!(self.out, "{}", int.value()),
                    Content::Bytes(bytes) => self.bytes(bytes),
                    _ => write!(self.out, "null"),
                }
            }
            Event::Enter(key, field) => {
                self.begin_value(key);
                self.enter(field);
            }
            Event::Leave => {
                self.out.bytes(self.open.pop().as_slice());
                self.needs_comma = true;
            }
            Event::Failed(key, error) => {
                self.begin_value(Some(key));
                write!(self.out, "{{\"$error\": {}}}", escape::json(error.to_string()));
            }
            _ => {}
        }
        if self.open.is_empty() {
            self.out.newline();
        }
    }
}
