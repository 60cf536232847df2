//! `ipg mutate`, on grammars and files that the tests write.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;

const GRAMMAR: &str = r#"
enum Method: u16 { Stored = 0, Deflate = 8, Zstd = 93 }
flags Mode: u8 { Read = 4, Write = 2 }
File -> "AR" count:u8 offset:i32be size:uleb128 digits:bytes[2] {twice = 2 * count}
        constant:u8 in "\x07" entries:lazy for i = 0 to count do Entry;
Entry -> method:u16le as Method mode:u8 as Mode;
"#;
const INPUT: &[u8] = b"AR\x03\xff\xff\xff\xfe\x80\x0119\x08\0\x04\0\0\x02\x5d\0\0";
/// Five in the header, and two in each entry.
const FIELDS: usize = 11;

fn run(folder: &Path, grammar: &str, input: &[u8], options: &str) -> Assert {
    fs::write(folder.join("format.ipg"), grammar).unwrap();
    fs::write(folder.join("sample.bin"), input).unwrap();
    let mut command = cargo_bin_cmd!("ipg");
    command.current_dir(folder).args(["mutate", "format.ipg", "sample.bin", "-o", "out"]);
    command.args(options.split_whitespace()).assert()
}

/// Each variant's record and bytes.
fn variants(grammar: &str, input: &[u8], options: &str) -> Vec<(String, Vec<u8>)> {
    let folder = tempfile::tempdir().unwrap();
    let result = run(folder.path(), grammar, input, options).success();
    let lines = str::from_utf8(&result.get_output().stdout).unwrap().lines();
    let variant = |line: &str| {
        let (path, record) = line.split_once('\t').unwrap();
        (record.to_owned(), fs::read(folder.path().join(path)).unwrap())
    };
    let variants: Vec<_> = lines.map(variant).collect();
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), variants.len());
    variants
}

fn field(record: &str) -> &str {
    record.split_once(": ").unwrap().0
}

#[test]
fn each_record_describes_its_bytes() {
    let all = variants(GRAMMAR, INPUT, "--count 400");
    assert_eq!(all.len(), 400);
    assert_eq!(all.iter().map(|(_, bytes)| bytes).collect::<HashSet<_>>().len(), 400);
    assert!(all.iter().all(|(_, bytes)| bytes != INPUT));
    let bytes_of = |wanted: &str| &all.iter().find(|(record, _)| record == wanted).expect(wanted).1;
    let changes: [(&str, usize, &[u8]); 10] = [
        (r#"@0: "AR" -> "aR""#, 0, b"a"),
        ("count: 3 -> 4", 2, b"\x04"),
        ("count: 3 -> 255", 2, b"\xff"),
        ("offset: -2 -> -2147483648", 3, b"\x80\0\0\0"),
        ("offset: -2 -> 21", 3, b"\0\0\0\x15"),
        ("size: 128 -> 127", 7, b"\xff\0"),
        (r#"digits: "19" -> "20""#, 9, b"20"),
        ("entries[0].method: 8 -> 0", 11, b"\0\0"),
        ("entries[1].method: 0 -> 93", 14, b"\x5d\0"),
        ("entries[1].mode: 2 -> 6", 16, b"\x06"),
    ];
    for (record, at, new) in changes {
        assert_eq!(*bytes_of(record), [&INPUT[..at], new, &INPUT[at + new.len()..]].concat());
    }
    assert_eq!(*bytes_of("offset: cut after"), INPUT[..7]);
}

#[test]
fn every_field_changes_before_any_repeats() {
    let all = variants(GRAMMAR, INPUT, "--count 33 --seed 5");
    for round in all.chunks(FIELDS) {
        let fields: HashSet<_> = round.iter().map(|(record, _)| field(record)).collect();
        assert_eq!(fields.len(), FIELDS, "{fields:?}");
        assert!(!fields.contains("twice") && !fields.contains("constant"));
    }
}

#[test]
fn a_long_table_does_not_crowd_out_the_header() {
    let all = variants("File -> version:u8 rows:repeat u8;", &[1; 5000], "--count 2");
    assert!(all.iter().any(|(record, _)| field(record) == "version"));
}

#[test]
fn the_seed_decides_the_variants() {
    let first = variants(GRAMMAR, INPUT, "--count 20 --seed 1");
    assert_eq!(first, variants(GRAMMAR, INPUT, "--count 30 --seed 1")[..20]);
    assert_ne!(first, variants(GRAMMAR, INPUT, "--count 20 --seed 2"));
}

#[test]
fn a_small_file_runs_out_of_variants() {
    assert_eq!(variants("File -> value:i8;", b"\x01", "--count 1000").len(), 255);
    assert_eq!(variants("File -> value:bytes;", b"a", "--count 1000").len(), 255);
}

#[test]
fn a_lazy_part_that_fails_hides_no_other_field() {
    let all = variants(GRAMMAR, &INPUT[..15], "--count 20");
    assert!(all.iter().any(|(record, _)| field(record) == "entries[0].mode"));
}

#[test]
fn failures_have_their_statuses() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), GRAMMAR, b"no", "").code(1);
    run(folder.path(), "File -> {x = 1};", b"no", "").code(1);
    run(folder.path(), "File -> File;", b"no", "").code(2);
}

#[test]
fn no_file_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), GRAMMAR, INPUT, "--count 1").success();
    run(folder.path(), GRAMMAR, INPUT, "--count 1").success();
    let path = fs::read_dir(folder.path().join("out")).unwrap().next().unwrap().unwrap().path();
    fs::write(&path, "edited").unwrap();
    run(folder.path(), GRAMMAR, INPUT, "--count 1").code(2);
    assert_eq!(fs::read(&path).unwrap(), b"edited");
}
