//! Nothing is written outside the destination, and nothing of the user's is lost. Every way out
//! that these tests try ends in their own temporary folder.

use std::fs::{self, File};
use std::io::Read;
use std::process::{Child, Stdio};

use compat_tests::writers::zip::{Member, archive};
use rustix::process::{Pid, Signal, kill_process};

use crate::scene::{Scene, folder, link};

fn file(name: &str) -> Member {
    Member::stored(name, "new")
}

#[test]
fn names_cannot_lead_out() {
    let scene = Scene::of(&[]);
    let absolute = scene.path("absolute");
    let members = [file("../up"), file("a/../../up2"), file(absolute.to_str().unwrap())];
    fs::write(scene.path("../a.zip"), archive(&members)).unwrap();
    assert_eq!(scene.run("unzip $A -d to").status, Some(1));
    assert!(scene.names().iter().all(|name| name.starts_with("to")));
    assert_eq!(scene.read("to/up") + &scene.read("to/a/up2"), "newnew");
    assert_eq!(scene.succeed("unzip -q: $A ../up -d to && cat up"), "new");
}

#[test]
fn a_link_in_the_archive_is_made_but_not_followed() {
    let scene = Scene::of(&[link("l", "../outside"), file("l/x")]);
    assert_eq!(scene.run("mkdir outside; unzip -o $A -d to").status, Some(2));
    assert_eq!(scene.names(), ["outside", "to", "to/l"]);
    assert!(scene.path("to/l").is_symlink());
}

#[test]
fn an_existing_link_is_followed_only_inside() {
    let members = [file("away/x"), file("near/x"), file("real/x"), file("plain")];
    let setup =
        "mkdir -p outside there/real; ln -s there to; ln -s ../outside to/away; ln -s real to/near";
    let scene = Scene::of(&members);
    let run = scene.run(&format!("{setup}; unzip -n $A -d to"));
    assert_eq!(run.status, Some(2));
    assert!(
        run.stderr.contains("to/away is a symbolic link") && run.stderr.contains("--follow-links")
    );
    assert!(run.stdout.contains("near/x") && !run.stdout.contains("real/x"));
    assert!(!scene.path("outside/x").exists() && scene.path("there/plain").exists());
    assert_eq!(scene.succeed("unzip -qn $A -d to --follow-links && cat outside/x"), "new");
}

#[test]
fn a_link_at_a_member_is_replaced_and_its_target_spared() {
    let scene = Scene::of(&[file("x")]);
    let script =
        "echo old > outside; mkdir to; ln -s ../outside to/x; unzip -qo $A -d to; cat outside to/x";
    assert_eq!(scene.succeed(script), "old\nnew");
}

#[test]
fn a_folder_that_a_link_replaces_passes_on_no_attributes() {
    let scene = Scene::of(&[folder("d/", 0o777), link("d", "../outside")]);
    scene.succeed("mkdir -m 700 outside; unzip -qB $A -d to");
    assert!(
        scene.tree()["outside"].starts_with("40700 ") && scene.tree()["outside"].contains("now")
    );
}

#[test]
fn damaged_content_is_kept_only_under_a_new_name() {
    let scene =
        Scene::of(&[file("old"), file("fresh")].map(|member| member.both(|it| it.crc32 = 1)));
    assert_eq!(scene.run("echo precious > old; unzip -o $A").status, Some(2));
    assert_eq!(scene.names(), ["fresh", "old"]);
    assert_eq!(scene.read("old") + &scene.read("fresh"), "precious\nnew");
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_other() {
    let scene = Scene::of(&["old", "fresh"].map(|name| Member::deflated(name, [0; 100_000])));
    for name in ["old", "fresh"] {
        let run = scene.run(&format!("echo precious > old; ulimit -f 8; unzip -o $A {name}"));
        assert_eq!(run.status, Some(50));
        assert!(run.stderr.contains("File too large"), "{}", run.stderr);
        assert_eq!((scene.names(), scene.read("old")), (vec!["old".into()], "precious\n".into()));
    }
}

#[test]
fn few_descriptors_mean_fewer_threads() {
    let scene = Scene::of(&Vec::from_iter((0..1000).map(|index| file(&index.to_string()))));
    scene.succeed("ulimit -n 8; unzip -q --threads 16 $A");
    assert_eq!(scene.names().len(), 1000);
}

/// A stored member of 2 GiB in a sparse file, which takes long enough to be interrupted.
fn start_slow_extraction(scene: &Scene) -> Child {
    let size = 2 << 30;
    let member = Member::stored("x", "").both(|it| (it.size, it.compressed_size) = (size, size));
    crate::huge::write_sparse(&scene.path("../a.zip"), &member);
    let before = scene.path("").read_dir().unwrap().count();
    let mut command = scene.command("-qo ../a.zip");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    while scene.path("").read_dir().unwrap().count() == before {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    child
}

#[test]
fn an_interruption_leaves_the_old_file_and_no_other() {
    for old_names in [&[][..], &["x"]] {
        let scene = Scene::of(&[]);
        old_names.iter().for_each(|name| fs::write(scene.path(name), "precious").unwrap());
        let mut child = start_slow_extraction(&scene);
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(80));
        assert_eq!(scene.names(), old_names);
        assert!(old_names.iter().all(|name| scene.read(name) == "precious"));
    }
}

#[test]
fn an_archive_that_shrinks_gets_a_message() {
    let scene = Scene::of(&[]);
    let child = start_slow_extraction(&scene);
    File::create(scene.path("../a.zip")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(51));
    assert!(String::from_utf8_lossy(&output.stderr).contains("shrank"));
    assert!(scene.names().is_empty());
}

#[test]
fn a_closed_pipe_ends_us_quietly() {
    let scene = Scene::of(&[Member::stored("x", vec![0; 4 << 20])]);
    let mut command = scene.command("-p ../a.zip");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), Vec::new()));
}

#[test]
fn members_that_share_data_are_refused() {
    let again = file("x").central(|it| (it.name, it.offset) = (b"y".into(), Some(0)));
    let scene = Scene::of(&[file("x"), again, file("z")]);
    let run = scene.run("unzip $A");
    assert_eq!((run.status, scene.names()), (Some(12), vec!["x".into()]));
    assert!(run.stderr.contains("overlapped components"));
}

#[test]
fn no_member_outgrows_its_declared_size() {
    let scene = Scene::of(&[Member::deflated("x", [0; 100_000]).both(|it| it.size = 10)]);
    let run = scene.run("unzip $A");
    assert_eq!((run.status, scene.read("x").len()), (Some(2), 10));
    assert!(run.stderr.contains("more data than the declared size"));
}

#[test]
fn no_damage_makes_us_crash() {
    let sound =
        archive(&[folder("d/", 0o755), Member::deflated("d/x", "text").streamed(), link("l", "d")]);
    let scene = Scene::of(&[]);
    for index in 0..sound.len() {
        let changed =
            [0, 0x7f, 0xff].map(|byte| [&sound[..index], &[byte], &sound[index + 1..]].concat());
        for (kind, bytes) in [&changed[..], &[sound[index..].to_vec()]].concat().iter().enumerate()
        {
            fs::write(scene.path(&format!("{index}-{kind}.zip")), bytes).unwrap();
        }
    }
    for options in ["-tq", "-p", "-qo -d to"] {
        let run = scene.run(&format!("unzip {options} '*.zip'"));
        assert!(run.status.is_some_and(|status| (1..=82).contains(&status)), "{}", run.stderr);
    }
}
