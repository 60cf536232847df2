//! A parse's whole result, in a form that both engines give.
//!
//! It needs only `ipg_core`, because the programs that the random tests build include it.

use std::ops::Range;

use ipg_core::rt::{self, Visitor, Walk};
use ipg_core::{Error, Limits};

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

/// The values that have begun and not ended, each with its key.
#[derive(Default)]
pub(crate) struct Builder {
    open: Vec<(String, Tree)>,
    key: String,
    root: Option<Tree>,
}

impl Builder {
    pub fn add(&mut self, value: Tree) {
        match self.open.last_mut() {
            Some((_, Tree::Array(elements))) => elements.push(value),
            Some((_, Tree::Node(_, fields))) => fields.push((std::mem::take(&mut self.key), value)),
            _ => self.root = Some(value),
        }
    }

    pub fn finish(self, walked: bool) -> Outcome {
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
