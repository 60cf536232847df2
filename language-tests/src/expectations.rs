//! The cases, and their `//=` lines.

use std::path::{Path, PathBuf};

use ipg_gen::{Diagnostics, Grammar};
use serde_json::{Value, json};

use crate::{Outcome, Tree};

/// A grammar with its expectations.
pub struct Case {
    /// Relative to this package.
    pub path: &'static str,
    /// Its generated parser, unless it is to be refused.
    pub generated: Option<fn(&[u8]) -> Outcome>,
}

/// One `//=` line.
pub enum Expectation {
    /// The input, and part of the JSON for it.
    Accepts(Vec<u8>, Value),
    /// The input.
    Rejects(Vec<u8>),
    /// The error's code.
    Refused(String),
}

impl Case {
    /// The grammar's file.
    pub fn file(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join(self.path)
    }

    /// The grammar's text.
    pub fn text(&self) -> String {
        std::fs::read_to_string(self.file()).expect("the case's file")
    }

    /// The grammar, with its blackboxes.
    pub fn grammar(&self) -> Result<Grammar, Diagnostics> {
        let mut grammar = Grammar::new(self.file(), self.text())?;
        grammar.provide(crate::cases::blackboxes_and_output::BLACKBOXES);
        Ok(grammar)
    }

    /// What the grammar must do. There is always something.
    pub fn expectations(&self) -> Vec<Expectation> {
        let all: Vec<_> = self
            .text()
            .lines()
            .filter_map(|line| line.strip_prefix("//= "))
            .map(expectation)
            .collect();
        assert!(!all.is_empty(), "{} expects nothing", self.path);
        all
    }
}

impl Tree {
    /// Whether this has all that `expected` has. `"$error"` stands for a failure.
    pub fn matches(&self, expected: &Value) -> bool {
        match (self, expected) {
            (Self::Int(value), Value::Number(number)) => number.as_i128() == Some(*value),
            (Self::Bytes(bytes), Value::String(text)) => bytes == text.as_bytes(),
            (Self::Absent, Value::Null) => true,
            (Self::Failed, Value::String(text)) => text == "$error",
            (Self::Array(elements), Value::Array(values)) => {
                elements.len() == values.len()
                    && elements.iter().zip(values).all(|(element, value)| element.matches(value))
            }
            (Self::Node(span, fields), Value::Object(values)) => {
                values.iter().all(|(key, value)| match key.as_str() {
                    "$span" => *value == json!(span.as_ref().map(|span| [span.start, span.end])),
                    "$keys" => {
                        *value == json!(fields.iter().map(|(name, _)| name).collect::<Vec<_>>())
                    }
                    _ => fields
                        .iter()
                        .find(|(name, _)| name == key)
                        .is_some_and(|(_, field)| field.matches(value)),
                })
            }
            _ => false,
        }
    }
}

fn expectation(line: &str) -> Expectation {
    if let Some(code) = line.strip_prefix("refused ") {
        return Expectation::Refused(code.to_owned());
    }
    let (mut input, mut rest) = (Vec::new(), &line[1..]);
    while !rest.starts_with('"') {
        let (byte, taken) = match rest.as_bytes() {
            [b'\\', b'x', ..] => (u8::from_str_radix(&rest[2..4], 16).expect("two hex digits"), 4),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', plain, ..] => (*plain, 2),
            plain => (plain[0], 1),
        };
        input.push(byte);
        rest = &rest[taken..];
    }
    match rest[1..].trim() {
        "rejected" => Expectation::Rejects(input),
        json => Expectation::Accepts(
            input,
            serde_json::from_str(json).unwrap_or_else(|error| panic!("{line}: {error}")),
        ),
    }
}
