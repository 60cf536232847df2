//! Limits and memoisation, in both engines.

use ipg_core::{ErrorKind, Limits};
use ipg_gen::{Grammar, Interpreter};
use language_tests::cases::{self, deep_nesting, needs_memoisation};

fn grammar(name: &str) -> Grammar {
    cases::ALL.iter().find(|case| case.path.ends_with(name)).unwrap().grammar().unwrap()
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> Vec<u8> {
    [open.repeat(depth), middle.to_owned(), close.repeat(depth)].concat().into_bytes()
}

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn generated_code_parses_prints_and_drops_100_000_levels() {
    on_a_small_stack(|| {
        for (open, close) in [("[", "]"), ("(", ")")] {
            let input = nested(open, "", close, 100_000);
            let root = deep_nesting::parse(&input).unwrap();
            assert_eq!(root.depth(), 100_000);
            assert_eq!(root.validate(), Ok(()));
            assert!(format!("{root:?}").matches("depth").count() >= 100_000);
        }
        assert_eq!(deep_nesting::parse(&nested("<", "", "", 100_000)).unwrap().validate(), Ok(()));
    });
}

#[test]
fn the_interpreter_parses_walks_and_drops_100_000_levels() {
    on_a_small_stack(|| {
        let (grammar, input) = (grammar("deep-nesting.ipg"), nested("[", "", "]", 100_000));
        let interpreter = Interpreter::new(&grammar);
        let root = interpreter.parse(&input).unwrap();
        assert_eq!(interpreter.get(&root, "depth").unwrap().int(), Some(100_000));
        let mut events = 0;
        interpreter.walk(&root, |_| events += 1).unwrap();
        assert_eq!(events, 3 * 100_001);
    });
}

/// The last alternative of `Nest` matches anything, and must not get to.
#[test]
fn no_later_alternative_swallows_a_limit() {
    let grammar = grammar("deep-nesting.ipg");
    let deep = nested("[", "", "]", 50);
    for (input, limits, kind) in [
        (&b"#"[..], Limits::new(), ErrorKind::WorkLimit),
        (&deep, Limits::new().steps(20), ErrorKind::WorkLimit),
        (&deep, Limits::new().depth(20), ErrorKind::DepthLimit),
        (b"(((())))", Limits::new().depth(3), ErrorKind::DepthLimit),
    ] {
        assert_eq!(deep_nesting::parse_with(input, limits).unwrap_err().kind(), kind);
        assert_eq!(
            Interpreter::new(&grammar).limits(limits).parse(input).unwrap_err().kind(),
            Some(kind)
        );
    }
    assert!(deep_nesting::parse_with(&deep, Limits::new().depth(51)).is_ok());
}

#[test]
fn lazy_recursion_counts_toward_the_depth() {
    let (grammar, input, limits) =
        (grammar("deep-nesting.ipg"), nested("<", "", "", 50), Limits::new().depth(20));
    let root = deep_nesting::parse_with(&input, limits).unwrap();
    assert_eq!(root.validate_with(limits).unwrap_err().kind(), ErrorKind::DepthLimit);
    let interpreter = Interpreter::new(&grammar).limits(limits);
    let root = interpreter.parse(&input).unwrap();
    assert_eq!(interpreter.walk(&root, |_| {}).unwrap_err().kind(), Some(ErrorKind::DepthLimit));
}

#[test]
fn memoisation_keeps_the_work_linear_for_successes_and_failures() {
    const DEPTH: usize = 3000;
    let (grammar, limits) =
        (grammar("needs-memoisation.ipg"), Limits::new().steps(20 * DEPTH as u64));
    let (good, bad) = (nested("(", "a", ")", DEPTH), nested("(", "a", "", DEPTH));
    assert_eq!(needs_memoisation::parse_with(&good, limits).unwrap().depth(), DEPTH as u64);
    assert_eq!(
        needs_memoisation::parse_with(&bad, limits).unwrap_err().kind(),
        ErrorKind::Mismatch
    );
    assert!(Interpreter::new(&grammar).limits(limits).parse(&good).is_ok());
    assert!(Interpreter::new(&grammar).limits(limits).parse(&bad).unwrap_err().is_rejection());
}

#[test]
fn rules_that_double_without_recursing_are_memoised_too() {
    let rules = (0..60).map(|level| format!("R{level} -> R{0}[0, EOI] R{0}[0, EOI];\n", level + 1));
    let grammar = Grammar::new("doubling.ipg", rules.collect::<String>() + "R60 -> u8;").unwrap();
    let interpreter = Interpreter::new(&grammar);
    let root = interpreter.parse(b"x").unwrap();
    assert_eq!(interpreter.walk(&root, |_| {}).unwrap_err().kind(), Some(ErrorKind::WorkLimit));
}

#[test]
fn only_rules_that_can_be_entered_twice_have_a_table() {
    let tables = |name| grammar(name).generate().matches("rt::Memo<").count();
    assert_eq!(tables("needs-memoisation.ipg"), 1);
    assert_eq!(tables("binary-number.ipg"), 0);
    assert_eq!(tables("records-in-a-row.ipg"), 0);
}

#[test]
fn the_budget_grows_with_the_input() {
    let grammar = Grammar::new("bytes.ipg", "S -> all:lazy repeat u8;").unwrap();
    let (interpreter, input) = (Interpreter::new(&grammar), vec![7; 1_100_000]);
    let root = interpreter.parse(&input).unwrap();
    assert_eq!(interpreter.get(&root, "all[1099999]").unwrap().int(), Some(7));
}
