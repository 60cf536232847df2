//! The records at the end of an archive, and what they say about the central directory.

use ipg_grammars::zip::{Archive, EndCandidates, EndRecord, Trailer};
use ipg_grammars::zip_unclaimed::{FinalLocator, Padding};

use super::extent;
use super::finding::{Findings, Kind};
use super::layout::Layout;

/// What a zip64 end record without extensible data says its size is.
const ZIP64_RECORD_SIZE: u64 = 44;

/// Checks the zip64 records against each other and against the plain record.
pub(super) fn check_zip64(file: &[u8], trailer: &Trailer, findings: &mut Findings) {
    let (plain, plain_offset) = (trailer.record(), trailer.record_offset());
    let Some(zip64) = trailer.zip64() else {
        if let Ok(stray) = FinalLocator::parse(&file[..plain_offset as usize]) {
            let offset = extent(stray.span()).start;
            findings.add(Kind::Zip64, offset, "a zip64 locator leads to no record".into());
        }
        return;
    };
    let (record, offset) = (zip64.record(), zip64.record_offset());
    let mut report = |message| findings.add(Kind::Zip64, offset, message);
    // A saturated field defers to the zip64 record.
    let short = |value: u16| (value != u16::MAX).then_some(u64::from(value));
    let long = |value: u32| (value != u32::MAX).then_some(u64::from(value));
    for (what, plain, wide) in [
        ("the disk", short(plain.disk()), record.disk().into()),
        ("the directory's disk", short(plain.directory_disk()), record.directory_disk().into()),
        ("the count on this disk", short(plain.entries_on_disk()), record.entries_on_disk()),
        ("the count of entries", short(plain.entry_count()), record.entry_count()),
        ("the directory's size", long(plain.directory_size()), record.directory_size()),
        ("the directory's offset", long(plain.directory_offset()), record.directory_offset()),
    ] {
        if let Some(plain) = plain.filter(|&plain| plain != wide) {
            report(format!("{what} is {wide} in the zip64 end record, {plain} in the plain one"));
        }
    }
    // Some readers follow the locator, and some take the bytes just before it.
    let locator = zip64.locator();
    if locator.record_offset() != offset {
        report(format!("the locator puts the zip64 end record at {}", locator.record_offset()));
    }
    let adjoins = extent(record.span()).end == extent(locator.span()).start;
    if !adjoins || record.record_size() != ZIP64_RECORD_SIZE {
        report("the zip64 end record does not end where its locator starts".into());
    }
}

/// Checks that the directory's offset and its size lead to the same place.
pub(super) fn check_directory(archive: &Archive, findings: &mut Findings) {
    let trailer = archive.trailer();
    let (stated, size, end) =
        (trailer.directory_offset(), trailer.directory_size(), trailer.offset());
    let mut report = |message| findings.add(Kind::Offset, end, message);
    if stated.checked_add(size) != Some(end) {
        let measured = i128::from(end) - i128::from(size);
        report(format!(
            "the directory starts at {stated} by its offset, at {measured} by its size"
        ));
    }
    if trailer.disk() != 0 || trailer.directory_disk() != 0 {
        report("the offsets are those of a split archive".into());
    }
}

/// Checks the stated counts against the number of entries that are there.
pub(super) fn check_count(trailer: &Trailer, count: u64, findings: &mut Findings) {
    let (total, on_disk) = (trailer.entry_count(), trailer.entries_on_disk());
    let stated = match (total == count, on_disk == count) {
        (true, true) => return,
        (true, false) => format!("{on_disk} on this disk"),
        (false, _) => total.to_string(),
    };
    let message = format!("the directory has {count} entries, but the end record counts {stated}");
    findings.add(Kind::Count, trailer.offset(), message);
}

/// Reports the other records that a reader might end the archive with.
pub(super) fn check_rivals(
    file: &[u8],
    trailer: &Trailer,
    layout: &Layout,
    findings: &mut Findings,
) {
    let chosen = trailer.record_offset();
    let rest = |record: &EndRecord| {
        let is_whole = record.comment().len() == usize::from(record.comment_length());
        record.span().filter(|_| is_whole).map(|span| &file[span.end..])
    };
    // bsdtar pads to a whole block.
    let is_sound = rest(&trailer.record()).is_some_and(|rest| Padding::parse(rest).is_ok());
    for candidate in EndCandidates::parse(file).iter().flat_map(EndCandidates::candidates) {
        let record = candidate.record();
        let offset = extent(record.span()).start;
        // An archive that is stored in this one has an end record of its own.
        let is_nested = is_sound && layout.covers(offset) && rest(&record) != Some(&[]);
        if offset != chosen && !is_nested {
            let message = format!("another end record than the one at offset {chosen}");
            findings.add(Kind::EndRecord, offset, message);
        }
    }
}
