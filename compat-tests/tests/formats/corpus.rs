//! The public corpus and the Debian packages, against recorded facts, peers and the interpreter.

use std::fs;
use std::path::PathBuf;

use compat_tests::{corpus_files, corpus_folder, debian_files, ours};
use serde_json::Value;

use crate::support::assert_includes;

fn json_lines(text: &[u8]) -> Vec<Value> {
    serde_json::Deserializer::from_slice(text).into_iter().map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs IPG_CORPUS"]
fn facts_match_the_recorded_ones() {
    for format in ["zip", "gif", "pdf", "pcap"] {
        let folder = corpus_folder(format);
        let expected = json_lines(&fs::read(folder.join("facts.jsonl")).unwrap());
        let names = expected.iter().map(|line| line["file"].as_str().unwrap());
        let mut command = ours("ipg");
        command.args(["facts", "--content"]).args(names).current_dir(&folder);
        let actual = json_lines(&command.output().unwrap().stdout);
        assert_eq!(actual.len(), corpus_files(format).len());
        for (actual, expected) in actual.iter().zip(&expected) {
            assert_eq!(actual["error"], Value::Null, "{}", actual["file"]);
            assert_includes(actual, expected, expected["file"].as_str().unwrap());
        }
    }
}

fn assert_interprets(format: &str, files: impl IntoIterator<Item = PathBuf>) {
    for file in files {
        let output = ours("ipg").args(["parse", format]).arg(&file).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        let is_read = output.status.success() && !output.stdout.is_empty();
        assert!(is_read, "{}: {complaint}", file.display());
    }
}

#[test]
#[ignore = "needs IPG_CORPUS"]
fn the_interpreter_reads_the_corpus() {
    for format in ["zip", "gif", "pdf", "pcap"] {
        assert_interprets(format, corpus_files(format));
    }
}

#[test]
#[ignore = "needs IPG_DEBIAN"]
fn the_interpreter_reads_the_debian_images() {
    let is_small = |file: &PathBuf| file.metadata().unwrap().len() < 1 << 20;
    assert_interprets("pe", debian_files(b"MZ").into_iter().filter(is_small));
}
