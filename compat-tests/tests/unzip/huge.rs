//! Sizes that need zip64, tried for real. Those named `huge_` take minutes and gigabytes.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;

use compat_tests::writers::zip::{Member, archive, archive_ending};

use crate::lenient::wrapped_archive;
use crate::scene::Scene;

/// A limit on the heap, in KiB. Mapping a file to read it does not count against it.
const SMALL_HEAP: &str = "ulimit -d 131072";

/// Writes an archive of one member that has no data of its own, with zeros in their place.
pub fn write_sparse(path: &Path, member: &Member) {
    let (header_length, size) =
        (member.to_bytes().len(), u64::from(member.central.compressed_size));
    let bytes = archive_ending(std::slice::from_ref(member), |mut end| {
        end.directory_offset += size;
        end.to_bytes()
    });
    let file = File::create(path).unwrap();
    file.write_all_at(&bytes[..header_length], 0).unwrap();
    file.write_all_at(&bytes[header_length..], header_length as u64 + size).unwrap();
}

fn numbered(count: usize) -> Vec<Member> {
    (0..count).map(|index| Member::stored(format!("{}/{index}", index / 1000), "text")).collect()
}

#[test]
fn the_count_of_entries_may_have_wrapped() {
    assert_eq!(Scene::of(&numbered(65_540)).succeed("unzip -p $A 65/65539"), "text");
}

#[test]
#[ignore = "needs a minute"]
fn huge_number_of_members() {
    let bytes =
        archive_ending(&numbered(200_000), |end| [end.zip64_bytes(), end.to_bytes()].concat());
    let script = format!("{SMALL_HEAP}; unzip --threads 2 -q $A && find . -type f | wc -l");
    assert_eq!(Scene::new(&bytes).succeed(&script).trim(), "200000");
}

#[test]
#[ignore = "needs zip, 5 GB of disk and minutes"]
fn huge_member_with_zip64() {
    let script = format!(
        "truncate -s 4100M x && echo end >> x && zip -q1m b.zip x && {SMALL_HEAP} && \
         unzip --threads 2 -q b.zip && tail -c 4 x && wc -c < x"
    );
    assert_eq!(Scene::of(&[]).succeed(&script), format!("end\n{}\n", (4100_u64 << 20) + 4));
}

#[test]
#[ignore = "needs a minute"]
fn huge_stored_member_whose_sizes_wrapped() {
    let script = format!("{SMALL_HEAP}; unzip -tqq $A && unzip -p $A large | wc -c");
    assert_eq!(wrapped_archive().succeed(&script).trim(), ((1_u64 << 32) + 3).to_string());
}

#[test]
#[ignore = "needs a minute"]
fn huge_deflated_member_whose_size_wrapped() {
    const MEBIBYTES: u32 = 4097;
    let zeros = vec![0; 1 << 20];
    let mut block = Vec::with_capacity(1 << 16);
    let mut deflate = flate2::Compress::new(flate2::Compression::best(), false);
    deflate.compress_vec(&zeros, &mut block, flate2::FlushCompress::Full).unwrap();
    let data = [block.repeat(MEBIBYTES as usize), Member::deflated("", "").data].concat();
    let mut checksum = crc32fast::Hasher::new();
    (0..MEBIBYTES).for_each(|_| checksum.update(&zeros));
    let checksum = checksum.finalize();
    let member = Member::stored("x", zeros).with_data(8, data).both(|it| it.crc32 = checksum);
    let size = Scene::new(&archive(&[member.streamed()])).succeed("unzip -p $A | wc -c");
    assert_eq!(size.trim(), (u64::from(MEBIBYTES) << 20).to_string());
}
