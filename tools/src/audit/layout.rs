//! Whether the members tile the file, so that a reader that streams it meets just them.

use std::ops::Range;

use ipg_grammars::zip::{Archive, Entry, Member};
use ipg_grammars::zip_unclaimed::{Filler, StrayHeader};

use super::finding::{Findings, Kind, Quoted};
use super::{extent, start_of};

/// Where each member lies.
#[derive(Default)]
pub(super) struct Layout<'a> {
    members: Vec<Extent<'a>>,
    has_overlap: bool,
}

/// A local header, its data and its descriptor.
struct Extent<'a> {
    range: Range<u64>,
    name: &'a [u8],
}

impl<'a> Layout<'a> {
    pub(super) fn add(
        &mut self,
        archive: &Archive,
        entry: &Entry<'a>,
        member: &Member,
        findings: &mut Findings,
    ) {
        let start = member.offset();
        if !archive.wrapped() && entry.offset().checked_add_signed(archive.base()) != Some(start) {
            let problem = format!("its member at offset {start} has not moved with the directory");
            findings.about(entry, Kind::Offset, start_of(entry), problem);
        }
        let end = extent(member.span()).end;
        self.members.push(Extent { range: start..end, name: entry.name() });
    }

    /// Reports overlaps and gaps. All members must have been added.
    pub(super) fn check(&mut self, file: &[u8], directory_start: u64, findings: &mut Findings) {
        self.members.sort_by_key(|member| member.range.start);
        let mut furthest: Option<&Extent> = None;
        for member in &self.members {
            let (name, Range { start, end }) = (Quoted(member.name), &member.range);
            let reached = furthest.map_or(0, |furthest| furthest.range.end);
            if let Some(other) = furthest.filter(|_| *start < reached) {
                self.has_overlap = true;
                let (other, offset) = (Quoted(other.name), other.range.start);
                let message = format!("{name}: it overlaps {other} at offset {offset}");
                findings.add(Kind::Offset, *start, message);
            }
            if *end > directory_start {
                let message = format!("{name}: it ends after the central directory starts");
                findings.add(Kind::Offset, *start, message);
            }
            check_gap(file, reached..directory_start.min(*start), findings);
            furthest = furthest.filter(|_| reached > *end).or(Some(member));
        }
        check_gap(file, furthest.map_or(0, |last| last.range.end)..directory_start, findings);
    }

    pub(super) fn has_overlap(&self) -> bool {
        self.has_overlap
    }

    /// Whether `offset` is in a member. They must have been checked.
    pub(super) fn covers(&self, offset: u64) -> bool {
        let before = self.members.partition_point(|member| member.range.start <= offset);
        self.members[..before].last().is_some_and(|member| member.range.contains(&offset))
    }
}

fn check_gap(file: &[u8], gap: Range<u64>, findings: &mut Findings) {
    let bytes = file.get(gap.start as usize..gap.end as usize).unwrap_or_default();
    if bytes.is_empty() || Filler::parse(bytes).is_ok() {
        return;
    }
    if let Ok(stray) = StrayHeader::parse(bytes) {
        let name = Quoted(stray.header().name());
        let message = format!("{name}: a member that the central directory does not list");
        findings.add(Kind::Streaming, gap.start + stray.at(), message);
    // A stub before the archive is ordinary, as long as the offsets allow for it.
    } else if gap.start > 0 {
        let message =
            format!("{} bytes that belong to no entry stop a streaming reader", bytes.len());
        findings.add(Kind::Streaming, gap.start, message);
    }
}
