//! What the static checks say, and where they point.

use std::io;

use ipg_gen::{Diagnostics, Grammar};
use language_tests::interpreted;

fn findings(text: &str) -> Diagnostics {
    Grammar::new("g.ipg", text).map_or_else(|errors| errors, |grammar| grammar.warnings().clone())
}

/// The source text that the first finding underlines.
fn marked(rendered: &str) -> String {
    let lines: Vec<&str> = rendered.lines().collect();
    let row = lines
        .iter()
        .position(|line| line.trim_start().starts_with('|') && line.contains('^'))
        .expect(rendered);
    lines[row - 1]
        .chars()
        .zip(lines[row].chars())
        .filter(|(_, mark)| *mark == '^')
        .map(|(letter, _)| letter)
        .collect()
}

/// A grammar, its one finding's code, what that underlines, and a part of its text.
#[rustfmt::skip]
const FINDINGS: &[[&str; 4]] = &[
    ["S → \"a\";", "syntax", "→", "a typographic arrow"],
    ["S -> “a”;", "syntax", "“a”", "typographic quote"],
    ["S -> u8[EOI – 1];", "syntax", "–", "an en dash"],
    ["S -> \"a\" | \"b\";", "syntax", "|", "separated by `/`"],
    ["S -> A\nA -> u8;", "syntax", "A", "a `;` is missing"],
    ["S -> \"\\q\";", "syntax", "\"\\q\"", "unknown escape"],
    ["S -> u8 check(u8 = 1);", "syntax", "=", "compared with `==`"],
    ["S -> {x = 0x10000000000000000};", "syntax", "0x10000000000000000", "does not fit 64 bits"],
    ["S -> Heder; entry Header -> u8;", "undefined-rule", "Heder", "did you mean `Header`?"],
    ["S -> u32el;", "undefined-rule", "u32el", "did you mean `u32le`?"],
    ["S -> u32;", "arguments", "u32", "`u32le`, `u32be` or `u32(order)`"],
    ["S -> size:u8 bytes[sise];", "undefined-attribute", "sise", "did you mean `size`?"],
    ["S -> A {x = A.lenght}; A -> length:u8;", "undefined-attribute", "A.lenght", "did you mean `length`?"],
    ["S -> a:A {x = A.v}; A -> v:u8;", "undefined-attribute", "A", "goes by its label"],
    ["S -> x:u8 D / D where { D -> check(x); };", "undefined-attribute", "x", "around this use"],
    ["enum E { One = 1 } S -> check(E.Ome);", "undefined-attribute", "Ome", "did you mean `One`?"],
    ["S -> x:u8 as Knd; enum Kind {}", "undefined-type", "Knd", "did you mean `Kind`?"],
    ["S -> many Digits;", "undefined-class", "Digits", "no class"],
    ["S -> x:u8 {x = 1};", "duplicate", "x", "defined twice"],
    ["S -> {x = x + 1};", "circular-attributes", "x", "its own result"],
    ["S -> a:lazy A(b.v) in input b:lazy A(a.v) in input; A(v) -> {v = v};", "circular-attributes", "b", "each other's"],
    ["const A = B; const B = A; S -> bytes[A];", "circular-definition", "A", "defined by itself"],
    ["S -> name:cstr bytes[name];", "type", "name", "expected an integer, found a slice"],
    ["S -> A bytes[A]; A -> v:u8;", "type", "A", "as in `A.x`"],
    ["S -> A {x = A.v}; A -> v:u8 / v:cstr;", "type", "A.v", "different types"],
    ["S -> u8 bits(a:3, b:4);", "type", "u8 bits(a:3, b:4)", "7 bits"],
    ["S -> a:lazy u8[1] bytes[a];", "lazy", "a", "`a` is lazy"],
    ["S -> A(1, 2); A(n) -> u8;", "arguments", "A", "takes 1 argument, not 2"],
    ["import \"missing.ipg\"; S -> u8;", "import", "\"missing.ipg\"", "cannot read"],
    ["S -> n:u8 S[n, EOI] / \"\";", "may-not-terminate", "[n, EOI]", "n = 0"],
    ["S -> u8; Other -> u8;", "unused-rule", "Other", "entry Other"],
    ["S -> u8 where { Other -> u8; };", "unused-rule", "Other", "never used"],
    ["S -> bytes / u8;", "unreachable-alternative", "u8", "cannot fail"],
    ["S -> \"a\" / \"ab\";", "unreachable-alternative", "\"ab\"", "matches its start"],
    ["S -> switch (else => u8 / 1 => i8);", "unreachable-alternative", "i8", "after `else`"],
    ["S -> x:u8 {y = x / 0};", "never-succeeds", "x / 0", "no value"],
    ["S -> A {x = A.end}; A -> end:u8;", "hidden-attribute", "A.end", "rename"],
];

