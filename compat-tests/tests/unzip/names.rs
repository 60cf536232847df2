//! Names are created and matched as UTF-8, whatever the locale.

use compat_tests::writers::zip::{Member, unicode_path};

use crate::scene::Scene;

const UTF8_FLAG: u16 = 0x800;

fn from_dos(name: impl AsRef<[u8]>) -> Member {
    Member::stored(name, "text").central(|it| it.host = 0)
}

#[track_caller]
fn assert_named(member: Member, options: &str, expected: &str) {
    let scene = Scene::of(&[member]);
    scene.succeed(&format!("unzip {options} $A '{expected}'"));
    assert_eq!(scene.names(), [expected]);
}

#[test]
fn what_the_archive_declares_is_believed() {
    let flagged = || from_dos("世界").central(|it| it.flags |= UTF8_FLAG);
    assert_named(flagged(), "", "世界");
    assert_named(flagged(), "-O CP866", "世界");
    assert_named(flagged(), "-U", "#U4e16#U754c");
    let with_field = || from_dos("x").both(|it| it.extra = unicode_path(b"x", "é😀"));
    assert_named(with_field(), "", "é😀");
    assert_named(with_field(), "-U", "#U00e9#L01f600");
    assert_named(with_field(), "-UU", "x");
}

#[test]
fn other_names_are_utf8_if_they_can_be_and_else_cp437() {
    assert_named(from_dos("grüß"), "", "grüß");
    assert_named(from_dos(b"gr\x81\xe1"), "", "grüß");
    assert_named(from_dos("ü").local(|it| it.name = b"\x81".into()), "", "ü");
}

#[test]
fn a_character_set_overrides_the_guess() {
    assert_named(from_dos(b"\x8f\xe0\xa8"), "-O cp866", "При");
    assert_named(from_dos(b"\xc2\xa5"), "-OGBK", "楼");
    assert_named(Member::stored(b"\xc7\xd1", ""), "-I CP949", "한");
    assert_named(Member::stored(b"\x95\x5c", ""), "-O CP932", "表");
    // The second byte is a backslash, but no separator.
    assert_named(from_dos(b"\x95\x5c.txt"), "-O CP932", "表.txt");
}

#[test]
fn a_folder_that_ends_in_a_backslash_can_be_entered() {
    let scene = Scene::of(&[from_dos("d\\").central(|it| it.external_attributes = 0)]);
    assert_eq!(scene.run("unzip $A").status, Some(1));
    assert!(scene.tree()["d"].starts_with("40755 "));
}

#[test]
fn a_local_name_that_really_differs_is_a_warning() {
    let scene = Scene::of(&[from_dos("one").local(|it| it.name = b"two".into())]);
    let run = scene.run("unzip $A");
    assert_eq!((run.status, scene.names()), (Some(1), vec!["one".into()]));
    assert!(run.stderr.contains("mismatching \"local\" filename (two)"));
}
