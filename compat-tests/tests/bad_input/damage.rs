//! The samples, cut at every length and with fields changed.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::shell::Folder;
use crate::{engines, samples};

const CHANGED_COPIES: usize = 300;

/// One run of a program takes this many files, since starting it costs more than reading one.
const BATCH: usize = 250;

fn changed(sample: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut copy = sample.to_vec();
    for _ in 0..random.usize(1..4) {
        let size = 1 << random.usize(..4);
        let field = &mut copy[random.usize(..=sample.len() - size)..][..size];
        match random.choice([Some(0), Some(0x7f), Some(0x80), Some(0xff), None]).unwrap() {
            Some(byte) => field.fill(byte),
            None => field[0] = field[0].wrapping_add_signed(random.i8(-4..5)),
        }
    }
    copy
}

fn damaged(grammar: &str) -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut files = Vec::new();
    for sample in samples::of(grammar) {
        files.extend((0..sample.len()).map(|length| sample[..length].to_vec()));
        files.extend((0..CHANGED_COPIES).map(|_| changed(&sample, &mut random)));
    }
    files
}

/// The damaged files, in folders of one batch each.
fn batches(grammar: &str) -> Vec<Folder> {
    let fill = |files: &[Vec<u8>]| {
        let numbered = files.iter().enumerate();
        numbered.fold(Folder::new(), |folder, (n, file)| folder.with(&format!("{n}.bad"), file))
    };
    damaged(grammar).chunks(BATCH).map(fill).collect()
}

/// This also leaves the samples in `target/tmp/samples`, as seeds for the fuzzer.
#[test]
fn every_sample_is_accepted() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("samples");
    fs::create_dir_all(&folder).unwrap();
    for (grammar, check) in engines::ALL {
        for (index, sample) in samples::of(grammar).iter().enumerate() {
            fs::write(folder.join(format!("{index}.{grammar}")), sample).unwrap();
            assert!(check(sample), "{grammar} rejects sample {index}");
        }
    }
}

#[test]
fn both_engines_agree() {
    for (grammar, check) in engines::ALL {
        for file in damaged(grammar) {
            let checked = std::panic::catch_unwind(|| check(&file));
            assert!(checked.is_ok(), "{grammar}: {}", file.escape_ascii());
        }
    }
}

#[test]
fn unzip_survives() {
    for folder in batches("zip") {
        for options in ["-t", "-v", "-Zv", "-Zl", "--strict -l", "-ao -d to"] {
            let run = folder.run(&format!("ipg-unzip {options} '*.bad'"));
            assert!(run.status != 10 && run.status != 4, "{options}: {}", run.stderr);
        }
        folder.run("ipg audit *.bad");
    }
}

#[test]
fn funzip_survives() {
    let folder = Folder::new();
    folder.run("ln -s \"$(command -v ipg-unzip)\" funzip");
    let files = damaged("gzip").into_iter().chain(damaged("zip").into_iter().step_by(5));
    for file in files.step_by(2) {
        fs::write(folder.path().join("input"), file).unwrap();
        assert!(folder.run("./funzip -password input").status <= 4);
    }
}

#[test]
fn readelf_survives() {
    for folder in ["elf", "ar"].into_iter().flat_map(batches) {
        for options in ["-a -C -c -z -x1 -p2 -R1", "-a -t -D -W -L"] {
            assert!(folder.run(&format!("ipg-readelf {options} *.bad")).status <= 1);
        }
    }
}

#[test]
fn ipg_facts_has_a_line_for_each_file() {
    for format in ["zip", "elf", "pe", "gif", "pdf", "pcap", "ipv4", "dns"] {
        for folder in batches(format) {
            let run = folder.run(&format!("ipg facts --content --format {format} *.bad"));
            let lines = serde_json::Deserializer::from_slice(&run.stdout).into_iter::<Value>();
            let files = folder.path().read_dir().unwrap();
            assert_eq!(lines.map(Result::unwrap).count(), files.count(), "{format}");
        }
    }
}

/// Each run loads its grammar anew, so this takes few files.
#[test]
fn ipg_parse_survives() {
    for grammar in ["zip", "elf", "ar", "pe", "gif", "pdf", "pcap", "ipv4", "dns"] {
        for (file, view) in damaged(grammar).iter().rev().zip(["", "--hex", "--json --spans"]) {
            let run = Folder::new().with("a", file).run(&format!("ipg parse {grammar} a {view}"));
            assert!(run.status == 0 || !run.stderr.is_empty());
            if view.contains("json") && !run.stdout.is_empty() {
                serde_json::from_slice::<Value>(&run.stdout).unwrap();
            }
        }
    }
}
