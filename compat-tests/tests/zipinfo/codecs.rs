//! Every compression method and cipher, against independent tools and what they have recorded.

use std::fs;

use compat_tests::writers::zip::{Member, archive};
use compat_tests::writers::zip_programs::{self, PASSWORD};
use compat_tests::{corpus_folder, ours, system};
use ipg_grammars::zip;
use ipg_grammars::zip_content::ContentError;
use serde_json::Value;
use tempfile::TempDir;

use crate::compare::Sample;
use compat_tests::writers::legacy_codecs::{implode, shrink};

fn contents(file: &[u8], password: &str) -> Vec<Result<Vec<u8>, ContentError>> {
    let content = |entry: zip::Entry| {
        let mut content = Vec::new();
        entry.content().unwrap().write_to(Some(password.as_bytes()), &mut content).map(|_| content)
    };
    zip::parse(file).unwrap().entries().unwrap().map(Result::unwrap).map(content).collect()
}

fn words(size: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..size).map(|_| b"eeeetttaaonis \n"[random.usize(..15)]).collect()
}

/// Members of more than one chunk, and their contents.
fn legacy_members() -> (Vec<Member>, Vec<Vec<u8>>) {
    let (prose, periodic) = (words(300_000), words(4000).repeat(70));
    let mut members = vec![Member::stored("shrunk", &prose).with_data(1, shrink(&prose))];
    for flags in [0, 2, 4, 6] {
        let data = implode(&periodic, 4000, flags & 2 != 0, flags & 4 != 0);
        let member = Member::stored(format!("imploded{flags}"), &periodic).with_data(6, data);
        members.push(member.both(|it| it.flags = flags));
    }
    (members, [vec![prose], vec![periodic; 4]].concat())
}

#[test]
fn shrunk_and_imploded_members() {
    let (members, expected) = legacy_members();
    assert!(contents(&archive(&members), "").into_iter().eq(expected.into_iter().map(Ok)));
}

#[test]
#[ignore = "needs unzip"]
fn unzip_agrees_with_the_legacy_encoders() {
    let sample = Sample::new(&archive(&legacy_members().0));
    system("unzip").arg("-t").arg(sample.path()).assert().success();
}

#[test]
#[ignore = "needs IPG_CORPUS"]
fn the_corpus_matches_its_facts() {
    let folder = corpus_folder("zip");
    let sources = fs::read_to_string(folder.join("SOURCES.tsv")).unwrap();
    let mut checked = 0;
    for line in fs::read_to_string(folder.join("facts.jsonl")).unwrap().lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let name = record["file"].as_str().unwrap();
        let source = sources.lines().find(|line| line.split('\t').next() == Some(name)).unwrap();
        let password = source.rsplit('\t').next().unwrap();
        let contents = contents(&fs::read(folder.join(name)).unwrap(), password);
        for (content, facts) in contents.iter().zip(record["facts"]["entries"].as_array().unwrap())
        {
            // The facts have no content for an encrypted member; AE-2 has no CRC either.
            let (size, crc32) = match facts["encrypted"] == true {
                true => (&facts["size"], Some(&facts["crc32"]).filter(|&it| it != 0)),
                false if facts["content_size"].is_null() => continue,
                false => (&facts["content_size"], Some(&facts["content_crc32"])),
            };
            let content = content.as_ref().unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(size, content.len(), "{name}");
            assert!(crc32.is_none_or(|it| it == crc32fast::hash(content)), "{name}");
            checked += 1;
        }
    }
    assert!(checked > 200);
}

#[test]
#[ignore = "needs zip, 7z, bsdtar, jar and python3"]
fn archives_from_real_writers_pass_their_checks() {
    let folder = TempDir::new().unwrap();
    for path in zip_programs::write_all(folder.path()) {
        ours("ipg-unzip").args(["-tq", "-P", PASSWORD]).arg(path).assert().success();
    }
}

#[test]
#[ignore = "needs 7z"]
fn encrypted_members_too_large_to_hold() {
    let folder = TempDir::new().unwrap();
    let mut noise = vec![0; 17 << 20];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    fs::write(folder.path().join("noise"), &noise).unwrap();
    for (method, cipher) in [("copy", "zipcrypto"), ("lzma", "aes192")] {
        let path = folder.path().join(method).with_extension("zip");
        let options = [format!("-mm={method}"), format!("-mem={cipher}"), format!("-p{PASSWORD}")];
        let mut command = system("7z");
        command.current_dir(&folder).args(["a", "-mx1"]).args(options).arg(&path).arg("noise");
        command.assert().success();
        assert!(contents(&fs::read(path).unwrap(), PASSWORD) == [Ok(noise.clone())], "{method}");
    }
}
