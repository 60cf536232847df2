//! Makes each tool's `main.rs` fit for `include!`, so that a target can call its private functions.

use std::path::Path;
use std::{env, fs};

fn main() {
    for tool in ["ipg-readelf", "ipg-unzip"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tools/src/bin").join(tool);
        let main = folder.join("main.rs");
        println!("cargo::rerun-if-changed={}", main.display());
        let text = fs::read_to_string(main).expect("the tool's source");
        let lines = text.lines().filter(|line| !line.starts_with("//!"));
        let code: String = lines.map(|line| with_module_path(line, &folder) + "\n").collect();
        let output = Path::new(&env::var_os("OUT_DIR").expect("set by cargo")).join(tool);
        fs::write(output.with_extension("rs"), code).expect("OUT_DIR is writable");
    }
}

fn with_module_path(line: &str, folder: &Path) -> String {
    let Some(module) = line.strip_prefix("mod ").and_then(|rest| rest.strip_suffix(';')) else {
        return line.to_owned();
    };
    let file = folder.join(module).with_extension("rs");
    let file = if file.exists() { file } else { folder.join(module).join("mod.rs") };
    format!("#[path = {file:?}] {line}")
}
