//! `ipg diff`, mostly against peers that are `ipg facts` with a bug planted in it.
#![cfg(unix)]

mod builtin;
mod gate;
mod planted;

use std::fs;
use std::io::{Cursor, Write};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

/// A working folder whose `corpus` has the archives `0.zip` to `19.zip`.
struct Project(TempDir);

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn new() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        for number in 0..20 {
            project.write(&format!("corpus/{number}.zip"), archive(&[1, 100 + number]));
        }
        project
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// Makes `sh peer` run `before` for each `$file`, and then print the right facts.
    fn plant(&self, before: &str) {
        self.write("peer", format!("for file; do {before}\n\"$IPG\" facts \"$file\"; done"));
    }

    fn command(&self) -> std::process::Command {
        let ipg = env!("CARGO_BIN_EXE_ipg");
        let mut command = std::process::Command::new(ipg);
        command.arg("diff").current_dir(&self.0).env("IPG", ipg);
        command
    }

    fn diff(&self, arguments: &[&str]) -> Run {
        let output = Command::from_std(self.command()).args(arguments).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// The findings of `sh peer` on the corpus.
    fn findings(&self, flags: &[&str]) -> Vec<Value> {
        self.diff(&[&["--json", "--exec", "sh peer", "corpus"], flags].concat()).findings()
    }
}

impl Run {
    fn findings(&self) -> Vec<Value> {
        assert_eq!(self.status, i32::from(!self.stdout.is_empty()), "{}", self.stderr);
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Stored members of these sizes.
fn archive(sizes: &[usize]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (index, &size) in sizes.iter().enumerate() {
        writer.start_file(format!("member{index}"), options).unwrap();
        writer.write_all(&vec![b'x'; size]).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A peer that keeps only the last three digits of each size.
const TRUNCATING_PEER: &str =
    r#""$IPG" facts "$@" | sed -E 's/("size": ?)[0-9]+([1-9][0-9][0-9])/\1\2/g'"#;
