//! The interpreter and generated code agree on random grammars.

use std::ops::Range;

use ipg_core::Limits;
use ipg_gen::Grammar;
use language_tests::{Outcome, interpreted};

use crate::generator::{self, Style};
use crate::package::{Module, Package};
use crate::{limit_reached, load, seeds};

const INPUTS_TRIED: usize = 60;
/// Of the inputs tried, the rejected ones beyond this many are not compared.
const MOST_REJECTED: usize = 20;
/// A grammar that accepts fewer of the inputs shows too little to be worth compiling.
const FEWEST_ACCEPTED: usize = 3;

#[test]
fn agree_on_a_few_grammars() {
    compare("few", seeds(0..20));
}

#[test]
#[ignore = "needs minutes, to compile hundreds of grammars"]
fn agree_on_hundreds_of_grammars() {
    compare("hundreds", seeds(20..320));
}

/// Inputs, each with what the interpreter makes of it.
fn examples(grammar: &Grammar, random: &mut fastrand::Rng) -> Vec<(Vec<u8>, Outcome)> {
    let inputs = (0..INPUTS_TRIED).map(|_| generator::input(random));
    let is_cheap =
        |input: &Vec<u8>| limit_reached(grammar, input, Limits::new().steps(3000)).is_none();
    let outcomes =
        inputs.filter(is_cheap).map(|input| (input.clone(), interpreted(grammar, &input)));
    let (mut rejected, accepted): (Vec<_>, Vec<_>) =
        outcomes.partition(|one| one.1 == Outcome::Rejected);
    rejected.truncate(MOST_REJECTED);
    if accepted.len() < FEWEST_ACCEPTED {
        Vec::new()
    } else {
        accepted.into_iter().chain(rejected).collect()
    }
}

/// The first grammar of a seed that passes the checks and accepts some inputs.
fn sample(seed: u64) -> (Module, Vec<(Vec<u8>, Outcome)>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let attempt = |_| {
        let text = generator::grammar(random.u64(..), Style::Varied);
        let grammar = load(&text).ok()?;
        let examples = examples(&grammar, &mut random);
        (!examples.is_empty()).then(|| (text, grammar.generate(), examples))
    };
    let (grammar, code, examples) = (0..100).find_map(attempt).expect("the generator is in step");
    let name = format!("seed{seed}");
    let inputs = examples.iter().map(|(input, _)| format!("&b\"{}\"[..],", input.escape_ascii()));
    // `Debug` calls every public method, none of which may panic.
    let statements = format!(
        "for input in [{}] {{
            let parsed = {name}::parse(input);
            assert!(!format!(\"{{parsed:?}}\").is_empty());
            println!(\"{{:?}}\", tree::generated(parsed));
        }}\n",
        inputs.collect::<String>()
    );
    (Module { name, grammar, code, statements }, examples)
}

fn compare(name: &str, seeds: Range<u64>) {
    let (modules, examples): (Vec<_>, Vec<_>) = seeds.map(sample).unzip();
    let printed = Package::write(name, &modules).run();
    let mut lines = printed.lines();
    let mut reports = Vec::new();
    for (Module { name, grammar, .. }, examples) in modules.iter().zip(examples) {
        let both = examples
            .iter()
            .map(|(input, outcome)| (input, format!("{outcome:?}"), lines.next().unwrap()));
        let differing = both.filter(|(_, interpreted, generated)| interpreted != generated);
        if let Some((input, interpreted, generated)) = differing.min_by_key(|one| one.0.len()) {
            let input = input.escape_ascii();
            reports.push(format!(
                "{name} on \"{input}\":\n{grammar}\ninterpreted: {interpreted}\ngenerated:   {generated}"
            ));
        }
    }
    assert!(reports.is_empty(), "{} grammars differ\n{}", reports.len(), reports.join("\n\n"));
}
