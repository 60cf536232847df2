//! A parse's whole result, in a form that both engines give.

use std::ops::Range;

use ipg_core::rt::{self, Visitor, Walk};
use ipg_core::{Error, Limits};
use ipg_gen::{Content, Event, Grammar, Interpreter, Key};
use serde_json::{Value, json};

/// What an engine makes of an input.
#[derive(Debug, PartialEq)]
pub enum Outcome {
    /// The tree, with every lazy term forced and no lazy blackbox run.
    Accepted(Tree),
    /// The eager parse fails.
    Rejected,
    /// A limit is reached, so the engines need not agree.
    Limit,
}

/// A value.
#[derive(Debug, PartialEq)]
pub enum Tree {
    /// An integer.
    Int(i128),
    /// A slice.
    Bytes(Vec<u8>),
    /// An optional term that is not there.
    Absent,
    /// A lazy part that fails.
    Failed,
    /// An array.
    Array(Vec<Tree>),
    /// A node or blackbox: its span and its fields.
    Node(Option<Range<usize>>, Vec<(String, Tree)>),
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

/// The values that have begun and not ended, each with its key.
#[derive(Default)]
struct Builder {
    open: Vec<(String, Tree)>,
    key: String,
    root: Option<Tree>,
}

impl Builder {
    fn add(&mut self, value: Tree) {
        match self.open.last_mut() {
            Some((_, Tree::Array(elements))) => elements.push(value),
            Some((_, Tree::Node(_, fields))) => fields.push((std::mem::take(&mut self.key), value)),
            _ => self.root = Some(value),
        }
    }

    fn finish(self, walked: bool) -> Outcome {
        self.root.filter(|_| walked).map_or(Outcome::Limit, Outcome::Accepted)
    }
}

impl Visitor for Builder {
    fn event(&mut self, event: rt::Event<'_>) {
        match event {
            rt::Event::Field(name) => self.key = name.to_owned(),
            rt::Event::Node(span) => {
                self.open.push((self.key.clone(), Tree::Node(span, Vec::new())))
            }
            rt::Event::Array => self.open.push((self.key.clone(), Tree::Array(Vec::new()))),
            rt::Event::End => {
                let (key, value) = self.open.pop().expect("something has begun");
                self.key = key;
                self.add(value);
            }
            rt::Event::Int(value) => self.add(Tree::Int(value)),
            rt::Event::Bytes(bytes) => self.add(Tree::Bytes(bytes.to_vec())),
            rt::Event::Absent => self.add(Tree::Absent),
        }
    }

    fn failed(&mut self, _: Error) -> Result<(), Error> {
        self.add(Tree::Failed);
        Ok(())
    }
}

/// The outcome of a generated `parse`.
pub fn generated<T>(parsed: Result<impl Walk<T>, Error>) -> Outcome {
    match parsed {
        Ok(root) => {
            let mut builder = Builder::default();
            let walked = root.walk(&mut rt::Context::new(Limits::new()), &mut builder);
            builder.finish(walked.is_ok())
        }
        Err(error) if error.kind().is_limit() => Outcome::Limit,
        Err(_) => Outcome::Rejected,
    }
}

/// The outcome of the interpreter.
pub fn interpreted(grammar: &Grammar, input: &[u8]) -> Outcome {
    let interpreter = Interpreter::new(grammar).skip_blackboxes();
    let root = match interpreter.parse(input) {
        Ok(root) => root,
        Err(error) if error.is_rejection() => return Outcome::Rejected,
        Err(error) if error.kind().is_some() => return Outcome::Limit,
        Err(error) => panic!("{error}"),
    };
    let mut builder = Builder::default();
    let walked = interpreter.walk(&root, |event| {
        if let Event::Leaf(Some(Key::Name(name, _)), _)
        | Event::Enter(Some(Key::Name(name, _)), _)
        | Event::Failed(Key::Name(name, _), _) = event
        {
            builder.event(rt::Event::Field(name));
        }
        match event {
            Event::Leaf(_, field) | Event::Enter(_, field) => {
                builder.event(match field.content() {
                    Content::Int(int) => rt::Event::Int(int.value()),
                    Content::Bytes(bytes) => rt::Event::Bytes(bytes),
                    Content::Array => rt::Event::Array,
                    Content::Absent => rt::Event::Absent,
                    _ => rt::Event::Node(field.span()),
                })
            }
            Event::Failed(..) => builder.add(Tree::Failed),
            _ => builder.event(rt::Event::End),
        }
    });
    builder.finish(walked.is_ok())
}
