//! Generating parsers from a build script.

use std::path::Path;
use std::{env, fs, process};

use crate::Grammar;
use crate::load::stem;

/// Generates a parser for each grammar, for `ipg_core::include_grammar!` to include.
///
/// Call this from `build.rs`, with paths relative to the package. A grammar that is refused ends the
/// build with its lines marked, and warnings become cargo's.
///
/// ```no_run
/// ipg_gen::build(&["png.ipg"]);
/// ```
pub fn build(grammars: &[impl AsRef<Path>]) {
    let mut failed = false;
    for (index, path) in grammars.iter().map(AsRef::as_ref).enumerate() {
        let namesake =
            grammars[..index].iter().map(AsRef::as_ref).find(|other| stem(other) == stem(path));
        let built = match namesake {
            Some(other) => Err(format!(
                "error: {} and {} would generate the same file",
                other.display(),
                path.display()
            )),
            None => build_one(path),
        };
        if let Err(message) = built {
            eprintln!("{message}\n");
            failed = true;
        }
    }
    if failed {
        process::exit(1);
    }
}

fn build_one(path: &Path) -> Result<(), String> {
    let folder =
        env::var_os("OUT_DIR").ok_or("error: OUT_DIR is not set: call this from a build script")?;
    let text = fs::read(path)
        .map_err(|error| format!("error: cannot read {}: {error}", path.display()))?;
    let grammar = Grammar::new(path, text).map_err(|diagnostics| diagnostics.to_string())?;
    for file in grammar.files() {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    for line in grammar.warnings().to_string().lines() {
        println!("cargo::warning={line}");
    }
    let output = Path::new(&folder).join(stem(path) + ".ipg.rs");
    fs::write(&output, grammar.generate())
        .map_err(|error| format!("error: cannot write {}: {error}", output.display()))
}
