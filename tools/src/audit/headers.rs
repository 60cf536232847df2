//! What an entry's central header, local header and descriptor each say about it.

use std::fmt::Display;

use ipg_grammars::zip::{
    DosAttributes, Entry, ExtraField, ExtraId, ExtraValue, Flags, Host, LocalHeader, Member, Method,
};
use ipg_grammars::zip_content::Aes;
use ipg_grammars::zip_extra::External;
use ipg_grammars::zip_unclaimed::UnclaimedSizes;

use super::finding::{Findings, Kind, Quoted};
use super::{extent, start_of};

/// The file type of a folder in a Unix mode.
const UNIX_FOLDER: u8 = 4;

/// Checks a central header against itself.
pub(super) fn check_entry(entry: &Entry, findings: &mut Findings) {
    let mut report = |kind, problem: String| findings.about(entry, kind, start_of(entry), problem);
    let (size, compressed_size) = (entry.size(), entry.compressed_size());
    let is_encrypted = entry.flags().contains(Flags::ENCRYPTED);
    if size > 0 && is_folder(entry) {
        report(Kind::Folder, format!("a folder with {size} bytes of content"));
    }
    if entry.method() == Method::STORED && !is_encrypted && size != compressed_size {
        report(Kind::Size, format!("{size} bytes are said to be stored in {compressed_size}"));
    }
    if !is_encrypted
        && (entry.method() == Method::AES || entry.flags().contains(Flags::STRONG_ENCRYPTION))
    {
        report(Kind::Encryption, "it names a cipher, but is not marked as encrypted".into());
    }
    let defers = [entry.short_size(), entry.short_compressed_size(), entry.short_offset()];
    if !defers.contains(&u32::MAX) && contradicts(entry.extra(), size, compressed_size) {
        report(Kind::Size, "the central header's zip64 field has other sizes".into());
    }
    if has_rival_zip64_fields(central_fields(entry)) {
        report(Kind::Size, "the central header has zip64 fields that differ".into());
    }
}

/// Checks the local header and the descriptor against the central header.
pub(super) fn compare(entry: &Entry, member: &Member, findings: &mut Findings) {
    let local = member.header();
    let mut headers = Comparison { entry, offset: member.offset(), findings };
    if local.name() != entry.name() {
        headers.differ(Kind::Name, "the name", Quoted(local.name()), Quoted(entry.name()));
    }
    compare_encoding(&local, &mut headers);
    compare_sizes(&local, &mut headers);
    if has_rival_zip64_fields(local_fields(&local)) {
        let problem = "the local header has zip64 fields that differ";
        findings.about(entry, Kind::Size, member.offset(), problem);
    }
    let defers = [local.short_size(), local.short_compressed_size()].contains(&u32::MAX);
    if !defers && contradicts(local.extra(), entry.size(), entry.compressed_size()) {
        let problem = "the local header's zip64 field has other sizes";
        findings.about(entry, Kind::Size, member.offset(), problem);
    }
    compare_descriptor(entry, member, findings);
}

/// Reports where the local header at `offset` departs from its entry.
struct Comparison<'a> {
    entry: &'a Entry<'a>,
    offset: u64,
    findings: &'a mut Findings,
}

impl Comparison<'_> {
    fn check<T: PartialEq + Display>(&mut self, kind: Kind, what: &str, local: T, central: T) {
        if local != central {
            self.differ(kind, what, local, central);
        }
    }

    fn differ<T: Display>(&mut self, kind: Kind, what: &str, local: T, central: T) {
        let problem =
            format!("{what} is {local} in the local header, {central} in the central one");
        self.findings.about(self.entry, kind, self.offset, problem);
    }
}

fn compare_encoding(local: &LocalHeader, headers: &mut Comparison) {
    let entry = headers.entry;
    headers.check(Kind::Method, "the method", local.method().0, entry.method().0);
    for (what, flag) in [
        ("the encryption flag", Flags::ENCRYPTED),
        ("the strong encryption flag", Flags::STRONG_ENCRYPTION),
    ] {
        let [local, central] = [local.flags(), entry.flags()].map(|it| u8::from(it.contains(flag)));
        headers.check(Kind::Encryption, what, local, central);
    }
    if let (Some(local), Some(central)) = (aes(local_fields(local)), aes(central_fields(entry))) {
        headers.check(Kind::Encryption, "the AES strength", local.strength, central.strength);
        headers.check(Kind::Method, "the method under AES", local.method, central.method);
    }
}

