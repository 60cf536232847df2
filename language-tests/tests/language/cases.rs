//! Every case does what it says, in both engines.

use language_tests::{Expectation, Outcome, cases, interpreted};

#[test]
fn both_engines_meet_every_expectation() {
    for case in cases::ALL {
        let grammar = case.grammar();
        for expectation in case.expectations() {
            let (input, expected) = match expectation {
                Expectation::Refused(code) => {
                    let errors = grammar.as_ref().expect_err(case.path);
                    assert_eq!(errors.codes().collect::<Vec<_>>(), [code], "{errors}");
                    continue;
                }
                Expectation::Accepts(input, json) => (input, Some(json)),
                Expectation::Rejects(input) => (input, None),
            };
            let what = format!("{} on \"{}\"", case.path, input.escape_ascii());
            let outcome = interpreted(grammar.as_ref().unwrap(), &input);
            match (&outcome, expected) {
                (Outcome::Accepted(tree), Some(json)) => {
                    assert!(tree.matches(&json), "{what}: {tree:?}")
                }
                (Outcome::Rejected, None) => {}
                _ => panic!("{what}: {outcome:?}"),
            }
            assert_eq!(case.generated.unwrap()(&input), outcome, "{what}");
        }
    }
}

#[test]
fn the_engines_agree_on_cut_and_changed_inputs() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for case in cases::ALL {
        let (Ok(grammar), Some(generated)) = (case.grammar(), case.generated) else { continue };
        for expectation in case.expectations() {
            let (Expectation::Accepts(input, _) | Expectation::Rejects(input)) = expectation else {
                continue;
            };
            let cut = (0..input.len()).map(|len| input[..len].to_vec());
            let changed = (0..4 * input.len()).map(|index| {
                let mut changed = input.clone();
                changed[index / 4] =
                    [0, 1, input[random.usize(..input.len())], random.u8(0x80..)][index % 4];
                changed
            });
            for input in cut.chain(changed) {
                let outcome = interpreted(&grammar, &input);
                assert_eq!(
                    generated(&input),
                    outcome,
                    "{} on \"{}\"",
                    case.path,
                    input.escape_ascii()
                );
                accepted += usize::from(matches!(outcome, Outcome::Accepted(_)));
            }
        }
    }
    assert!(accepted > 1000, "only {accepted} inputs are accepted");
}
