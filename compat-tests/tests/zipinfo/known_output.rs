//! Listings that are checked without the system's tools.

use compat_tests::writers::zip::{Member, archive, field};

use crate::compare::{Sample, ours_named};

fn sample() -> Sample {
    // 2001-09-09 01:46:40 UTC
    let timestamp = field(0x5455, b"\x01\x00\xca\x9a\x3b");
    Sample::new(&archive(&[
        Member::stored("a.txt", "hello").central(|it| it.extra = timestamp),
        Member::stored(b"CAF\x90.EXE", "x".repeat(100)).with_data(8, vec![0; 25]).central(|it| {
            (it.host, it.external_attributes, it.comment) = (0, 0x20, b"d\x82j\x85".to_vec());
        }),
    ]))
}

fn stdout(arguments: &str) -> String {
    let output = sample().run(arguments);
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_brief_listing() {
    let expected = "\
Archive:  a.zip
  Length      Date    Time    Name
---------  ---------- -----   ----
        5  2001-09-08 21:46   a.txt
      100  2020-01-01 12:00   CAFÉ.EXE
déjà
---------                     -------
      105                     2 files
";
    assert_eq!(stdout("-l a.zip"), expected);
}

#[test]
fn a_verbose_listing() {
    let expected = "       5  Stored        5   0% 2001-09-08 21:46 3610a686  a.txt\n";
    assert_eq!(stdout("-qq -v a.zip a.txt"), expected);
}

#[test]
fn zipinfo_as_ansible_runs_it() {
    let expected = "\
Archive:  a.zip
Zip file size: 243 bytes, number of entries: 2
-rw-r--r--  3.0 unx        5 bx stor 20010908.214640 a.txt
-rwxa--     3.0 fat      100 b- defN 20200101.120000 CAFÉ.EXE
2 files, 105 bytes uncompressed, 30 bytes compressed:  71.4%
";
    assert_eq!(stdout("-Z -T -s a.zip"), expected);
}

#[test]
fn the_name_zipinfo_implies_its_mode() {
    let sample = sample();
    let mut zipinfo = ours_named("/usr/local/bin/zipinfo");
    zipinfo.arg("-1").arg(sample.path()).assert().success().stdout("a.txt\nCAFÉ.EXE\n");
}

#[test]
fn names_in_a_chosen_character_set() {
    assert_eq!(stdout("-Z1 -O CP866 -- a.zip"), "a.txt\nCAFР.EXE\n");
}

#[test]
fn a_page_describes_extra_fields() {
    let page = stdout("-Zv a.zip a.txt");
    assert!(page.contains("(UT extra field modtime): 2001 Sep 9 01:46:40 UTC\n"), "{page}");
    assert!(page.contains("ID 0x5455 (universal time) and 5 data bytes.\n"), "{page}");
}

#[test]
fn help_and_mistakes() {
    assert!(stdout("-Z").contains("Usage: zipinfo"));
    assert_eq!(sample().run("-Z -k a.zip").status.code(), Some(10));
    assert_eq!(sample().run("-Z a.zip missing").status.code(), Some(11));
    assert_eq!(sample().run("-Z missing.zip").status.code(), Some(9));
}
