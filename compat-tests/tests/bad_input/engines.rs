//! Each bundled grammar, in generated code and in the interpreter. The fuzz targets share this file.

use std::io;
use std::path::Path;

use ipg_gen::Grammar;
use ipg_grammars::bundled;
use language_tests::{Outcome, generated, interpreted};

/// Parses in both engines, which must agree. Returns whether they accept the input.
pub type Check = fn(&[u8]) -> bool;

macro_rules! checks {
    ($($name:ident)*) => {
        $(pub fn $name(input: &[u8]) -> bool {
            thread_local!(static GRAMMAR: Grammar = load(stringify!($name)));
            let outcome = generated(ipg_grammars::$name::parse(input));
            GRAMMAR.with(|grammar| agree(outcome, interpreted(grammar, input)))
        })*

        pub const ALL: &[(&str, Check)] = &[$((stringify!($name), $name)),*];
    };
}

// `zip_data` starts at a rule with parameters, which `zip` calls.
checks!(ar dns elf gif gzip ipv4 pcap pdf pe zip zip_extra zip_unclaimed);

fn agree(generated: Outcome, interpreted: Outcome) -> bool {
    if generated != Outcome::Limit && interpreted != Outcome::Limit {
        assert_eq!(generated, interpreted, "generated code (left) and the interpreter differ");
    }
    matches!(generated, Outcome::Accepted(_))
}

fn load(name: &str) -> Grammar {
    let file = Path::new(name).with_extension("ipg");
    let mut grammar = Grammar::with_imports(&file, source(&file).unwrap(), source).unwrap();
    bundled::BLACKBOXES.iter().for_each(|blackboxes| grammar.provide(blackboxes));
    grammar
}

pub fn source(file: &Path) -> io::Result<Vec<u8>> {
    let found = bundled::SOURCES.iter().find(|(name, _)| Path::new(name) == file);
    found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
}
