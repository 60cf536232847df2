//! Archives that real writers make, and that UnZip refuses or warns about.

use std::fs::File;
use std::os::unix::fs::FileExt;

use compat_tests::writers::zip::{End, Member, archive, archive_ending};

use crate::scene::Scene;

fn members() -> [Member; 2] {
    [Member::deflated("one", "1"), Member::stored("two", "2")]
}

#[track_caller]
fn assert_extracts_quietly(bytes: &[u8]) {
    assert_eq!(Scene::new(bytes).succeed("unzip -q $A && unzip -tqq $A && cat one two"), "12");
}

#[test]
fn a_zip64_locator_may_count_no_disks() {
    assert_extracts_quietly(&archive_ending(&members(), |end| {
        let mut records = end.zip64_bytes();
        records.splice(records.len() - 4.., [0; 4]);
        let all = u64::MAX;
        let saturated = End { entry_count: all, directory_size: all, directory_offset: all, ..end };
        [records, saturated.to_bytes()].concat()
    }));
}

#[test]
fn the_descriptor_flag_needs_no_descriptor() {
    assert_extracts_quietly(&archive(&members().map(|member| member.both(|it| it.flags |= 8))));
}

#[test]
fn the_central_directory_is_trusted_over_local_headers() {
    assert_extracts_quietly(&archive(&members().map(|member| {
        member.local(|it| (it.crc32, it.size, it.compressed_size, it.method) = (0, !0, 0, 77))
    })));
}

#[test]
fn a_comment_may_hold_an_end_signature() {
    let comment = [&b"PK\x05\x06"[..], &[b'x'; 30]].concat();
    assert_extracts_quietly(&archive_ending(&members(), |end| End { comment, ..end }.to_bytes()));
}

#[test]
fn members_may_lie_in_any_order() {
    let [one, two] = members();
    let length = one.to_bytes().len() as u32;
    let swap = |data: &Member, entry: &Member, offset| {
        Member { central: entry.central.clone(), ..data.clone() }
            .central(|it| it.offset = Some(offset))
    };
    assert_extracts_quietly(&archive(&[swap(&one, &two, length), swap(&two, &one, 0)]));
}

/// An archive as macOS writes it, in a sparse file: a stored member of 4 GiB and 3 bytes of zeros,
/// then two small ones. All its 32-bit fields have wrapped.
pub fn wrapped_archive() -> Scene {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(&[0]);
    (0..32).for_each(|_| checksum.combine(&checksum.clone()));
    checksum.update(&[0; 3]);
    let checksum = checksum.finalize();
    let large = Member::stored("large", [0; 3]).both(|it| it.crc32 = checksum).streamed();
    let header_length = large.to_bytes().len() - large.data.len() - large.after.len();
    let bytes = archive(&[&[large], &members().map(Member::streamed)[..]].concat());
    let scene = Scene::new(&bytes[..header_length]);
    let file = File::options().write(true).open(scene.path("../a.zip")).unwrap();
    file.write_all_at(&bytes[header_length..], header_length as u64 + (1 << 32)).unwrap();
    scene
}

#[test]
fn offsets_may_have_wrapped() {
    assert_eq!(wrapped_archive().succeed("unzip -q $A -x large && cat one two"), "12");
}
