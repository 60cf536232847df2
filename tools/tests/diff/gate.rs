//! What a project's CI relies on: accepted findings, shards and exit statuses.

use crate::{Project, TRUNCATING_PEER, archive};

#[test]
fn accepted_findings_pass_and_new_ones_do_not() {
    let project = Project::new();
    project.write("peer", TRUNCATING_PEER);
    project.write("corpus/old.zip", archive(&[1_234]));
    project.write("known", "# ours to fix");
    let gate = ["--accepted", "known"];
    assert_eq!(project.findings(&gate).len(), 1);
    let accept =
        project.diff(&["--exec", "sh peer", "--accepted", "known", "--accept-new", "corpus"]);
    assert_eq!(accept.status, 0);
    let known = std::fs::read_to_string(project.0.path().join("known")).unwrap();
    assert_eq!(known, "# ours to fix\nzip: sh peer differs: entries[].size\tcorpus/old.zip\n");
    assert!(project.findings(&gate).is_empty());

    project.write("corpus/new.zip", archive(&[1_234]));
    assert_eq!(project.findings(&gate)[0]["file"], "corpus/new.zip");
    project.write("known", "zip: sh peer differs: entries[].size\n");
    assert!(project.findings(&gate).is_empty());
}

#[test]
fn shards_cover_each_file_once() {
    let project = Project::new();
    project.write("peer", "exit 3");
    let shards = ["1/3", "2/3", "3/3"].map(|shard| project.findings(&["--shard", shard]));
    assert!(shards.iter().all(|shard| !shard.is_empty()));
    let mut files: Vec<_> = shards.iter().flatten().map(|it| it["file"].to_string()).collect();
    assert_eq!(files.len(), 20);
    files.sort();
    files.dedup();
    assert_eq!(files.len(), 20);
}

#[test]
fn a_run_that_is_not_whole_exits_2_and_says_why() {
    let project = Project::new();
    project.write("text", "no format");
    let cases: [(&[&str], &str); 7] = [
        (&["--exec", "./no-such-peer", "corpus"], "cannot run ./no-such-peer"),
        (&["--exec", "echo hello", "corpus"], "answered for no file: no facts line: hello"),
        (&["corpus", "missing"], "missing: No such file"),
        (&["text"], "found no file that a peer reads"),
        (&["--with", "gif", "corpus"], "found no file that a peer reads"),
        (&["--accepted", "missing", "corpus"], "missing: No such file"),
        (&["--shard", "0/2", "corpus"], "K from 1 to N"),
    ];
    for (arguments, cause) in cases {
        let run = project.diff(arguments);
        assert_eq!(run.status, 2, "{arguments:?}");
        assert!(run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}
