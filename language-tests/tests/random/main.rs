//! Seeded property tests, on random grammars and on damaged ones.
//!
//! `IPG_SEEDS=5000..5300` replaces a test's seeds, to repeat a failure or to look further.

mod damage;
mod engines;
mod generator;
mod package;
mod termination;

use std::ops::Range;

use ipg_core::{ErrorKind, Limits};
use ipg_gen::{Diagnostics, Grammar, Interpreter};

fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(given) = std::env::var("IPG_SEEDS") else { return usual };
    let (first, end) = given.split_once("..").expect("IPG_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Checks the text of a random grammar.
fn load(text: &str) -> Result<Grammar, Diagnostics> {
    let mut grammar = Grammar::with_imports("random.ipg", text, |_| Ok(generator::COMMON.into()))?;
    grammar.provide(language_tests::cases::blackboxes_and_output::BLACKBOXES);
    Ok(grammar)
}

/// The limit that parsing an input and forcing all of it reaches, if it does.
fn limit_reached(grammar: &Grammar, input: &[u8], limits: Limits) -> Option<ErrorKind> {
    let interpreter = Interpreter::new(grammar).limits(limits);
    let walked = interpreter.parse(input).and_then(|root| interpreter.walk(&root, |_| {}));
    walked.err()?.kind().filter(|kind| kind.is_limit())
}
