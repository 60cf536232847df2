//! Test files from outside the project, found through the environment.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The folder `format` of `IPG_CORPUS`. It holds the files, `facts.jsonl` and `SOURCES.tsv`.
pub fn corpus_folder(format: &str) -> PathBuf {
    folder_from("IPG_CORPUS").join(format)
}

/// The test files of one format in `IPG_CORPUS`, sorted.
pub fn corpus_files(format: &str) -> Vec<PathBuf> {
    files_below(&corpus_folder(format), |path| {
        !path.ends_with("facts.jsonl") && !path.ends_with("SOURCES.tsv")
    })
}

/// The files that start with `magic` among the Debian packages unpacked in `IPG_DEBIAN`, sorted.
pub fn debian_files(magic: &[u8]) -> Vec<PathBuf> {
    files_below(&folder_from("IPG_DEBIAN"), |path| {
        let mut start = vec![0; magic.len()];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == magic
    })
}

fn folder_from(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("this test needs {variable}")).into()
}

fn files_below(root: &Path, wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder);
        for entry in entries.unwrap_or_else(|error| panic!("{}: {error}", folder.display())) {
            let entry = entry.expect("a folder entry");
            let kind = entry.file_type().expect("a file type");
            if kind.is_dir() {
                folders.push(entry.path());
            } else if kind.is_file() && wanted(&entry.path()) {
                files.push(entry.path());
            }
        }
    }
    assert!(!files.is_empty(), "no test files in {}", root.display());
    files.sort();
    files
}
