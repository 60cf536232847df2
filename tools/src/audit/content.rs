//! Whether a member's data ends where, and holds what, the central header says.

use ipg_core::BlackboxError;
use ipg_grammars::blackboxes::UNKNOWN_SIZE;
use ipg_grammars::zip::{Entry, Flags, Method};
use ipg_grammars::zip_content::{ContentError, Member};
use ipg_grammars::zip_unclaimed::EarlyDescriptor;

use super::finding::{Findings, Kind};

/// Deflate cannot expand more than this. Other methods are followed no further, so that the time of
/// an audit is bounded by the size of the file.
const MAX_RATIO: u64 = 1032;
/// Streams that stop at the declared size may leave an end marker unread.
const END_MARKER_SIZE: usize = 16;

/// Decompresses the member. One that is encrypted should fail to.
pub(super) fn check(entry: &Entry, findings: &mut Findings) {
    let (Ok(member), Ok(content)) = (entry.member(), entry.content()) else { return };
    if entry.method() == Method::STORED
        && member.header().flags().contains(Flags::DESCRIPTOR)
        && let Ok(early) = EarlyDescriptor::parse(content.data)
    {
        let problem = format!("a streaming reader finds a descriptor after {} bytes", early.at());
        findings.about(entry, Kind::Streaming, member.offset(), problem);
    }
    // Some writers give an empty member a method, but no stream.
    if content.data.is_empty() && content.size == 0 && content.crc32 == 0 {
        return;
    }
    let plain = Member { flags: content.flags & !Flags::ENCRYPTED.0, ..content };
    match (verdict(plain), content.is_encrypted()) {
        (Verdict::Wrong(kind, problem), false) => {
            findings.about(entry, kind, member.offset(), problem);
        }
        // Android ignores the flag, so malware sets it to keep scanners out.
        (Verdict::AsStated, true) if content.size > 0 => {
            let problem = "it is marked as encrypted, but can be read without a password";
            findings.about(entry, Kind::Encryption, member.offset(), problem);
        }
        _ => {}
    }
}

enum Verdict {
    AsStated,
    Wrong(Kind, String),
    /// The method is unknown, or the content too large to follow.
    Unchecked,
}

fn verdict(content: Member) -> Verdict {
    let ends_itself = matches!(
        Method(content.method),
        Method::DEFLATE | Method::DEFLATE64 | Method::BZIP2 | Method::XZ
    );
    let (declared, available) = (content.size, content.data.len());
    let limit = declared.min((available as u64).saturating_mul(MAX_RATIO));
    let (mut size, mut crc) = (0, crc32fast::Hasher::new());
    let mut measure = |bytes: &[u8]| {
        size += bytes.len() as u64;
        crc.update(bytes);
        if size > limit { Err(BlackboxError::STOPPED) } else { Ok(()) }
    };
    // Only without a size does inflate tell where its stream ends.
    let is_deflate = Method(content.method) == Method::DEFLATE;
    let member = Member { size: if is_deflate { UNKNOWN_SIZE } else { declared }, ..content };
    let unread = match member.write_to(None, &mut measure) {
        Ok(read) => available - read,
        Err(ContentError::Stopped) if size > declared => {
            return Verdict::Wrong(
                Kind::Size,
                format!("it holds more than the stated {declared} bytes"),
            );
        }
        Err(ContentError::Corrupt(error)) => {
            return Verdict::Wrong(Kind::Unreadable, error.to_string());
        }
        Err(_) => return Verdict::Unchecked,
    };
    let crc = crc.finalize();
    if unread > if ends_itself { 0 } else { END_MARKER_SIZE } {
        let kind = if Flags(content.flags).contains(Flags::DESCRIPTOR) {
            Kind::Streaming
        } else {
            Kind::Size
        };
        Verdict::Wrong(
            kind,
            format!("its compressed stream ends {unread} bytes before its data does"),
        )
    } else if size != declared {
        Verdict::Wrong(Kind::Size, format!("it holds {size} bytes, not the stated {declared}"))
    } else if crc != content.crc32 {
        let stated = content.crc32;
        Verdict::Wrong(
            Kind::Unreadable,
            format!("its CRC is {crc:08x}, not the stated {stated:08x}"),
        )
    } else {
        Verdict::AsStated
    }
}
