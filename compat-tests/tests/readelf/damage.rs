//! Damaged files: all that can be read is shown, and nothing crashes.

use crate::scratch::{Scratch, assert_contains, run_on, same_on_bytes};
use compat_tests::writers::elf::*;
use compat_tests::writers::elf_samples::{self, SH_OFFSET, with_field};

const EVERYTHING: &str = "-a -t -c -C -z -L --lto-syms -x1 -p1 -R1";

fn sound_files() -> [Vec<u8>; 6] {
    [
        elf_samples::object(LE64).bytes(),
        elf_samples::object(BE32).bytes(),
        elf_samples::library(LE64).bytes(),
        elf_samples::library(BE32).bytes(),
        crate::dumps::compressed(LE64, b"text", 4).bytes(),
        crate::archives::archive(4),
    ]
}

/// One run takes all files, as starting a program costs more than reading one.
fn survives(files: impl Iterator<Item = Vec<u8>>) {
    let scratch = Scratch::new();
    let write = |(index, bytes): (usize, _)| {
        scratch.write(&index.to_string(), bytes);
        format!("{index}\n")
    };
    scratch.write("files", files.enumerate().map(write).collect::<String>());
    for options in [EVERYTHING, "-D -W -s -r"] {
        let run = scratch.run(&format!("{options} @files"));
        assert!(run.status <= 1, "{}", run.messages.lines().rev().take(4).collect::<String>());
    }
}

#[test]
fn files_cut_at_any_length_are_survived() {
    let files = sound_files();
    survives(files.iter().flat_map(|file| (0..file.len()).step_by(3).map(|at| file[..at].into())));
}

#[test]
fn files_with_changed_fields_are_survived() {
    let mut random = fastrand::Rng::with_seed(1);
    survives(sound_files().into_iter().cycle().take(3000).map(|mut file| {
        for _ in 0..random.usize(1..6) {
            let size = 1 << random.usize(..4);
            let at = random.usize(..file.len() / size) * size;
            file[at..at + size]
                .fill(random.choice([0, 0, 1, 2, 8, 0x7f, 0x80, 0xff, 0xff]).unwrap());
        }
        file
    }));
}

#[test]
fn one_bad_section_hides_no_other() {
    let run =
        run_on("-r -s -p.comment", with_field(&elf_samples::object(LE64), 5, SH_OFFSET, 1 << 40));
    assert_contains(&run.messages, "extends past end of file for");
    assert_contains(&run.out, " main\n");
    assert_contains(&run.out, "first\n");
}

#[test]
#[ignore = "needs GNU readelf 2.40"]
fn a_file_that_has_lost_its_end_matches_readelf() {
    for elf in [elf_samples::object(LE64), elf_samples::object(BE32)] {
        let bytes = elf.bytes();
        same_on_bytes("-a", &bytes[..bytes.len() - 1]);
        same_on_bytes("-S --dyn-syms", &bytes[..100]);
    }
}
