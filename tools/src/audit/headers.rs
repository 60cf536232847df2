//! What an entry's central header, local header and descriptor each say about it.

use ipg_grammars::zip::{
    DosAttributes, Entry, ExtraField, ExtraId, ExtraValue, Flags, Host, LocalHeader, Member, Method,
};
use ipg_grammars::zip_extra::External;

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
    if has_rival_zip64_fields(entry.extra_fields().into_iter().flatten().flatten()) {
        report(Kind::Size, "the central header has zip64 fields that differ".into());
    }
}

/// Checks the local header and the descriptor against the central header.
pub(super) fn compare(entry: &Entry, member: &Member, findings: &mut Findings) {
    let local = member.header();
    let mut report = |kind, problem: String| findings.about(entry, kind, member.offset(), problem);
    let mut differ = |kind, what: &str, local: String, central: String| {
        let problem =
            format!("{what} is {local} in the local header, {central} in the central one");
        report(kind, problem);
    };
    if local.name() != entry.name() {
        differ(
            Kind::Name,
            "the name",
            Quoted(local.name()).to_string(),
            Quoted(entry.name()).to_string(),
        );
    }
    let (local_aes, aes) =
        (aes(local_fields(&local)), aes(entry.extra_fields().into_iter().flatten().flatten()));
    let flag = |flags: Flags, flag| u64::from(flags.contains(flag));
    let flags = |it| (flag(local.flags(), it), flag(entry.flags(), it));
    let mut pairs = vec![
        (Kind::Method, "the method", (local.method().0.into(), entry.method().0.into())),
        (Kind::Encryption, "the encryption flag", flags(Flags::ENCRYPTED)),
        (Kind::Encryption, "the strong encryption flag", flags(Flags::STRONG_ENCRYPTION)),
    ];
    if let (Some(local), Some(central)) = (local_aes, aes) {
        pairs.push((Kind::Encryption, "the AES strength", (local.0, central.0)));
        pairs.push((Kind::Method, "the method under AES", (local.1, central.1)));
    }
    // Before a descriptor, a writer fills in what it knows and leaves 0 for the rest.
    let is_streamed = local.flags().contains(Flags::DESCRIPTOR);
    let sizes = [
        ("the size", (local.size(), entry.size())),
        ("the compressed size", (local.compressed_size(), entry.compressed_size())),
    ];
    let known = sizes.into_iter().filter(|(_, (local, _))| !is_streamed || !is_unknown(*local));
    pairs.extend(known.map(|(what, sizes)| (Kind::Size, what, sizes)));
    for (kind, what, (local, central)) in pairs {
        if local != central {
            differ(kind, what, local.to_string(), central.to_string());
        }
    }
    if !is_streamed && local.crc32() != entry.crc32() {
        differ(
            Kind::Size,
            "the CRC",
            format!("{:08x}", local.crc32()),
            format!("{:08x}", entry.crc32()),
        );
    }
    if has_rival_zip64_fields(local_fields(&local)) {
        report(Kind::Size, "the local header has zip64 fields that differ".into());
    }
    compare_descriptor(entry, member, findings);
}

fn compare_descriptor(entry: &Entry, member: &Member, findings: &mut Findings) {
    let Some(descriptor) = member.descriptor() else {
        if member.header().flags().contains(Flags::DESCRIPTOR) {
            let problem = "the local header promises a data descriptor that is not there";
            findings.about(entry, Kind::Streaming, member.offset(), problem);
        }
        return;
    };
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

fn is_unknown(size: u64) -> bool {
    size == 0 || size == u64::from(u32::MAX)
}

pub(super) fn local_fields<'a>(header: &LocalHeader<'a>) -> impl Iterator<Item = ExtraField<'a>> {
    header.extra_fields().into_iter().flatten().flatten()
}

/// The strength and the method in the AES field.
fn aes<'a>(mut fields: impl Iterator<Item = ExtraField<'a>>) -> Option<(u64, u64)> {
    fields.find_map(|field| match field.value() {
        ExtraValue::Aes(aes) => Some((aes.strength().into(), aes.method().into())),
        _ => None,
    })
}

/// Some readers take the first such field, and some the last.
fn has_rival_zip64_fields<'a>(fields: impl Iterator<Item = ExtraField<'a>>) -> bool {
    let mut fields = fields.filter(|field| field.id() == ExtraId::ZIP64);
    fields.next().is_some_and(|first| fields.any(|other| other.data() != first.data()))
}
