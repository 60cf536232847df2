//! Generates a module for each case that is not meant to be refused, and the list of all cases.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ipg_gen::Grammar;

fn main() {
    println!("cargo::rerun-if-changed=cases");
    let folders = ["cases/conformance", "cases/features"]
        .map(|folder| fs::read_dir(folder).expect("the cases"));
    let mut paths: Vec<PathBuf> =
        folders.into_iter().flatten().map(|entry| entry.expect("a case").path()).collect();
    paths.sort();
    let (mut modules, mut cases) = (String::new(), String::new());
    for path in paths {
        let name = path.file_stem().expect("a name").to_string_lossy().replace('-', "_");
        let text = fs::read_to_string(&path).expect("a grammar");
        let mut generated = "None".to_owned();
        if !text.contains("//= refused") {
            let code =
                Grammar::new(&path, &text).unwrap_or_else(|errors| panic!("{errors}")).generate();
            writeln!(
                modules,
                "/// A case.\npub mod {name} {{ #[allow(unused)] use crate::blackboxes;\n{code} }}"
            )
            .expect("a string");
            generated = format!("Some(|input| crate::generated({name}::parse(input)))");
        }
        writeln!(cases, "crate::Case {{ path: {path:?}, generated: {generated} }},")
            .expect("a string");
    }
    let code =
        format!("{modules}\n/// All the cases.\npub const ALL: &[crate::Case] = &[{cases}];");
    fs::write(Path::new(&env::var_os("OUT_DIR").expect("set by cargo")).join("cases.rs"), code)
        .expect("OUT_DIR is writable");
}
