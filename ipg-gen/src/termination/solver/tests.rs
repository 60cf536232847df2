//! The solver against enumeration, and against Z3.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::process::Command;

use super::{Answer, Effort, Example, Formula, Linear, QUERY_EFFORT, Variable, solve};

type Query = (Formula, Answer);

thread_local! {
    static QUERIES: RefCell<Vec<Query>> = const { RefCell::new(Vec::new()) };
}

/// Keeps a query for [`confirm_with_z3`].
pub(super) fn record(facts: &[&Formula], answer: &Answer) {
    let query = Formula::All(facts.iter().copied().cloned().collect());
    QUERIES.with_borrow_mut(|queries| queries.push((query, answer.clone())));
}

/// Puts each decided query of this thread to Z3, and gives the number of proofs confirmed.
pub fn confirm_with_z3() -> usize {
    let mut queries = QUERIES.take();
    queries.retain(|(_, answer)| !matches!(answer, Answer::Unknown));
    let mut script = tempfile::tempfile().unwrap();
    for (query, _) in &queries {
        let mut variables = BTreeSet::new();
        let claim = smt(query, &mut variables);
        let declared = variables.iter().map(|name| format!("(declare-const x{name} Int)"));
        let declared = declared.collect::<Vec<_>>().concat();
        writeln!(script, "(push){declared}(assert {claim})(check-sat)(pop)").unwrap();
    }
    script.rewind().unwrap();
    let output = Command::new("z3").args(["-in", "-t:2000"]).stdin(script).output();
    let verdicts = String::from_utf8(output.expect("z3 is installed").stdout).unwrap();
    assert_eq!(verdicts.lines().count(), queries.len(), "{verdicts}");
    for (verdict, (query, answer)) in verdicts.lines().zip(&queries) {
        let ours = if answer.is_impossible() { "unsat" } else { "sat" };
        assert!([ours, "unknown"].contains(&verdict), "Z3 says {verdict} of {query:?}");
    }
    verdicts.lines().filter(|&verdict| verdict == "unsat").count()
}

fn smt(formula: &Formula, variables: &mut BTreeSet<Variable>) -> String {
    let number = |n: i128| if n < 0 { format!("(- {})", -n) } else { n.to_string() };
    let (operator, parts): (String, Vec<String>) = match formula {
        Formula::NotNegative(sum) => {
            variables.extend(sum.terms.iter().map(|term| term.0));
            let terms = sum.terms.iter().map(|term| format!("(* {} x{})", number(term.1), term.0));
            let terms = terms.collect::<Vec<_>>().join(" ");
            return format!("(<= 0 (+ 0 {} {terms}))", number(sum.constant));
        }
        Formula::All(parts) => {
            ("and true".into(), parts.iter().map(|p| smt(p, variables)).collect())
        }
        Formula::Any(parts) => {
            ("or false".into(), parts.iter().map(|p| smt(p, variables)).collect())
        }
    };
    format!("({operator} {})", parts.join(" "))
}

fn decide(facts: &[Formula]) -> Answer {
    solve(facts, &mut Effort(QUERY_EFFORT))
}

fn random_formula(random: &mut fastrand::Rng, variables: usize, huge: bool, depth: u8) -> Formula {
    if depth > 0 && random.u8(..3) == 0 {
        let (count, is_all) = (random.usize(2..4), random.u8(..3) == 0);
        let parts = (0..count).map(|_| random_formula(random, variables, huge, depth - 1));
        return if is_all { Formula::all(parts) } else { Formula::any(parts) };
    }
    let mut number = |most: i128| match random.u8(..12) {
        0 if huge => (random.i128(-1..=1) << random.u8(..=64)) + random.i128(-1..=1),
        _ => random.i128(-most..=most),
    };
    let mut sum = Linear::from(number(12));
    for _ in 0..3 {
        let variable = Linear::variable(number(100).unsigned_abs() as usize % variables);
        sum = &sum + variable.times(number(5)).unwrap();
    }
    if random.u8(..4) == 0 { sum.equals(0) } else { sum.at_least(0) }
}

#[test]
fn agrees_with_enumeration_on_small_boxes() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut refuted = 0;
    for _ in 0..600 {
        let count = random.usize(1..6);
        let mut facts: Vec<_> =
            (0..count).map(|_| random_formula(&mut random, 3, false, 2)).collect();
        facts.extend((0..3).map(|variable| Linear::variable(variable).between(-3, 3)));
        let has_solution = (0..7 * 7 * 7).any(|point: i128| {
            let mut example = Example::default();
            (0..3).for_each(|axis| example.set(axis, point / 7_i128.pow(axis as u32) % 7 - 3));
            facts.iter().all(|fact| fact.holds(&example))
        });
        match decide(&facts) {
            Answer::Possible(_) => assert!(has_solution),
            Answer::Impossible => assert!(!has_solution, "{facts:?}"),
            Answer::Unknown => panic!("gave up on {facts:?}"),
        }
        refuted += usize::from(!has_solution);
    }
    assert!((100..500).contains(&refuted), "{refuted}");
}

#[test]
fn refutes_what_only_fractions_satisfy() {
    let sum = |x, y| Linear { terms: vec![(0, x), (1, y)], constant: 0 };
    assert!(decide(&[sum(2, -2).equals(1)]).is_impossible());
    assert!(decide(&[sum(11, 13).between(27, 45), sum(7, -9).between(-10, 4)]).is_impossible());
}

#[test]
fn does_not_retry_irrelevant_cases() {
    let nonzero = |variable| !Linear::variable(variable).equals(0);
    let mut facts: Vec<_> = (0..60).map(nonzero).collect();
    facts.push(Linear::variable(0).equals(0));
    assert!(decide(&facts).is_impossible());
}

#[test]
fn gives_up_on_the_pigeonhole_problem() {
    let pigeon = Linear::variable;
    let mut facts: Vec<_> = (0..14).map(|a| pigeon(a).between(1, 13)).collect();
    facts.extend((0..14).flat_map(|a| (0..a).map(move |b| !pigeon(a).equals(pigeon(b)))));
    assert!(matches!(solve(&facts, &mut Effort(20_000)), Answer::Unknown));
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_random_queries() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..2000 {
        let (variables, count) = (random.usize(1..6), random.usize(2..10));
        let fact = |_| random_formula(&mut random, variables, round % 2 == 0, 2);
        solve(&(0..count).map(fact).collect::<Vec<_>>(), &mut Effort(5000));
    }
    assert!(confirm_with_z3() > 400);
}
