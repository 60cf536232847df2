//! Generates the parsers.

#[rustfmt::skip]
const GRAMMARS: &[&str] = &[
    "gzip.ipg",
    "zip_data.ipg",
    "zip_extra.ipg",
];

fn main() {
    ipg_gen::build(GRAMMARS);
}
