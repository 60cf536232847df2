//! `ipg audit` and `ipg-unzip --strict`.

mod ambiguous;
mod ordinary;

use std::collections::BTreeSet;
use std::fs;

use compat_tests::ours;
use compat_tests::writers::zip::{Member, archive};
use serde_json::Value;
use tempfile::TempDir;

/// The kinds that are reported for an archive, after a check of the exit status.
fn kinds(archive: &[u8]) -> BTreeSet<String> {
    let output = ours("ipg").args(["audit", "--json", "-"]).write_stdin(archive).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let findings = report["findings"].as_array().unwrap();
    assert_eq!(output.status.code(), Some(i32::from(!findings.is_empty())));
    assert_eq!(report["ok"], findings.is_empty());
    findings.iter().map(|finding| finding["kind"].as_str().unwrap().to_owned()).collect()
}

fn duplicates() -> Vec<u8> {
    archive(&[Member::stored("a\x1b", "one"), Member::stored("a\x1b", "two")])
}

#[test]
fn the_report_has_offsets_and_no_control_characters() {
    let expected = r#"-: character at offset 70: "a\u{1b}": the name has a control character
-: duplicate at offset 118: "a\u{1b}": the same name as "a\u{1b}" at offset 70
-: character at offset 118: "a\u{1b}": the name has a control character
"#;
    ours("ipg").args(["audit", "-"]).write_stdin(duplicates()).assert().code(1).stdout(expected);
}

#[test]
fn a_missing_file_is_an_error() {
    let output = ours("ipg").args(["audit", "missing.zip"]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(output.stderr, b"ipg: missing.zip: No such file or directory\n");
}

#[test]
fn strict_extracts_only_what_passes() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("bad.zip"), duplicates()).unwrap();
    fs::write(folder.path().join("good.zip"), archive(&[Member::stored("a", "one")])).unwrap();
    let unzip = |name| {
        ours("ipg-unzip").current_dir(&folder).args(["--strict", "-o", name]).output().unwrap()
    };
    let refusal = unzip("bad.zip");
    assert_eq!(refusal.status.code(), Some(3));
    assert!(String::from_utf8(refusal.stderr).unwrap().contains("duplicate at offset 118"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    assert!(unzip("good.zip").status.success());
    assert_eq!(fs::read(folder.path().join("a")).unwrap(), b"one");
}
