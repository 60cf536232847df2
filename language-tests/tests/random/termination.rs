//! No grammar that the checks accept is seen to loop.

use ipg_core::{ErrorKind, Limits};

use crate::generator::{self, Style};
use crate::{limit_reached, load, seeds};

/// Far deeper than an input of forty bytes, or a counter of one byte, can lead a few rules.
const TOO_DEEP: usize = 2000;

#[test]
fn no_accepted_grammar_loops() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(0..600) {
        let text = generator::grammar(seed, Style::Recursive);
        let grammar = match load(&text) {
            Ok(grammar) => grammar,
            Err(errors) => {
                refused += usize::from(errors.codes().any(|code| code == "may-not-terminate"));
                continue;
            }
        };
        accepted += 1;
        let mut random = fastrand::Rng::with_seed(seed);
        for input in (0..12).map(|_| generator::input(&mut random)) {
            let limit =
                limit_reached(&grammar, &input, Limits::new().depth(TOO_DEEP).steps(20_000));
            let input = input.escape_ascii();
            assert_ne!(limit, Some(ErrorKind::DepthLimit), "seed {seed} on \"{input}\":\n{text}");
        }
    }
    // Only grammars on both sides of the line test where the line is.
    assert!(accepted > refused / 4 && refused > accepted / 4, "{accepted} against {refused}");
}
