//! What is accepted and what is refused, and how a refusal reads.

use super::solver::tests::confirm_with_z3;
use crate::Grammar;

/// One grammar a line.
const TERMINATING: &str = r#"
A -> "a" A / "";
A -> A[0, EOI - 1] "a" / "a";
A -> B[0, 5] / ""; B -> A[0, 3];
A -> B[0, 5] / B[0, 3]; B -> C[0, 3] / A[0, 4]; C -> A[0, 5];
A -> check(EOI % 2 == 0) B / ""; B -> check(EOI & 1) A;
A -> B A / B; B -> "!" n:u8 bytes[n] / ",";
A -> B A / ""; B -> "x" / B[0, EOI - 1] C; C -> "";
A -> B A / ""; B -> n:peek u8 check(n > 0) bytes[n];
A -> B[0, EOI] A[B.end, EOI] / ""; B -> C[2, EOI]; C -> for i = 0 to 2 do u8;
A -> check(EOI > 0) A[0, EOI / 2] / "a";
A -> check(EOI > 1) A[EOI >> 1, EOI] / "a";
A -> n:u8 check(n > 0) A[n, EOI] / "";
A -> n:u8 A[n + 1, EOI] / "";
A -> n:u8 A[n, EOI - (n == 0)] / "";
A -> n:u8 A[n ? n : 4, EOI] / "";
A -> n:u8 A[max(n, 1), EOI] / "";
A -> n:u8 A[align(n + 1, 4), EOI] / "";
A -> n:u8 A[n | 1, EOI] / "";
A -> n:u8 A[(n & 0xf0) + 1, EOI] / "";
A -> n:u8 A[1 << n, EOI] / "";
A -> n:i8 A[2 * n - 1, EOI] / "";
A -> n:i8 A[n * n + 1, EOI] / "";
A -> n:u8 m:u8 check(n > 0 && m > 0) A[n * m, EOI] / "";
A -> n:u8 check(EOI > n) A[0, n] / "";
A -> H A[H.size, EOI - 1 + H.size] / ""; H -> size:u8;
A -> H check(H.size >= 4) A[H.size, EOI] / ""; H -> size:u32le;
A -> n:u8 switch (n == 0 => "" / else => A[n, EOI]);
A -> n:u8 switch (n > 3 => A[n, EOI] / else => "");
A -> n:peek u8 switch (n == 0 => "x" / else => bytes[n]) A / "";
A -> for i = 1 to 4 do A[i, EOI];
A -> for i = 0 to EOI do A[0, i];
A -> "(" repeat A ")";
A -> "(" for i = 0 to 3 do A[2] A;
A -> repeat u8 until 1 A;
A -> n:u8 repeat A[n, EOI] while n > 0;
A -> x:optional u8 switch (has(x) => A / else => "");
A -> cstr A / uleb128 A / some D A / D A / ""; class D = '0'..'9';
A -> first "x" as B A / ""; B -> "x";
A -> n:u8 next:lazy A[n, EOI] check(n > 0);
A -> u8 all:(repeat A)[1, EOI];
A -> u8 peek A / "";
A -> A[1, EOI] in input / "";
A -> u8 rest:bytes A in rest / "";
S -> A(9); A(n) -> check(n > 0) A(n - 1) / "";
S -> A(9); A(n: u64) -> A(n - 1) / "";
S -> A(input, 0); A(f, depth) -> check(depth < 32) at:u8 lazy A(f, depth + 1)[at, EOI] in f;
S -> A(input, EOI); A(f, before) -> at:u16be check(at < before) A(f, at)[at, EOI] in f / "";
S -> A(input, 0); A(f, past) -> at:u64le check(at > past) A(f, at)[at, EOI] in f / "";
S -> n:u64le A(0, n); A(i, n) -> check(i < n) A(i + 1, n) / "";
S -> A(input); A(s: bytes) -> A(s[1, len(s)]) / "";
S -> A(input, 0); A(f, d) -> check(d < 8) B(d, f) in f; B(e, g) -> A(g, e + 1) in g;
S -> A(input, 8); A(f, n: u8) -> "(" A(f, n) / at:u8 A(f, n - 1)[at, EOI] in f;
S -> A(9, 9); A(m: u8, n: u8) -> A(m, n - 1) / A(m - 1, 255) / "";
S -> A(4); A(n: u8) -> lazy inflate into A(n - 1); blackbox inflate;
"#;

