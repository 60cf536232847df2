//! Where two parsers' facts about one file differ.

use std::collections::HashMap;
use std::fmt::Write;

use serde_json::Value;

use super::finding::{Problem, without_indexes};

/// One wrong field in a table would otherwise be reported for each of its rows.
const MOST_OF_A_KIND_IN_A_FILE: usize = 20;

pub fn compare(ours: &Result<Value, String>, theirs: &Result<Value, String>) -> Vec<Problem> {
    match (ours, theirs) {
        (Err(_), Err(_)) => vec![],
        (Ok(_), Err(error)) => vec![Problem::Rejects(error.clone())],
        (Err(error), Ok(_)) => vec![Problem::Accepts(error.clone())],
        (Ok(ours), Ok(theirs)) => {
            let mut walk = Walk::default();
            walk.values(ours, theirs);
            walk.problems
        }
    }
}

#[derive(Default)]
struct Walk {
    key: String,
    counts: HashMap<String, usize>,
    problems: Vec<Problem>,
}

impl Walk {
    fn values(&mut self, ours: &Value, theirs: &Value) {
        match (ours, theirs) {
            (Value::Object(ours), Value::Object(theirs)) => {
                // A key that either side leaves out is no opinion.
                for (name, ours) in ours {
                    if let Some(theirs) = theirs.get(name) {
                        self.field(name, ours, theirs);
                    }
                }
            }
            (Value::Array(ours), Value::Array(theirs)) => self.lists(ours, theirs),
            _ if ours == theirs => {}
            _ => {
                let count = self.counts.entry(without_indexes(&self.key)).or_default();
                *count += 1;
                if *count <= MOST_OF_A_KIND_IN_A_FILE {
                    let (key, ours, theirs) = (self.key.clone(), ours.clone(), theirs.clone());
                    self.problems.push(Problem::Differs { key, ours, theirs });
                }
            }
        }
    }

    fn field(&mut self, name: &str, ours: &Value, theirs: &Value) {
        let length = self.key.len();
        self.key.extend([if length > 0 { "." } else { "" }, name]);
        self.values(ours, theirs);
        self.key.truncate(length);
    }

    fn lists(&mut self, ours: &[Value], theirs: &[Value]) {
        // After a missing element every later one would differ, so only the lengths are reported.
        if ours.len() != theirs.len() {
            return self.field("length", &ours.len().into(), &theirs.len().into());
        }
        let length = self.key.len();
        for (index, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
            let _ = write!(self.key, "[{index}]");
            self.values(ours, theirs);
            self.key.truncate(length);
        }
    }
}
