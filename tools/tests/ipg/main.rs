//! The `ipg` command, and crates of users' own.

mod check;
mod parse;

use std::path::Path;

/// The status, standard output and standard error of `ipg`, run in `folder`.
fn ipg(folder: &Path, arguments: &[&str], stdin: &[u8]) -> (i32, String, String) {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_ipg"));
    let output = command.current_dir(folder).args(arguments).write_stdin(stdin).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// A folder that has `g.ipg`.
fn folder_with(grammar: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.ipg"), grammar).unwrap();
    folder
}
