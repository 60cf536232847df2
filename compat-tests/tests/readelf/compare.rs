//! Runs both programs on the same files.

use std::fs;
use std::path::PathBuf;
use std::process::Output;

use compat_tests::{ours, system};
use tempfile::TempDir;

use compat_tests::writers::elf::Elf;

/// Both programs must give the same output, messages and exit status, narrow and wide.
#[track_caller]
pub fn same(options: &str, files: impl IntoIterator<Item = Elf>) {
    let (_folder, paths) = write(files);
    same_on(options, &paths);
}

/// The same with a run for each file, so that no exit status hides another.
#[track_caller]
pub fn each_same(options: &str, files: impl IntoIterator<Item = Elf>) {
    let (_folder, paths) = write(files);
    for path in paths.chunks(1) {
        same_on(options, path);
    }
}

#[track_caller]
pub fn same_on(options: &str, paths: &[PathBuf]) {
    same_with(options, paths);
    same_with(&format!("{options} -W"), paths);
}

/// The same with just these options.
#[track_caller]
pub fn same_with(options: &str, paths: &[PathBuf]) {
    let [ours, theirs] = run_both(options, paths);
    assert_same_text(&ours.stdout, &theirs.stdout, options);
    assert_same_text(&ours.stderr, &theirs.stderr, options);
    assert_eq!(ours.status.code(), theirs.status.code(), "{options} {:?}", paths[0]);
}

/// For files on which the wording of messages differs.
#[track_caller]
pub fn same_but_for_messages(options: &str, files: impl IntoIterator<Item = Elf>) {
    let (_folder, paths) = write(files);
    for path in paths.chunks(1) {
        let [ours, theirs] = run_both(options, path);
        assert_same_text(&ours.stdout, &theirs.stdout, options);
        assert_eq!(ours.status.code(), theirs.status.code(), "{options} {path:?}");
    }
}

/// What `ipg-readelf` prints for a file that it finds nothing wrong with.
#[track_caller]
pub fn printed(options: &str, file: Elf) -> String {
    let output = run_ours(options, file);
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert!(output.status.success());
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn run_ours(options: &str, file: Elf) -> Output {
    let (_folder, paths) = write([file]);
    ours("ipg-readelf").args(options.split(' ')).args(paths).output().unwrap()
}

fn run_both(options: &str, paths: &[PathBuf]) -> [Output; 2] {
    assert!(!paths.is_empty());
    [ours("ipg-readelf"), system("readelf")]
        .map(|mut command| command.args(options.split(' ')).args(paths).output().unwrap())
}

fn write(files: impl IntoIterator<Item = Elf>) -> (TempDir, Vec<PathBuf>) {
    let folder = TempDir::new().unwrap();
    let write = |(index, file): (usize, Elf)| {
        let path = folder.path().join(format!("{index}-machine-{}", file.machine));
        fs::write(&path, file.bytes()).unwrap();
        path
    };
    let paths = files.into_iter().enumerate().map(write).collect();
    (folder, paths)
}

/// Reports the first line that differs, and the file that it belongs to.
#[track_caller]
pub fn assert_same_text(ours: &[u8], theirs: &[u8], options: &str) {
    if ours == theirs {
        return;
    }
    let [ours, theirs] = [ours, theirs].map(|text| {
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        lines.map(|line| line.escape_ascii().to_string()).collect::<Vec<_>>()
    });
    let equal = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
    let file = ours[..equal].iter().rfind(|line| line.starts_with("File: "));
    let before = ours[equal.saturating_sub(3)..equal].join("\n");
    panic!(
        "{options} {file:?}, after\n{before}\n  ours: {:?}\ntheirs: {:?}",
        ours.get(equal),
        theirs.get(equal)
    );
}
