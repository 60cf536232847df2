//! The main behaviour, with no reference at hand.

use std::fs;
use std::os::unix::fs::MetadataExt;

use compat_tests::writers::zip::{Member, field};

use crate::scene::{Scene, folder, link, with_mode};

fn sample() -> Scene {
    let timestamp = field(0x5455, &[&[1], &1_000_000_000_u32.to_le_bytes()[..]].concat());
    Scene::of(&[
        folder("d/", 0o750),
        Member::deflated("d/text", "line\n".repeat(100)),
        with_mode(Member::stored("run", "true"), 0o104_755).both(|it| it.extra = timestamp.clone()),
        link("link", "d/text"),
    ])
}

#[test]
fn files_folders_links_modes_and_times() {
    let scene = sample();
    assert_eq!(
        scene.succeed("unzip ../a -d to"),
        "Archive:  ../a.zip\n   creating: to/d/\n  inflating: to/d/text               \n \
         extracting: to/run                  \n    linking: to/link                 -> d/text \n\
         finishing deferred symbolic links:\n  to/link                -> d/text\n"
    );
    assert_eq!(scene.read("to/link"), "line\n".repeat(100));
    let facts = |name| fs::metadata(scene.path(name)).map(|it| (it.mode(), it.mtime())).unwrap();
    // Noon on 1 January 2020, five hours west of Greenwich.
    assert_eq!(facts("to/d"), (0o040_750, 1_577_898_000));
    assert_eq!(facts("to/d/text"), (0o100_644, 1_577_898_000));
    assert_eq!(facts("to/run"), (0o100_755, 1_000_000_000));
}

#[test]
fn testing_and_piping_write_no_file() {
    let scene = sample();
    assert_eq!(
        scene.succeed("unzip -tq $A"),
        "No errors detected in compressed data of ../a.zip.\n"
    );
    assert_eq!(scene.succeed("unzip -p $A '*n*' -x link"), "true");
    assert_eq!(scene.succeed("UNZIP=-C unzip -p $A LINK"), "d/text");
    assert!(scene.names().is_empty());
}

#[test]
fn an_archive_may_come_through_a_pipe() {
    for arguments in ["-p - run", "-p /dev/stdin run", "-q - -d x && cat x/run", "-p - $A run"] {
        assert_eq!(sample().succeed(&format!("cat $A | unzip {arguments}")), "true");
    }
    assert_eq!(sample().succeed("unzip -q - < $A && cat run"), "true");
}

#[test]
fn each_failure_has_its_status_and_message() {
    for (script, status, message) in [
        ("unzip missing", 9, "cannot find or open missing, missing.zip or missing.ZIP"),
        (": > empty; unzip empty", 9, "End-of-central-directory signature not found"),
        ("head -c 200 $A > cut; unzip cut", 9, "End-of-central-directory signature not found"),
        ("unzip -y $A", 10, "unknown option -y"),
        ("unzip -O klingon $A", 10, "unknown character set"),
        ("unzip --threads 0 $A", 10, "a number above 0"),
        ("unzip $A nothing", 11, "filename not matched:  nothing"),
        ("mkdir run; unzip -o $A", 50, "cannot delete old run"),
        ("touch run; unzip $A", 1, "treating as \"[N]one\""),
    ] {
        let run = sample().run(script);
        assert_eq!(run.status, Some(status), "{script}");
        assert!(run.stderr.contains(message), "{script}: {}", run.stderr);
    }
}

#[test]
fn the_version_is_what_zip_looks_for() {
    let version = sample().succeed("unzip -v");
    assert!(version.starts_with("UnZip 6.00 compatible (ipg-unzip "));
    assert!(version.contains("ZIP64_SUPPORT"));
    assert!(sample().succeed("unzip --help").contains("--follow-links"));
}

#[test]
fn the_man_page_and_completions_have_the_flags() {
    for kind in ["man", "bash", "zsh", "fish"] {
        assert!(
            sample().succeed(&format!("unzip --generate {kind}")).contains("threads"),
            "{kind}"
        );
    }
}

#[test]
fn threads_do_not_change_the_result() {
    let mut random = fastrand::Rng::with_seed(7);
    let members = Vec::from_iter((0..1500).map(|index| {
        let name = format!("{}/{}", random.u8(..8), random.u16(..400));
        match random.u8(..20) {
            0 => folder(&format!("{name}/"), 0o755),
            1 => Member::stored(format!("{name}/below"), "text"),
            2 => link(&name, "target"),
            3 => Member::stored(name, "damaged").both(|it| it.crc32 = 1),
            _ => Member::stored(name, index.to_string().repeat(random.usize(..2000))),
        }
    }));
    for mode in ["-o", "-n", "-B", "-t", "-c"] {
        let [one, many] = [1, 8].map(|threads| {
            let scene = Scene::of(&members);
            (scene.run(&format!("unzip --threads {threads} {mode} $A 2>&1")), scene.tree())
        });
        assert!(one.0.stdout.contains("bad CRC"));
        assert!(one == many, "{mode}");
    }
}

#[test]
fn a_member_larger_than_any_buffer_streams() {
    let content = Vec::from_iter((0..17 << 10).flat_map(|index: u32| [index as u8; 1 << 10]));
    let scene = Scene::of(&[Member::deflated("large", &content), Member::stored("small", "!")]);
    scene.succeed("unzip --threads 2 -q $A && unzip --threads 2 -p $A > both");
    assert!(fs::read(scene.path("large")).unwrap() == content);
    assert!(fs::read(scene.path("both")).unwrap() == [&content[..], b"!"].concat());
}
