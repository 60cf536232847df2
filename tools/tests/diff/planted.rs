//! Each planted bug is found, and pinned on its file.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::{Project, TRUNCATING_PEER, archive};

#[track_caller]
fn assert_only(findings: &[Value], file: &str, problem: &str) {
    let found: Vec<_> = findings.iter().map(|it| json!([it["file"], it["problem"]])).collect();
    assert_eq!(found, [json!([file, problem])], "{findings:#?}");
}

#[test]
fn a_right_peer_gives_no_finding() {
    let project = Project::new();
    project.write("corpus/README", "no format");
    project.write("corpus/deep/er/it's a \"name\" $x.zip", archive(&[3]));
    project.write("corpus/cut.zip", &archive(&[3])[..60]);
    project.write("-dash.zip", archive(&[3]));
    let run = project.diff(&["--exec", "echo noise; \"$IPG\" facts", "--", "corpus", "-dash.zip"]);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    assert!(run.stdout.contains("Compared 23 zip files"), "{}", run.stdout);
    assert!(run.stdout.ends_with("Skipped 1 file that no peer reads.\nNo findings.\n"));
}

#[test]
fn a_truncated_size_is_grouped_under_its_smallest_example() {
    let project = Project::new();
    project.write("corpus/a-large.zip", archive(&[70_123, 5_555]));
    project.write("corpus/b-small.zip", archive(&[0, 1, 2, 1_234]));
    project.write("peer", TRUNCATING_PEER);
    let findings = project.findings(&[]);
    let found: Vec<_> = findings
        .iter()
        .map(|it| json!([it["file"], it["key"], it["ours"], it["theirs"]]))
        .collect();
    let expected = [
        json!(["corpus/b-small.zip", "entries[3].size", 1234, 234]),
        json!(["corpus/a-large.zip", "entries[0].size", 70123, 123]),
        json!(["corpus/a-large.zip", "entries[1].size", 5555, 555]),
    ];
    assert_eq!(found, expected);

    let summary = project.diff(&["--exec", "sh peer", "corpus"]).stdout;
    let start = "zip: sh peer differs: entries[].size (2 files)\n  file    corpus/b-small.zip";
    assert!(summary.starts_with(start), "{summary}");
    assert!(summary.contains("  key     entries[3].size\n  ours    1234\n  theirs  234\n"));
    assert!(summary.ends_with("3 findings of 1 kind.\n"));
}

#[test]
fn a_crash_is_pinned_even_if_output_was_buffered() {
    let project = Project::new();
    let crash = "case \"$*\" in *corpus/13.zip*) echo boom >&2; kill -s SEGV $$;; esac";
    project.write("peer", format!("{crash}\n\"$IPG\" facts \"$@\""));
    let findings = project.findings(&[]);
    assert_only(&findings, "corpus/13.zip", "crashes");
    assert!(findings[0]["kind"].as_str().unwrap().contains("SIGSEGV"));
}

#[test]
fn a_crash_after_the_last_answer_is_found() {
    let project = Project::new();
    project.write("peer", "\"$IPG\" facts \"$@\"; case \"$*\" in */7.zip*) kill -s ABRT $$;; esac");
    assert_only(&project.findings(&[]), "corpus/7.zip", "crashes");
}

#[test]
fn a_hang_is_found_though_it_keeps_printing() {
    let project = Project::new();
    project.plant("[ $file = corpus/11.zip ] && while :; do echo working; sleep 0.1; done");
    assert_only(&project.findings(&["--timeout", "2"]), "corpus/11.zip", "hangs");
}

#[test]
fn a_peer_that_wants_too_much_memory_fails() {
    let project = Project::new();
    project.plant("[ $file = corpus/4.zip ] && { dd if=$file of=/dev/null bs=512M || exit; }");
    assert_only(&project.findings(&["--memory", "256"]), "corpus/4.zip", "crashes");
    assert!(project.findings(&["--memory", "0"]).is_empty());
}

#[test]
fn a_file_left_out_is_found() {
    let project = Project::new();
    project.plant("[ $file = corpus/2.zip ] && continue");
    assert_only(&project.findings(&[]), "corpus/2.zip", "silent");
}

#[test]
fn one_side_accepts_what_the_other_rejects() {
    let project = Project::new();
    let answer = |file: &str, rest: &str| {
        let line = format!(r#"{{"file": "{file}", "format": "zip", {rest}}}"#);
        project.plant(&format!("[ $file = {file} ] && echo '{line}' && continue"));
        project.findings(&[])
    };
    assert_only(
        &answer("corpus/5.zip", r#""ok": false, "error": "no""#),
        "corpus/5.zip",
        "rejects",
    );
    project.write("corpus/text", "no archive");
    assert_only(&answer("corpus/text", r#""ok": true, "facts": {}"#), "corpus/text", "accepts");
    assert!(answer("corpus/text", r#""ok": false"#).is_empty());
    assert!(answer("corpus/5.zip", r#""ok": true, "facts": {"new": 1}"#).is_empty());
    let short = answer("corpus/5.zip", r#""ok": true, "facts": {"entries": [{}]}"#);
    assert_eq!(short[0]["key"], "entries.length");
    let content = r#""ok": true, "facts": {"entries": [{"content_size": 2}, {}]}"#;
    assert_eq!(answer("corpus/5.zip", content)[0]["key"], "entries[0].content_size");
}

#[test]
fn a_peer_does_not_outlive_us() {
    let project = Project::new();
    assert!(Command::new("mkfifo").arg(project.0.path().join("alive")).status().unwrap().success());
    project.write("peer", "exec >alive; echo started; sleep 60; echo survived");
    let mut command = project.command();
    command.args(["--exec", "sh peer", "corpus/0.zip"]).stdout(Stdio::null());
    let mut diff = command.spawn().unwrap();
    let mut alive = BufReader::new(std::fs::File::open(project.0.path().join("alive")).unwrap());
    let mut said = String::new();
    alive.read_line(&mut said).unwrap();
    diff.kill().unwrap();
    diff.wait().unwrap();
    alive.read_to_string(&mut said).unwrap();
    assert_eq!(said, "started\n");
}

#[test]
fn mutation_reaches_a_bug_that_the_corpus_does_not() {
    let project = Project::new();
    project.write("peer", TRUNCATING_PEER);
    let peer = ["--json", "--exec", "sh peer"];
    assert!(project.diff(&[&peer[..], &["corpus/0.zip"]].concat()).findings().is_empty());

    let arguments = [&peer[..], &["--mutate", "600", "-o", "kept", "corpus/0.zip"]].concat();
    let findings = project.diff(&arguments).findings();
    let found = findings.iter().find(|it| it["kind"] == "zip: sh peer differs: entries[].size");
    let (change, kept) = (&found.unwrap()["change"], found.unwrap()["kept"].as_str().unwrap());
    assert!(change.as_str().unwrap().contains("size: "), "{change}");
    assert!(kept.starts_with("kept/0-") && kept.contains("size-") && kept.ends_with(".zip"));
    let again = project.diff(&[&peer[..], &[kept]].concat()).findings();
    assert_eq!(again[0]["theirs"], found.unwrap()["theirs"]);
}
