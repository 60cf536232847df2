//! What `ipg facts` does for any format, and its ZIP and ELF facts.

use std::fs;
use std::io::{Cursor, Write};

use compat_tests::{ours, system};
use serde_json::{Value, json};

use crate::support::{assert_includes, error, facts};

fn archive() -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file("a\\\u{e9}", zip::write::SimpleFileOptions::default()).unwrap();
    writer.write_all(b"%PDF-1.4").unwrap();
    writer.set_comment("two\nlines").unwrap();
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_format_is_told_by_content() {
    let stub = |prefix: &[u8], rest: Vec<u8>| [prefix, &rest].concat();
    let files = [
        (archive(), json!("zip")),
        (stub(b"#!/bin/sh\n", archive()), json!("zip")),
        (stub(b"MZ, for MS-DOS", archive()), json!("zip")),
        (stub(&crate::pe::sample(), archive()), json!("pe")),
        (crate::gif::sample(), json!("gif")),
        (stub(&[b'x'; 1023], crate::pdf::sample()), json!("pdf")),
        (stub(&[b'x'; 1024], crate::pdf::sample()), Value::Null),
        ([&b"\n"[..], &crate::pdf::sample(), &archive()].concat(), json!("pdf")),
        (crate::network::sample(), json!("pcap")),
        (Vec::new(), Value::Null),
    ];
    for (bytes, format) in files {
        let output = ours("ipg").args(["facts", "-"]).write_stdin(bytes).output().unwrap();
        let line: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_includes(&line, &json!({"format": format, "ok": !format.is_null()}), "line");
    }
}

#[test]
fn each_file_gets_a_line_and_the_worst_sets_the_status() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("good"), archive()).unwrap();
    fs::write(folder.path().join("bad"), b"GIF89a").unwrap();
    for (files, status) in [(["good", "good"], 0), (["bad", "good"], 1), (["missing", "bad"], 2)] {
        let run = ours("ipg").arg("facts").args(files).current_dir(&folder).assert().code(status);
        let text = std::str::from_utf8(&run.get_output().stdout).unwrap();
        let lines: Vec<Value> = text.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
        let expected = files.map(|file| json!({"file": file, "ok": file == "good"}));
        assert_includes(&json!(lines), &json!(expected), "lines");
    }
}

#[test]
fn zip_facts_escape_bytes_and_measure_content() {
    let crc32 = crc32fast::hash(b"%PDF-1.4");
    let entry = json!({
        "name": r"a\x5c\xc3\xa9", "method": 8, "crc32": crc32, "size": 8, "encrypted": false,
        "content_size": 8, "content_crc32": crc32,
    });
    let expected = json!({"comment": r"two\x0alines", "entries": [entry]});
    assert_includes(&facts("zip", &archive()), &expected, "facts");
    assert!(error("zip", b"PK").contains("no end of central directory record"));
}

#[test]
fn elf_facts_describe_a_shared_library() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.c"),
        "int puts(const char *); int hi(void) { return puts(\"\"); }",
    )
    .unwrap();
    let flags = ["-shared", "-fPIC", "-Wl,-soname,liba.so.1,--build-id=0x00abcdef", "a.c", "-oa"];
    system("cc").args(flags).current_dir(&folder).assert().success();
    let facts = facts("elf", &fs::read(folder.path().join("a")).unwrap());
    let expected = json!({"type": 3, "soname": "liba.so.1", "build_id": "00abcdef"});
    assert_includes(&facts, &expected, "facts");
    assert!(facts["needed"][0].as_str().unwrap().starts_with("libc."));
    for table in ["symbols", "dynamic_symbols"] {
        let symbol = facts[table].as_array().unwrap().iter().find(|it| it["name"] == "hi").unwrap();
        assert_eq!(
            facts["sections"][symbol["section"].as_u64().unwrap() as usize]["name"],
            ".text"
        );
    }
}
