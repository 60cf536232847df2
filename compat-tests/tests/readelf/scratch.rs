//! A folder in which files are made and then read.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use compat_tests::{ours, system};
use tempfile::TempDir;

pub struct Scratch(TempDir);

/// What `ipg-readelf` did.
pub struct Run {
    pub out: String,
    pub messages: String,
    pub status: i32,
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// Runs shell commands in the folder. All must succeed.
    #[track_caller]
    pub fn shell(&self, script: &str) {
        system("sh").args(["-ec", script]).current_dir(&self.0).assert().success();
    }

    /// Runs `ipg-readelf` in the folder. It must exit, and not by a signal.
    #[track_caller]
    pub fn run(&self, arguments: &str) -> Run {
        let mut command = ours("ipg-readelf");
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        let output = command.timeout(Duration::from_secs(60)).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().expect("an exit status");
        Run { out: text(&output.stdout), messages: text(&output.stderr), status }
    }

    /// Both programs must give the same exit status, and the same bytes with both streams merged.
    #[track_caller]
    pub fn same_merged(&self, arguments: &str) {
        let programs = [ours("ipg-readelf").get_program().to_owned(), "readelf".into()];
        let [ours, theirs] = programs.map(|program| {
            let script = format!("\"$0\" {arguments} 2>&1; echo status $?");
            let mut shell = system("sh");
            shell.args(["-c", &script]).arg(program).current_dir(&self.0).output().unwrap().stdout
        });
        crate::compare::assert_same_text(&ours, &theirs, arguments);
    }
}

/// Runs `ipg-readelf` on a file with these bytes.
#[track_caller]
pub fn run_on(options: &str, bytes: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::new();
    scratch.write("file", bytes);
    scratch.run(&format!("{options} file"))
}

/// Compares both programs on a file with these bytes, narrow and wide.
#[track_caller]
pub fn same_on_bytes(options: &str, bytes: impl AsRef<[u8]>) {
    let scratch = Scratch::new();
    scratch.write("file", bytes);
    scratch.same_merged(&format!("{options} file"));
    scratch.same_merged(&format!("{options} -W file"));
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
