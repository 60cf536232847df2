//! Listing options beside the system's, over real archives and in every combination.

use std::fs;
use std::path::PathBuf;

use compat_tests::corpus_files;
use compat_tests::writers::zip::{End, Member, archive, archive_ending};
use compat_tests::writers::zip_programs;
use tempfile::TempDir;

use crate::compare::{Sample, assert_none, difference};

const LISTINGS: [&str; 9] =
    ["-l", "-v", "-vqq -L", "-z", "-Z", "-Z1 --", "-Zmz", "-Z -l -T", "-Zv"];

fn assert_same_listings(archives: Vec<PathBuf>) {
    assert_none(archives.iter().flat_map(|path| {
        let name = path.file_name().unwrap().display();
        LISTINGS.iter().filter_map(move |options| {
            difference(path.parent().unwrap(), &format!("{options} {name}"), &[])
        })
    }));
}

/// Compares `options a.zip operands` for each pair.
fn differences(sample: &Sample, options: &[&str], operands: &[&str]) -> Vec<String> {
    let pairs = options.iter().flat_map(|options| operands.iter().map(move |it| (options, it)));
    let lines = pairs.map(|(options, operands)| format!("{options} a.zip {operands}"));
    lines.filter_map(|line| difference(sample.folder(), &line, &[])).collect()
}

fn members() -> [Member; 3] {
    [
        Member::deflated("README", "text ".repeat(30)).central(|it| it.host = 0),
        Member::stored("dir/b", "b").central(|it| it.comment = b"about b".to_vec()),
        Member::stored("c", "").streamed(),
    ]
}

fn with_end(change: impl FnOnce(&mut End)) -> Vec<u8> {
    archive_ending(&members(), |mut end| {
        change(&mut end);
        end.to_bytes()
    })
}

#[test]
#[ignore = "needs unzip and IPG_CORPUS"]
fn the_corpus() {
    assert_same_listings(corpus_files("zip"));
}

#[test]
#[ignore = "needs unzip, zip, 7z, bsdtar, jar and python3"]
fn archives_from_real_writers() {
    let folder = TempDir::new().unwrap();
    assert_same_listings(zip_programs::write_all(folder.path()));
}

#[test]
#[ignore = "needs unzip"]
fn every_pair_of_zipinfo_flags() {
    let sample = Sample::new(&with_end(|end| end.comment = b"a comment".to_vec()));
    let flags = ["-1", "-2", "-s", "-l", "--l", "-v", "-h", "--h", "-t", "--t", "-z", "--z", "-T"];
    let pairs: Vec<_> = flags.iter().flat_map(|a| flags.map(|b| format!("-Z {a} {b}"))).collect();
    let pairs: Vec<_> = pairs.iter().map(String::as_str).collect();
    assert_none(differences(&sample, &pairs, &["", "c"]).into_iter());
}

#[test]
#[ignore = "needs unzip"]
fn patterns() {
    let sample = Sample::new(&archive(&members()));
    let options = ["-l", "-lqq", "-vC", "-lLL", "-Z", "-Z1C", "-ZW", "-Zt", "-Zh", "-Zv"];
    let operands = ["no", "c no -x none", "-x c", "-x *", "readme", "*b", "README c", "-d x", "-l"];
    assert_none(differences(&sample, &options, &operands).into_iter());
}

#[test]
#[ignore = "needs unzip"]
fn options_from_the_environment() {
    let sample = Sample::new(&archive(&members()));
    let settings: [&[_]; 5] = [
        &[("ZIPINFO", "-l")],
        &[("ZIPINFO", "--t -T")],
        &[("ZIPINFOOPT", "-h")],
        &[("ZIPINFO", "-1"), ("ZIPINFOOPT", "-v")],
        &[("UNZIP", "-qq")],
    ];
    let lines = ["-Z a.zip", "-Zt a.zip", "-Z -m a", "-l a.zip"];
    assert_none(settings.iter().flat_map(|variables| {
        lines.iter().filter_map(|line| difference(sample.folder(), line, variables))
    }));
}

#[test]
#[ignore = "needs unzip"]
fn several_archives_and_none() {
    let sample = Sample::new(&archive(&members()));
    fs::write(sample.folder().join("b.zip"), archive(&[])).unwrap();
    fs::write(sample.folder().join("text"), "no archive").unwrap();
    for options in ["-l", "-Z", "-Z1", "-Zt", "-Zv"] {
        for name in ["*.zip", "[a].zip", "*", "missing", "text"] {
            sample.assert_same(&[&format!("{options} {name}")]);
        }
    }
}

#[test]
#[ignore = "needs unzip"]
fn odd_and_damaged_archives() {
    let whole = archive(&members());
    let commented = with_end(|end| end.comment = b"a comment".to_vec());
    let mut bad_signature = whole.clone();
    bad_signature[whole.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap()] = b'X';
    let junk = archive_ending(&members(), |end| {
        [vec![0; 50], End { directory_size: end.directory_size + 50, ..end }.to_bytes()].concat()
    });
    let cases = [
        ("empty", archive(&[])),
        ("stub", [b"#!/bin/sh\n", &whole[..]].concat()),
        ("lost start", whole[5..].to_vec()),
        ("cut comment", commented[..commented.len() - 3].to_vec()),
        ("bad signature", bad_signature),
        ("too many counted", with_end(|end| end.entry_count += 1)),
        ("too few counted", with_end(|end| end.entry_count -= 1)),
        ("junk in the directory", junk),
        ("last part", with_end(|end| (end.disk, end.directory_disk) = (2, 2))),
        ("directory in another part", with_end(|end| end.disk = 2)),
        ("directory in a later part", with_end(|end| end.directory_disk = 1)),
        ("zip64", archive_ending(&members(), |end| [end.zip64_bytes(), end.to_bytes()].concat())),
    ];
    assert_none(cases.iter().flat_map(|(name, bytes)| {
        let differences = differences(&Sample::new(bytes), &LISTINGS, &[""]);
        differences.into_iter().map(move |difference| format!("{name}: {difference}"))
    }));
}
