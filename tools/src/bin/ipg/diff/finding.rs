//! What a comparison finds, and the kinds into which findings are grouped.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::facts::Format;

/// Messages are cut to this many characters in the name of a kind.
const LONGEST_GIST: usize = 120;

/// What is wrong, said of the peer.
#[derive(Clone)]
pub enum Problem {
    Differs {
        key: String,
        ours: Value,
        theirs: Value,
    },
    /// With the peer's error.
    Rejects(String),
    /// With our error.
    Accepts(String),
    Crash(String),
    Hang(String),
    /// It exits as if all were well, but prints no facts line.
    Silence(String),
}

/// A file that was compared, or one variant of it.
#[derive(Clone)]
pub struct Sample {
    pub path: PathBuf,
    pub size: usize,
    pub format: Option<Format>,
    pub variant: Option<Variant>,
}

#[derive(Clone)]
pub struct Variant {
    /// Its place among the file's variants, by which it can be made again.
    pub number: usize,
    pub change: String,
}

pub struct Finding {
    pub sample: Arc<Sample>,
    pub peer: String,
    pub problem: Problem,
    /// Findings with the same text here are taken for one fault.
    pub kind: String,
    /// Where its variant was saved.
    pub kept: Option<PathBuf>,
}

impl Problem {
    fn verb(&self) -> &'static str {
        match self {
            Self::Differs { .. } => "differs",
            Self::Rejects(_) => "rejects",
            Self::Accepts(_) => "accepts",
            Self::Crash(_) => "crashes",
            Self::Hang(_) => "hangs",
            Self::Silence(_) => "is silent",
        }
    }

    /// Its key, our side and the peer's side.
    fn sides(&self) -> (Option<&str>, Value, Value) {
        match self {
            Self::Differs { key, ours, theirs } => (Some(key), ours.clone(), theirs.clone()),
            Self::Rejects(error) => (Some("ok"), true.into(), json!({ "error": error })),
            Self::Accepts(error) => (Some("ok"), json!({ "error": error }), true.into()),
            Self::Crash(text) | Self::Hang(text) | Self::Silence(text) => {
                (None, Value::Null, json!({ "error": text }))
            }
        }
    }
}

impl Finding {
    /// `shown_as` is the path that the peer was given, which its messages may repeat.
    pub fn new(sample: Arc<Sample>, peer: String, problem: Problem, shown_as: &str) -> Self {
        let detail = match &problem {
            Problem::Differs { key, .. } => format!(": {}", without_indexes(key)),
            Problem::Rejects(text) | Problem::Accepts(text) | Problem::Crash(text) => {
                format!(": {}", gist(&text.replace(shown_as, "FILE")))
            }
            Problem::Hang(_) | Problem::Silence(_) => String::new(),
        };
        let format = sample.format.map_or("unknown", Format::name);
        let kind = format!("{format}: {peer} {}{detail}", problem.verb()).trim_end().to_owned();
        Self { sample, peer, problem, kind, kept: None }
    }

    pub fn to_json(&self) -> Value {
        let (key, ours, theirs) = self.problem.sides();
        json!({
            "file": self.sample.path.to_string_lossy(),
            "format": self.sample.format.map(Format::name),
            "peer": self.peer,
            "problem": self.problem.verb().trim_start_matches("is "),
            "key": key,
            "ours": ours,
            "theirs": theirs,
            "kind": self.kind,
            "change": self.sample.variant.as_ref().map(|variant| &variant.change),
            "kept": self.kept.as_ref().map(|path| path.to_string_lossy()),
        })
    }
}

/// `entries[].size` for `entries[3].size`.
pub fn without_indexes(key: &str) -> String {
    let parts = key.split('[').map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()));
    parts.collect::<Vec<_>>().join("[")
}

/// A message without what varies from file to file: numbers, and names in quotes.
fn gist(message: &str) -> String {
    let mut gist = String::new();
    let mut rest = message.lines().next().unwrap_or_default();
    while let Some(first) = rest.chars().next() {
        let in_word = gist.ends_with(char::is_alphanumeric);
        rest = &rest[first.len_utf8()..];
        if first.is_ascii_digit() && !in_word {
            rest = rest.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == 'x');
            gist.push('N');
        } else if matches!(first, '"' | '\'')
            && (!in_word || gist.ends_with(" b"))
            && let Some((_, after)) = rest.split_once(first)
        {
            rest = after;
            gist.extend([first, '…', first]);
        } else {
            gist.push(if first.is_control() { ' ' } else { first });
        }
    }
    gist.chars().take(LONGEST_GIST).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kind_has_no_numbers_or_names() {
        assert_eq!(without_indexes("imports[12].symbols[3]"), "imports[].symbols[]");
        assert_eq!(
            gist("can't read zip64 field of 'a.txt' at 0x1f: 12 > 8\nmore"),
            "can't read zip64 field of '…' at N: N > N"
        );
    }
}
