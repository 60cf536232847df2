//! The program under the name `funzip`.

use std::fs;
use std::io::Write;
use std::process::Output;

use compat_tests::system;
use compat_tests::writers::zip::{Member, archive};
use compat_tests::writers::zip_programs::{self, PASSWORD};
use flate2::{Compression, GzBuilder};
use tempfile::TempDir;

use crate::compare::ours_named;

const TEXT: &str = "Some text, some more text, and then some text.\n";

fn funzip(arguments: &[&str], input: &[u8]) -> Output {
    ours_named("funzip").args(arguments).write_stdin(input).output().unwrap()
}

fn gzip(content: &[u8]) -> Vec<u8> {
    let builder = GzBuilder::new().filename("name").comment("comment").extra(*b"ab\0\0");
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// Inputs, each with its exit status and the end of its message.
fn cases() -> Vec<(Vec<u8>, i32, &'static str)> {
    let (member, whole) = (Member::deflated("a", TEXT), gzip(TEXT.as_bytes()));
    let changed = |index: usize| {
        let mut bytes = whole.clone();
        bytes[index] ^= 0x10;
        bytes
    };
    vec![
        (whole.clone(), 0, ""),
        (whole.repeat(2), 0, ""),
        (member.to_bytes(), 0, ""),
        (archive(&[Member::stored("a", TEXT)]), 0, ""),
        (archive(&[member.clone().streamed()]), 0, ""),
        (archive(&[member.clone(), member.clone()]), 0, "more than one entry--rest ignored\n"),
        (Vec::new(), 3, "input not a zip or gzip file\n"),
        (archive(&[]), 3, "invalid zipfile\n"),
        (whole[..5].to_vec(), 3, "invalid gzip file\n"),
        (changed(2), 3, "gzip file not deflated\n"),
        (whole[..whole.len() - 3].to_vec(), 3, "gzip file ended prematurely\n"),
        (changed(whole.len() - 6), 4, "crc error\n"),
        (changed(whole.len() - 2), 4, "length error\n"),
        (member.clone().local(|it| it.crc32 ^= 1).to_bytes(), 4, "crc error\n"),
        (member.with_data(8, vec![7; 9]).to_bytes(), 4, "format violated\n"),
    ]
}

#[test]
fn statuses_and_messages() {
    for (input, status, message) in cases() {
        let output = funzip(&[], &input);
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        assert!(output.stderr.ends_with(message.as_bytes()), "{output:?}");
        assert!(status != 0 || output.stdout == TEXT.as_bytes(), "{output:?}");
    }
}

#[test]
fn input_longer_than_any_buffer() {
    let mut noise = vec![0; 1 << 20];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    let stored = Member::stored("a", &noise);
    for input in [gzip(&noise), stored.to_bytes(), archive(&[stored.streamed()])] {
        let output = funzip(&[], &input);
        assert!(output.status.success() && output.stdout == noise);
    }
}

#[test]
#[ignore = "needs funzip"]
fn the_same_as_the_system() {
    for (input, ..) in cases() {
        assert_eq!(funzip(&[], &input), system("funzip").write_stdin(input).output().unwrap());
    }
    assert_eq!(funzip(&["missing"], b""), system("funzip").arg("missing").output().unwrap());
}

#[test]
#[ignore = "needs zip, 7z, bsdtar, jar and python3"]
fn the_first_member_from_real_writers() {
    let folder = TempDir::new().unwrap();
    let archives = zip_programs::write_all(folder.path());
    let password = format!("-{PASSWORD}");
    for path in archives.iter().filter(|path| !path.ends_with("zip-stub.zip")) {
        let output = funzip(&[&password], &fs::read(path).unwrap());
        assert!(output.status.success(), "{path:?}: {output:?}");
    }
    let mut zip = system("zip");
    let encrypted = zip.args(["-q", "-P", PASSWORD, "-", "-"]).write_stdin(TEXT).unwrap().stdout;
    assert_eq!(funzip(&[&password], &encrypted).stdout, TEXT.as_bytes());
    assert!(!funzip(&["-wrong"], &encrypted).status.success());
}