const ENDLESS: &str = r#"
A -> A / "";
A -> B[0, 5] / ""; B -> A[0, 5];
A -> B[0, 5] / B[0, 3]; B -> A[0, 4] / A[0, 3];
A -> n:u8 B[n - 1, EOI]; B -> n:u8[1, EOI] A[n - 2, EOI];
A -> B A / B; B -> "x" / "";
A -> B A / ""; B -> peek u8;
A -> B A / ""; B -> optional u8;
A -> B A / ""; B -> for i = 0 to EOI do u8;
A -> B A / ""; B -> "x" C[0, EOI - 1] / C[0, EOI - 1]; C -> B[0, EOI - 1] / "";
A -> A[0, EOI / 2] / "a";
A -> A[0, (EOI - 1) / 2] / "a";
A -> n:u8 A[n, EOI] / "";
A -> n:u8 A[n, EOI] check(n > 0);
A -> n:u8 check(n > 0 || EOI > 0) A[n, EOI];
A -> n:u8 {x = n ? 1 / n : 0} A[n, EOI];
A -> n:u8 optional bytes[n - 1] A[n, EOI];
A -> n:u8 switch (n > 0 => u8 / else => "") A[n, EOI];
A -> n:u8 for i = 0 to n do u8[n - 1, EOI] A[n, EOI];
A -> n:u8 x:lazy bytes[n - 1, EOI] in input y:lazy A[n, EOI];
A -> optional u8 A;
A -> many D A; class D = '0'..'9';
A -> upto "x" A;
A -> u8 for i = 0 to 2 do u8[0, 1] ""[0, 0] A;
A -> repeat A;
A -> for i = 0 to 2 do A[1 - i, EOI];
A -> repeat A[at, EOI] with {at = 1 then 0};
A -> first "x" as A;
A -> next:lazy A;
A -> all:(repeat A)[0, EOI];
A -> peek A;
A -> u8 A in "xy";
A -> sum A; blackbox sum;
A -> u8 lazy inflate into A; blackbox inflate;
S -> A(input); A(f) -> at:u8 check(at > 0) A(f)[at, EOI] in f;
S -> A(0); A(n) -> A(n + 1);
S -> A(0); A(n) -> A(n - 1);
S -> A(0); A(n: u64) -> A(n + 1);
S -> A(9); A(n: u8) -> A(n / 2);
S -> A(9); A(n: u8) -> A(n - 1) / A(n + 1);
S -> A(0, 9); A(i, n) -> check(i < n) A(i + 1, n + 1);
S -> A(input, 8); A(f, n: u8) -> "(" A(f, 8) / A(f, n - 1) in f;
S -> A(0); A(d) -> check(d < 8) B(d) / B(d); B(e) -> A(e + 1);
"#;

fn refusal(text: &str) -> Option<String> {
    let diagnostics = Grammar::new("chain.ipg", text).err()?;
    assert_eq!(diagnostics.codes().next(), Some("may-not-terminate"), "{diagnostics}");
    Some(diagnostics.to_string())
}

#[test]
fn accepts_what_ends() {
    let refusals: Vec<_> = TERMINATING.trim().lines().filter_map(refusal).collect();
    assert!(refusals.is_empty(), "{}", refusals.join("\n\n"));
}

#[test]
fn refuses_what_can_loop() {
    let accepted: Vec<_> = ENDLESS.trim().lines().filter(|text| refusal(text).is_none()).collect();
    assert!(accepted.is_empty(), "{accepted:#?}");
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_the_queries_of_grammars() {
    accepts_what_ends();
    refuses_what_can_loop();
    for folder in ["../grammars"] {
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|end| end == "ipg")) {
            drop(Grammar::new(&path, std::fs::read(&path).unwrap()));
        }
    }
    assert!(confirm_with_z3() > 100);
}

#[test]
fn exponentially_many_cycles_are_not_searched() {
    let ladder = |last: &str| {
        let rung = |n| format!("R{n} -> R{0} / R{0}[0, EOI];\n", n + 1);
        (0..200).map(rung).collect::<String>() + last
    };
    assert_eq!(refusal(&ladder("R200 -> u8 R0;")), None);
    assert!(refusal(&ladder("R200 -> R0;")).unwrap().contains("R0 -> R1 -> R2"));
}

#[test]
fn the_manual_shows_a_real_refusal() {
    let shown = refusal("Chain -> next:u8 Chain[next, EOI] / \"\";").unwrap();
    assert!(include_str!("../../../docs/termination.md").contains(&shown), "{shown}");
}

#[test]
fn a_refusal_says_what_would_fix_it() {
    for (text, wanted) in [
        ("A -> B A / B; B -> \"x\" / \"\";", "make every alternative of `B` read a byte"),
        ("A -> optional u8 A;", "`optional u8` can match without reading a byte"),
        ("A -> A[0, EOI / 2] / \"a\";", "add `check(EOI / 2 < EOI)`"),
        ("A -> B[0, 5]; B -> A[0, 5];", "never shrinks if EOI = 5"),
        ("A -> B; B -> A;", "the cycle is A -> B -> A"),
        ("A -> n:u8 A[n - 7, EOI];", "when n = 7"),
        ("S -> A(0); A(depth) -> A(depth + 1);", "add `check(depth < 32)`"),
        ("A -> u8 A in \"xy\";", "another slice"),
        ("A -> lazy inflate into A; blackbox inflate;", "parses the output"),
    ] {
        let shown = refusal(text).unwrap();
        assert!(shown.contains(wanted), "{shown}");
    }
}
