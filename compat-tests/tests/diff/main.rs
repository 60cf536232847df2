//! `ipg diff` with the example adapters and the built-in peers, on sound files.

use std::path::PathBuf;

use compat_tests::{debian_files, ours, system};

/// Each peer must have compared all the files, and found nothing.
fn assert_agree(peers: &[&str], format: &str, files: &[PathBuf]) {
    let mut diff = ours("ipg");
    diff.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/adapters"));
    diff.env("PYTHONDONTWRITEBYTECODE", "1").args(["diff", "--timeout", "120"]);
    for peer in peers {
        diff.args([if peer.ends_with(".py") { "--exec" } else { "--with" }, peer]);
    }
    let output = diff.args(files).assert().success().get_output().stdout.clone();
    let summary = String::from_utf8(output).unwrap();
    for peer in peers {
        let line = format!("Compared {} {format} files with {peer}.", files.len());
        assert!(summary.contains(&line), "{summary}");
    }
}

/// A dozen of the small files that start with `magic`, from all over the corpus.
fn small_debian_files(magic: &[u8]) -> Vec<PathBuf> {
    let mut files = debian_files(magic);
    files.retain(|path| path.metadata().unwrap().len() < 100_000);
    files.iter().step_by(files.len().div_ceil(12)).cloned().collect()
}

#[test]
#[ignore = "needs python3 and zip"]
fn zipfile_agrees() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("é\\.txt"), "text ".repeat(100)).unwrap();
    let archives = ["-0", "-9", "-fz", "-Psecret"].map(|flag| {
        let archive = folder.path().join(format!("{flag}.zip"));
        system("zip").current_dir(&folder).arg(flag).arg(&archive).arg("é\\.txt").unwrap();
        archive
    });
    assert_agree(&["./zipfile_facts.py", "zip"], "zip", &archives);
}

#[test]
#[ignore = "needs python3 with pyelftools, and IPG_DEBIAN"]
fn pyelftools_agrees() {
    assert_agree(&["./pyelftools_facts.py", "object"], "elf", &small_debian_files(b"\x7fELF"));
}

#[test]
#[ignore = "needs python3 with pefile, and IPG_DEBIAN"]
fn pefile_agrees() {
    assert_agree(&["./pefile_facts.py", "object", "goblin"], "pe", &small_debian_files(b"MZ"));
}
