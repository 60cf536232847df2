//! A Cargo package of generated parsers, which a test writes and builds.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each program is compiled apart, so that all cores have work and none needs much memory.
const MODULES_PER_PROGRAM: usize = 20;
const TESTS: &str = env!("CARGO_MANIFEST_DIR");

/// A grammar's generated code, and what the program does with it.
pub struct Module {
    pub name: String,
    pub grammar: String,
    pub code: String,
    /// Statements for `main`.
    pub statements: String,
}

/// It stays in the target folder, so that a failure can be looked into.
pub struct Package {
    folder: PathBuf,
    programs: Vec<String>,
}

impl Package {
    pub fn write(name: &str, modules: &[Module]) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random").join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(&folder).unwrap();
        let core = Path::new(TESTS).join("../ipg-core");
        let mut manifest = format!(
            "workspace = {{}}\n\
             package = {{ name = {name:?}, edition = \"2024\" }}\n\
             dependencies.ipg-core.path = {core:?}\n\
             profile.dev = {{ debug = false, incremental = false }}\n"
        );
        let mut programs = Vec::new();
        for (number, modules) in modules.chunks(MODULES_PER_PROGRAM).enumerate() {
            let program = format!("{name}{number}");
            writeln!(manifest, "[[bin]]\nname = {program:?}\npath = \"{program}.rs\"").unwrap();
            fs::write(folder.join(format!("{program}.rs")), main_file(modules)).unwrap();
            programs.push(program);
        }
        for Module { name, grammar, code, .. } in modules {
            let code = format!("#[allow(unused_imports)]\nuse crate::blackboxes;\n{code}");
            fs::write(folder.join(format!("{name}.rs")), code).unwrap();
            fs::write(folder.join(format!("{name}.ipg")), grammar).unwrap();
        }
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        // The workspace's versions are at hand, so nothing is fetched.
        fs::copy(Path::new(TESTS).join("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { folder, programs }
    }

    fn target(&self) -> PathBuf {
        self.folder.with_file_name("target")
    }

    /// Runs `cargo check` or `cargo build`. A warning is an error.
    pub fn cargo(&self, action: &str) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([action, "--offline", "--quiet", "--keep-going", "--message-format=short"]);
        let output =
            cargo.arg("--target-dir").arg(self.target()).current_dir(&self.folder).output();
        let output = output.unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "in {}:\n{messages}", self.folder.display());
    }

    /// What the programs print, one after another.
    pub fn run(&self) -> String {
        self.cargo("build");
        let run = |program: &String| {
            let output = Command::new(self.target().join("debug").join(program)).output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            String::from_utf8(output.stdout).unwrap()
        };
        self.programs.iter().map(run).collect()
    }
}

fn main_file(modules: &[Module]) -> String {
    let mut text = "#![deny(warnings)]\n".to_owned();
    for shared in ["blackboxes", "tree"] {
        let path = Path::new(TESTS).join(format!("src/{shared}.rs"));
        writeln!(text, "#[allow(dead_code)]\n#[path = {path:?}]\nmod {shared};").unwrap();
    }
    text.extend(modules.iter().map(|module| format!("mod {};\n", module.name)));
    let statements: String = modules.iter().map(|module| module.statements.as_str()).collect();
    format!("{text}fn main() {{\n{statements}}}\n")
}