fn compare_sizes(local: &LocalHeader, headers: &mut Comparison) {
    let entry = headers.entry;
    // Before a descriptor, a writer fills in what it knows, and leaves the rest 0 or saturated.
    let is_streamed = local.flags().contains(Flags::DESCRIPTOR);
    let is_known = |size| !is_streamed || size != 0 && size != u64::from(u32::MAX);
    // Zip also leaves out the encryption header when it stores a file into a pipe.
    let lacks_header = is_streamed
        && local.flags().contains(Flags::ENCRYPTED)
        && local.compressed_size() == entry.size();
    if is_known(local.size()) {
        headers.check(Kind::Size, "the size", local.size(), entry.size());
    }
    if is_known(local.compressed_size()) && !lacks_header {
        let (local, central) = (local.compressed_size(), entry.compressed_size());
        headers.check(Kind::Size, "the compressed size", local, central);
    }
    if !is_streamed && local.crc32() != entry.crc32() {
        let [local, central] = [local.crc32(), entry.crc32()].map(|crc| format!("{crc:08x}"));
        headers.differ(Kind::Size, "the CRC", local, central);
    }
}

fn compare_descriptor(entry: &Entry, member: &Member, findings: &mut Findings) {
    let is_promised = member.header().flags().contains(Flags::DESCRIPTOR);
    if is_promised != member.descriptor().is_some() {
        let problem = match is_promised {
            true => "the local header promises a data descriptor that is not there",
            false => "a data descriptor follows that the local header does not promise",
        };
        findings.about(entry, Kind::Streaming, member.offset(), problem);
    }
    let Some(descriptor) = member.descriptor() else { return };
    let describe = |(size, compressed_size, crc32): (u64, u64, u32)| {
        format!("{size} bytes in {compressed_size} with CRC {crc32:08x}")
    };
    let found = (descriptor.size(), descriptor.compressed_size(), descriptor.crc32());
    let expected = (entry.size(), entry.compressed_size(), entry.crc32());
    if found != expected {
        let (found, expected) = (describe(found), describe(expected));
        let problem = format!("the descriptor says {found}, the central header {expected}");
        findings.about(entry, Kind::Size, extent(descriptor.span()).start, problem);
    }
}

/// Whether any reader takes the entry for a folder.
pub(super) fn is_folder(entry: &Entry) -> bool {
    let by_attributes = || {
        let internal = entry.internal_attributes().0;
        External::parse(&[][..], entry.external_attributes(), internal).is_ok_and(|external| {
            DosAttributes(external.dos()).contains(DosAttributes::DIRECTORY)
                || matches!(entry.host(), Host::UNIX | Host::DARWIN)
                    && external.unix().file_type() == UNIX_FOLDER
        })
    };
    // In Shift-JIS a character can end in the byte of a backslash.
    let by_backslash = entry.name().ends_with(b"\\") && str::from_utf8(entry.name()).is_ok();
    entry.name().ends_with(b"/") || by_backslash || by_attributes()
}

pub(super) fn central_fields<'a>(entry: &Entry<'a>) -> impl Iterator<Item = ExtraField<'a>> {
    entry.extra_fields().into_iter().flatten().flatten()
}

pub(super) fn local_fields<'a>(header: &LocalHeader<'a>) -> impl Iterator<Item = ExtraField<'a>> {
    header.extra_fields().into_iter().flatten().flatten()
}

fn aes<'a>(mut fields: impl Iterator<Item = ExtraField<'a>>) -> Option<Aes> {
    fields.find_map(|field| match field.value() {
        ExtraValue::Aes(aes) => Some(Aes { strength: aes.strength(), method: aes.method() }),
        _ => None,
    })
}

/// Whether a zip64 field that its header does not ask for has other sizes. Zeros only keep room.
fn contradicts(extra: &[u8], size: u64, compressed_size: u64) -> bool {
    UnclaimedSizes::parse(extra).is_ok_and(|field| {
        ![0, size].contains(&field.size())
            || field.compressed_size().is_some_and(|it| ![0, compressed_size].contains(&it))
    })
}

/// Some readers take the first such field, and some the last.
fn has_rival_zip64_fields<'a>(fields: impl Iterator<Item = ExtraField<'a>>) -> bool {
    let mut fields = fields.filter(|field| field.id() == ExtraId::ZIP64);
    fields.next().is_some_and(|first| fields.any(|other| other.data() != first.data()))
}
