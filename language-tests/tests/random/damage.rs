//! No text panics the compiler, or makes it write Rust that does not compile.

use std::fs;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use fastrand::Rng;
use ipg_core::Limits;
use ipg_gen::Grammar;

use crate::generator::{self, Style};
use crate::package::{Module, Package};
use crate::{limit_reached, seeds};

const INSERTED: &str = r#"( ) [ ] { } , ; / : = -> => . .. :: @ ? - ! * << " ' \ // _ _: 0 1 64 256
    18446744073709551615 18446744073709551616 0x "" "\xff" 'é' “ → EOI input here lazy optional peek
    repeat for switch else where with until while in into as bits first last upto many let entry u8
    u64le bytes uleb128 order bool exists has len start end val self Self import const enum class"#;

#[test]
fn damaged_grammars_compile_or_are_refused() {
    check("damaged", seeds(0..400), 400_000);
}

#[test]
#[ignore = "needs minutes, to compile hundreds of grammars"]
fn thousands_of_damaged_grammars_compile_or_are_refused() {
    check("thousands", seeds(400..4000), 4_000_000);
}

/// The path of every case and bundled grammar.
fn originals() -> Vec<PathBuf> {
    let folders = ["cases/conformance", "cases/features", "../grammars"];
    let entries = folders.into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "ipg")).collect();
    paths.sort();
    paths
}

/// The places of the words and signs of a text, outside comments.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(letter) = text[at..].chars().next() {
        let rest = &text[at..];
        let len = match letter {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            _ if is_word(letter) => rest.find(|other| !is_word(other)).unwrap_or(rest.len()),
            _ => letter.len_utf8(),
        };
        if !letter.is_whitespace() && !rest.starts_with("//") {
            tokens.push(at..at + len);
        }
        at += len;
    }
    tokens
}

fn damage(text: &mut String, random: &mut Rng) {
    let tokens = tokens(text);
    let Some(token) = random.choice(&tokens).cloned() else { return };
    let shape = |token: &Range<usize>| {
        let first = text.as_bytes()[token.start];
        (first.is_ascii_uppercase(), first.is_ascii_lowercase(), first.is_ascii_digit())
    };
    let alike: Vec<_> = tokens.iter().filter(|other| shape(other) == shape(&token)).collect();
    let other = random.choice(alike).unwrap().clone();
    let inserted = random.choice(INSERTED.split_whitespace().collect::<Vec<_>>()).unwrap();
    let (place, new) = match random.u8(..12) {
        0 => (token, String::new()),
        1 => (token.start..text.len(), String::new()),
        2 => (token.start.min(other.start)..token.start.max(other.start), String::new()),
        3 => (token.clone(), text[token].repeat(random.usize(2..300))),
        4 | 5 => (token.start..token.start, format!(" {inserted} ")),
        6 | 7 => (token, format!(" {inserted} ")),
        // A word of the same shape often gets past the syntax, to the later passes.
        _ => (token, text[other].to_owned()),
    };
    text.replace_range(place, &new);
}

/// Runs all of the compiler, and the interpreter too. Gives the code, unless the text is refused.
fn compile(path: &Path, text: &str, random: &mut Rng) -> Option<String> {
    let read = |import: &Path| match import.ends_with("common.ipg") {
        true => Ok(generator::COMMON.into()),
        false => fs::read(import),
    };
    let grammar = Grammar::with_imports(path, text, read).ok()?;
    for _ in 0..4 {
        limit_reached(&grammar, &generator::input(random), Limits::new().steps(2000));
    }
    Some(grammar.generate())
}

/// Rust's compiler checks `most_code` bytes of what is generated.
fn check(name: &str, seeds: Range<u64>, most_code: usize) {
    let originals = originals();
    let (mut modules, mut panics) = (Vec::new(), Vec::new());
    for seed in seeds {
        let mut random = Rng::with_seed(seed);
        let path = random.choice(&originals).unwrap();
        let mut text = match random.u8(..4) {
            0 => generator::grammar(seed, Style::Varied),
            _ => fs::read_to_string(path).unwrap(),
        };
        let original = text.clone();
        (0..random.usize(1..3)).for_each(|_| damage(&mut text, &mut random));
        // The host's functions have the signatures that the undamaged lines declare.
        let blackboxes =
            |text: &str| text.lines().filter(|line| line.contains("blackbox")).collect::<String>();
        let has_host = |code: &str| {
            !code.contains("blackboxes::")
                || !path.starts_with("..") && blackboxes(&text) == blackboxes(&original)
        };
        match catch_unwind(AssertUnwindSafe(|| compile(path, &text, &mut random))) {
            Ok(Some(code)) if text != original && has_host(&code) => {
                let (name, statements) = (format!("seed{seed}"), String::new());
                modules.push(Module { name, grammar: text, code, statements });
            }
            Ok(_) => {}
            Err(_) => panics.push(format!("seed {seed}:\n{text}")),
        }
    }
    assert!(panics.is_empty(), "{} texts panic\n{}", panics.len(), panics.join("\n\n"));

    let mut room = most_code;
    modules.retain(|module| {
        let fits = module.code.len() <= room / 4;
        room -= if fits { module.code.len() } else { 0 };
        fits
    });
    assert!(!modules.is_empty());
    Package::write(name, &modules).cargo("check");
}
