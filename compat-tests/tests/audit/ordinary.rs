//! What ordinary writers produce is no finding.

use compat_tests::ours;
use compat_tests::writers::zip::{End, Member, archive, archive_ending, field, unicode_path};
use compat_tests::writers::zip_programs;
use tempfile::TempDir;

use crate::kinds;

fn file(name: &str) -> Member {
    Member::deflated(name, "Some text, and then some text.")
}

fn signing_block() -> Vec<u8> {
    let pairs = [&12_u64.to_le_bytes()[..], &0x7109_871a_u32.to_le_bytes(), &[0xab; 8]].concat();
    let size = (pairs.len() as u64 + 24).to_le_bytes();
    [&size[..], &pairs, &size, b"APK Sig Block 42"].concat()
}

#[test]
fn ordinary_features() {
    let followed = |after: Vec<u8>| Member { after, ..file("a") };
    let placeholder = Member::stored("", "").local(|it| it.extra = vec![0; 40]).to_bytes();
    let saturated =
        End { entry_count: !0, entries_on_disk: !0, directory_offset: !0, ..End::default() };
    let zip64 = archive_ending(&[file("a")], |end| {
        [end.zip64_bytes(), End { directory_size: end.directory_size, ..saturated }.to_bytes()]
            .concat()
    });
    let legacy_name = Member::stored(b"\x82", "").both(|it| it.extra = unicode_path(b"\x82", "é"));
    let nested = Member::stored("inner.zip", archive(&[file("a").streamed()])).streamed();
    let cases = [
        ("no entries", archive(&[])),
        (
            "folders",
            archive(&[Member::stored("./", ""), Member::stored("./d/", ""), file("./d/a")]),
        ),
        ("descriptors", archive(&[file("a").streamed(), Member::stored("b", "b").streamed()])),
        ("zip64", zip64),
        ("zipalign", archive(&[file("a").local(|it| it.extra = vec![0; 3])])),
        ("apksigner", archive(&[file("a").local(|it| it.extra = field(0xd935, &[4, 0, 0]))])),
        ("a hole", archive(&[followed(placeholder), file("b")])),
        ("a signing block", archive(&[followed([vec![0; 99], signing_block()].concat())])),
        ("a Unicode path", archive(&[legacy_name])),
        (
            "WinZip's backslashes",
            archive(&[file("d/a").both(|it| it.extra = unicode_path(b"d/a", "d\\a"))]),
        ),
        ("a stored archive", archive(std::slice::from_ref(&nested))),
        ("padding to a block", [archive(&[nested]), vec![0; 512]].concat()),
    ];
    for (feature, archive) in cases {
        assert_eq!(Vec::from_iter(kinds(&archive)), [""; 0], "{feature}");
    }
}

#[test]
#[ignore = "needs zip, 7z, bsdtar, jar and python3"]
fn fresh_archives_from_real_writers() {
    let folder = TempDir::new().unwrap();
    ours("ipg").arg("audit").args(zip_programs::write_all(folder.path())).assert().success();
}
