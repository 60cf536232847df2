//! An archive's structure is read without the heap.

use compat_tests::heap::{Counting, allocations};
use compat_tests::writers::zip::{Member, archive_ending, field, unicode_path};
use ipg_grammars::zip;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn walking_all_entries_allocates_nothing() {
    let extra = [field(1, &4_u64.to_le_bytes()), unicode_path(b"", "name")].concat();
    let members = Vec::from_iter((0..5000).map(|index| {
        let member = Member::stored(format!("{index:04}"), "text").streamed();
        member.central(|it| (it.size, it.extra) = (u32::MAX, extra.clone()))
    }));
    let bytes = archive_ending(&members, |end| [end.zip64_bytes(), end.to_bytes()].concat());
    let mut totals = [0; 4];
    let walk = || {
        let archive = zip::parse(&bytes).unwrap();
        archive.validate().unwrap();
        for entry in archive.entries().unwrap().map(Result::unwrap) {
            totals[0] += entry.name().len();
            totals[1] += entry.size() as usize;
            totals[2] += entry.extra_fields().unwrap().count();
            totals[3] += entry.content().unwrap().data.len();
        }
    };
    assert_eq!(allocations(walk), 0);
    assert_eq!(totals, [20_000, 20_000, 10_000, 20_000]);
}
