//! Runs `ipg-unzip` beside the system's `unzip`.

use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use compat_tests::{ours, system};
use tempfile::TempDir;

/// A zone with summer time, which needs no zone database.
const ZONE: &str = "EST5EDT,M3.2.0,M11.1.0";

/// An archive named `a.zip`, in a folder of its own.
pub struct Sample(TempDir);

impl Sample {
    pub fn new(bytes: &[u8]) -> Self {
        let sample = Self(TempDir::new().unwrap());
        fs::write(sample.path(), bytes).unwrap();
        sample
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self) -> PathBuf {
        self.folder().join("a.zip")
    }

    /// Runs `ipg-unzip` in the folder, with arguments that spaces separate.
    pub fn run(&self, arguments: &str) -> Output {
        let mut command = ours("ipg-unzip");
        command.current_dir(self.folder()).env("TZ", ZONE).args(arguments.split_whitespace());
        command.output().unwrap()
    }

    /// Asserts that both programs do the same with each of these command lines.
    pub fn assert_same(&self, command_lines: &[&str]) {
        let differ = |arguments: &&str| difference(self.folder(), arguments, &[]);
        assert_none(command_lines.iter().filter_map(differ));
    }
}

/// `ipg-unzip`, as if it were run through a link of this name.
pub fn ours_named(name: &str) -> assert_cmd::Command {
    let mut command = Command::new(ours("ipg-unzip").get_program());
    command.arg0(name).env_clear();
    command.into()
}

/// The first difference in the status or in either stream. Lines in which we print anything but
/// ASCII are not compared, since we always print names as UTF-8.
pub fn difference(folder: &Path, arguments: &str, variables: &[(&str, &str)]) -> Option<String> {
    let [found, expected] = [ours("ipg-unzip"), system("unzip")].map(|mut command| {
        command.current_dir(folder).env("TZ", ZONE).envs(variables.iter().copied());
        command.args(arguments.split_whitespace()).output().unwrap()
    });
    let status = || {
        let statuses = format!("{}, not {}", found.status, expected.status);
        (found.status != expected.status).then_some(statuses)
    };
    let problem = first_different_line(&found.stdout, &expected.stdout)
        .or_else(|| first_different_line(&found.stderr, &expected.stderr))
        .or_else(status)?;
    Some(format!("{variables:?} {arguments}: {problem}"))
}

fn first_different_line(found: &[u8], expected: &[u8]) -> Option<String> {
    let [found, expected] =
        [found, expected].map(|text| Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n')));
    let differs = |index: &usize| match (found.get(*index), expected.get(*index)) {
        (Some(found), Some(expected)) => found != expected && found.is_ascii(),
        _ => true,
    };
    let index = (0..found.len().max(expected.len())).find(differs)?;
    let [found, expected] =
        [found, expected].map(|lines| lines.get(index).copied().unwrap_or_default().escape_ascii());
    Some(format!("line {}\n     ours: {found}\n    unzip: {expected}", index + 1))
}

pub fn assert_none(differences: impl Iterator<Item = String>) {
    let differences: Vec<_> = differences.collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
