//! Archives of each kind of ambiguity.

use compat_tests::writers::zip::{End, Member, archive, archive_ending, field, unicode_path};

use crate::kinds;

const TEXT: &str = "Some text, and then some text.";

/// Asserts that `kind`, and nothing else, is reported for each archive.
#[track_caller]
fn assert_only(kind: &str, archives: impl IntoIterator<Item = Vec<u8>>) {
    for (index, archive) in archives.into_iter().enumerate() {
        assert_eq!(Vec::from_iter(kinds(&archive)), [kind], "archive {index}");
    }
}

fn file() -> Member {
    Member::deflated("a", TEXT)
}

fn alone(member: Member) -> Vec<u8> {
    archive(&[member])
}

fn named(names: &[&str]) -> Vec<u8> {
    archive(&Vec::from_iter(names.iter().map(|name| Member::stored(name, ""))))
}

fn changed(mut end: End, change: impl FnOnce(&mut End)) -> Vec<u8> {
    change(&mut end);
    end.to_bytes()
}

fn with_end(change: impl FnOnce(&mut End)) -> Vec<u8> {
    archive_ending(&[file(), Member::stored("b", "")], |end| changed(end, change))
}

#[test]
fn method() {
    assert_only("method", [alone(file().local(|it| it.method = 0))]);
}

#[test]
fn size() {
    let mut wrong_descriptor = file().streamed();
    wrong_descriptor.after[12] ^= 1;
    let rival_fields = [field(1, &[0; 8]), field(1, &[1; 8])].concat();
    let members = [
        file().local(|it| it.size = 4),
        file().local(|it| it.compressed_size = 0),
        file().local(|it| it.crc32 = 0),
        file().streamed().local(|it| it.size = 4),
        wrong_descriptor,
        file().both(|it| it.size = 4),
        file().both(|it| it.size += 1),
        Member::stored("a", TEXT).both(|it| it.size = 4),
        file().with_data(8, [file().data, b"more".to_vec()].concat()),
        file().central(|it| it.extra = rival_fields),
        file().central(|it| it.extra = field(1, &[1; 16])),
        file().local(|it| it.extra = field(1, &[1; 16])),
    ];
    assert_only("size", members.map(alone));
}

#[test]
fn name() {
    let accented =
        || Member::stored(b"\x82", "").central(|it| it.extra = unicode_path(b"\x82", "é"));
    let members = [
        file().local(|it| it.name = b"b".to_vec()),
        file().central(|it| it.extra = unicode_path(b"a", "b")),
        file().local(|it| it.extra = unicode_path(b"stale", "b")),
        accented().local(|it| it.extra = unicode_path(b"\x82", "è")),
    ];
    assert_only("name", members.map(alone));
}

#[test]
fn folder() {
    let members = [
        Member::stored("a/", TEXT),
        file().central(|it| it.external_attributes = 0x10),
        file().central(|it| it.external_attributes = 0o40755 << 16),
    ];
    assert_only("folder", members.map(alone));
}

#[test]
fn encryption() {
    let members = [
        file().local(|it| it.flags = 1),
        file().central(|it| it.flags = 1),
        file().both(|it| it.flags = 1),
    ];
    assert_only("encryption", members.map(alone));
}

#[test]
fn duplicate() {
    assert_only("duplicate", [named(&["a", "b", "a"])]);
}

#[test]
fn character() {
    let false_utf8 = alone(Member::stored(b"\xff", "").both(|it| it.flags = 0x800));
    assert_only("character", [named(&["a\0.txt"]), named(&["a\n"]), named(&[""]), false_utf8]);
}

#[test]
fn path() {
    let alike = ["./a/b", "a//b", "a/./b", "a/b.", "a/b/", "a/b/c"].map(|it| named(&["a/b", it]));
    assert_only("path", alike);
    assert_only("path", ["../a", "/a", "C:/a", "a\\b"].map(|it| named(&[it])));
    assert_only("path", [named(&["a?", "a*"])]);
}

#[test]
fn case() {
    assert_only("case", [["a", "A"], ["é/x", "É/x"], ["a", "A/x"]].map(|it| named(&it)));
}

#[test]
fn streaming() {
    let hidden = Member::stored("hidden", TEXT).to_bytes();
    let followed = |member: Member, after: &[u8]| Member { after: after.to_vec(), ..member };
    let inner = Member::stored("a", "x").streamed();
    let early_descriptor = [&inner.data[..], &inner.after, &hidden].concat();
    let early_end = [&file().data[..], &file().streamed().after, &hidden].concat();
    assert_only(
        "streaming",
        [
            alone(followed(file(), &hidden)),
            archive(&[followed(file(), b"junk"), Member::stored("b", "")]),
            alone(followed(file().streamed(), b"")),
            alone(Member::stored("a", early_descriptor).streamed()),
            alone(file().with_data(8, early_end).streamed()),
        ],
    );
}

#[test]
fn end_record() {
    let empty = archive(&[]);
    let nested = alone(Member::stored("inner.zip", alone(file())));
    assert_only(
        "end-record",
        [
            with_end(|end| end.comment = [&empty[..], b"x"].concat()),
            alone(file().central(|it| it.comment = empty.clone())),
            [nested, b"junk".to_vec()].concat(),
        ],
    );
    assert!(kinds(&with_end(|end| end.comment = empty.clone())).contains("end-record"));
}

#[test]
fn count() {
    let both = |count| with_end(|end| (end.entry_count, end.entries_on_disk) = (count, count));
    assert_only("count", [both(1), both(3), with_end(|end| end.entries_on_disk = 1)]);
}

#[test]
fn offset() {
    let inner = Member::stored("inner", TEXT);
    let outer = Member::stored("outer", inner.to_bytes());
    let inner_offset = (outer.to_bytes().len() - outer.data.len()) as u32;
    let overlapping = archive(&[outer, inner.central(|it| it.offset = Some(inner_offset))]);
    assert!(kinds(&overlapping).contains("offset"));
    let gap_before_end = archive_ending(&[file()], |end| [vec![0; 8], end.to_bytes()].concat());
    assert!(kinds(&gap_before_end).contains("offset"));
    assert_only("offset", [[b"stub", &alone(file())[..]].concat(), with_end(|end| end.disk = 1)]);
}

#[test]
fn zip64() {
    let at_odds = |change: fn(&mut End)| {
        archive_ending(&[file()], |end| [end.zip64_bytes(), changed(end, change)].concat())
    };
    let apart = archive_ending(&[file()], |end| {
        let mut records = end.zip64_bytes();
        records.splice(56..56, [0; 56]);
        [records, end.to_bytes()].concat()
    });
    let counts = at_odds(|end| end.entry_count = 0);
    assert_only("zip64", [counts, at_odds(|end| end.directory_offset = 1), apart]);
}

#[test]
fn unreadable() {
    let damaged = [file().both(|it| it.crc32 = 1), file().with_data(8, vec![7; 9])].map(alone);
    assert_only("unreadable", [Vec::new(), TEXT.into()].into_iter().chain(damaged));
}
