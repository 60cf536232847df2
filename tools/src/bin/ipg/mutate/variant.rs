//! The variants of a file, in an order that reaches every field early.

use std::collections::{HashMap, VecDeque};
use std::{fmt, iter};

use fastrand::Rng;
use ipg_gen::{Grammar, ParseError};

use super::{changes, fields};

/// A file with one field changed. It prints as its record: `entries[0].method: 8 -> 0`.
pub struct Variant {
    path: String,
    change: Change,
}

pub struct Change {
    pub edit: Edit,
    pub summary: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Edit {
    Write {
        at: usize,
        bytes: Vec<u8>,
    },
    /// Only this many bytes are kept.
    Cut(usize),
}

impl Variant {
    /// Its bytes, given those of the file that it is a variant of.
    pub fn apply(&self, input: &[u8]) -> Vec<u8> {
        match &self.change.edit {
            Edit::Write { at, bytes } => {
                [&input[..*at], bytes, &input[at + bytes.len()..]].concat()
            }
            Edit::Cut(len) => input[..*len].to_vec(),
        }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = if self.path.is_empty() { "the file" } else { &self.path };
        write!(f, "{path}: {}", self.change.summary)
    }
}

/// Every field is changed once before any is changed twice. The seed decides the rest.
pub fn variants<'a>(
    grammar: &Grammar,
    input: &'a [u8],
    seed: u64,
) -> Result<impl Iterator<Item = Variant> + use<'a>, ParseError> {
    let mut random = Rng::with_seed(seed);
    let mut fields = fields::of(grammar, input)?;
    random.shuffle(&mut fields);
    // One field of each kind comes first, so that a long table does not crowd out the header.
    let mut counts = HashMap::<String, usize>::new();
    fields.sort_by_cached_key(|field| {
        *counts.entry(kind(&field.path)).and_modify(|count| *count += 1).or_default()
    });

    let mut unvisited = fields.into_iter().map(move |mut field| {
        let path = std::mem::take(&mut field.path);
        let changes = changes::of(field, input, random.fork());
        changes.map(move |change| Variant { path: path.clone(), change })
    });
    let mut visited = VecDeque::new();
    Ok(iter::from_fn(move || {
        loop {
            let mut field = unvisited.next().or_else(|| visited.pop_front())?;
            if let Some(variant) = field.next() {
                visited.push_back(field);
                return Some(variant);
            }
        }
    }))
}

/// A path without its indexes.
fn kind(path: &str) -> String {
    path.split(['[', ']']).step_by(2).collect()
}
