//! Generates the parsers.

#[rustfmt::skip]
const GRAMMARS: &[&str] = &[
];

fn main() {
    ipg_gen::build(GRAMMARS);
}