#[test]
fn each_finding_has_its_code_its_place_and_its_advice() {
    for [text, code, underlined, advice] in FINDINGS {
        let found = findings(text);
        assert_eq!(found.codes().collect::<Vec<_>>(), [*code], "{found}");
        assert_eq!(marked(&found.to_string()), *underlined, "{found}");
        assert!(found.to_string().contains(advice), "{found}");
    }
}

#[test]
fn one_run_reports_several_errors() {
    let syntax = findings("A -> [;\nB -> u8 where { L -> (; M -> u8; };\nC -> {x = };");
    assert_eq!(syntax.codes().collect::<Vec<_>>(), ["syntax"; 3], "{syntax}");
    let names = findings("S -> Nope A {x = A.w} bytes[\"s\"] {p = q} {q = p};\nA -> v:u8;");
    assert_eq!(
        names.codes().collect::<Vec<_>>(),
        ["undefined-rule", "undefined-attribute", "type", "circular-attributes"],
        "{names}"
    );
}

#[test]
fn a_grammar_reads_the_same_however_it_is_saved() {
    let text = "// Größe\nS -> \"é\"\n    n:u8;\n";
    let plain = Grammar::new("g.ipg", text).unwrap();
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let saved = [
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace("    ", "\t").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    for bytes in saved {
        let grammar = Grammar::new("g.ipg", bytes).unwrap();
        assert_eq!(grammar.generate(), plain.generate());
        assert_eq!(interpreted(&grammar, "é!".as_bytes()), interpreted(&plain, "é!".as_bytes()));
    }
}

#[test]
fn a_legacy_code_page_is_refused_only_where_it_matters() {
    assert!(Grammar::new("g.ipg", b"// Gr\xf6\xdfe\nS -> u8;").is_ok());
    assert!(
        Grammar::new("g.ipg", b"S -> \"\xe9\";").unwrap_err().to_string().contains("not UTF-8")
    );
}

#[test]
fn imports_can_be_circular_but_not_ambiguous() {
    let read = |path: &std::path::Path| match path.to_str().unwrap() {
        "a.ipg" => Ok(b"import \"g.ipg\"; Shared -> \"a\" S;".to_vec()),
        "b.ipg" => Ok(b"Shared -> \"b\";".to_vec()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    let check = |term| {
        Grammar::with_imports(
            "g.ipg",
            format!("import \"a.ipg\"; import \"b.ipg\"; S -> {term};"),
            read,
        )
    };
    assert!(check("a::Shared / b::Shared").is_ok());
    assert_eq!(check("Shared").unwrap_err().codes().collect::<Vec<_>>(), ["ambiguous"]);
}

#[test]
fn huge_grammars_are_refused_and_overflow_no_stack() {
    let deep =
        ["(".repeat(100_000), "1 + ".repeat(100_000), "-".repeat(100_000), "a.".repeat(100_000)];
    for expression in deep {
        assert_eq!(
            findings(&format!("S -> {{x = {expression}1}};")).codes().next(),
            Some("too-large")
        );
    }
    assert_eq!(findings(&"S -> u8 where { ".repeat(10_000)).codes().next(), Some("too-large"));
    assert_eq!(
        findings(&format!("S -> {};", "u8 ".repeat(5000))).codes().next(),
        Some("too-large")
    );
    assert_eq!(findings("").codes().collect::<Vec<_>>(), ["syntax"]);
}
