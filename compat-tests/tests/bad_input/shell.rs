//! A temporary folder, and shell commands that run our programs in it.

use std::fs;
use std::path::Path;
use std::process::Command;

use compat_tests::ours;
use tempfile::TempDir;

/// 512 MiB of address space, and 5 seconds of processor time, which a busy machine does not use up.
const CAP: &str = "ulimit -v 524288; ulimit -t 5";

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::write(self.path().join(name), bytes).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// `script`, with our programs first on `PATH`.
    pub fn command(&self, script: &str) -> Command {
        let ipg = ours("ipg");
        let programs = Path::new(ipg.get_program()).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.path()).env_clear();
        command.env("PATH", format!("{}:/usr/bin:/bin", programs.display()));
        command.env("TMPDIR", self.path());
        command
    }

    /// Runs `script` under the cap. No program may panic or die of a signal.
    pub fn run(&self, script: &str) -> Run {
        let output = self.command(&format!("{CAP}; {script}")).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        let status = output.status.code().filter(|&code| code < 100);
        let Some(status) = status.filter(|_| !stderr.contains("panicked")) else {
            let last: Vec<_> = stderr.lines().rev().take(6).collect();
            panic!("{script}: {}: {last:#?}", output.status);
        };
        Run { status, stdout: output.stdout, stderr }
    }

    /// Runs `script`, which must fail and name `cause`.
    pub fn assert_fails(&self, script: &str, cause: &str) {
        let Run { status, stdout, stderr } = self.run(script);
        let said = stderr + &String::from_utf8_lossy(&stdout);
        assert!(status != 0 && said.contains(cause), "{script}: status {status}: {said:.2000}");
    }
}
