//! The first member of a ZIP archive.

use std::io::{self, BufRead, Read};

use ipg_core::Sink;
use ipg_grammars::zip::{self, DataDescriptor, Flags, LocalHeader, Method};
use ipg_grammars::zip_content::{ContentError, Member};
use ipg_tools::input::Contents;
use ipg_tools::unix::terminal;

use super::content::Content;
use super::{Failure, Source, read_tail};
use crate::console::Console;

const MORE_ENTRIES: &str = "funzip warning: zipfile has more than one entry--rest ignored\n";

pub(super) fn extract(
    source: &Source,
    password: Option<&[u8]>,
    console: &mut Console,
) -> Result<(), Failure> {
    let header = LocalHeader::parse(&source.head[..]).map_err(|_| invalid())?;
    let knows_its_end = match header.method() {
        Method::DEFLATE => true,
        Method::STORED => !header.flags().contains(Flags::DESCRIPTOR) || header.size() > 0,
        _ => false,
    };
    let has_more = if knows_its_end && !header.flags().contains(Flags::ENCRYPTED) {
        stream(source, &header, Content::new(&mut console.out))?
    } else {
        spool(source, password, console)?
    };
    if has_more {
        console.complain(MORE_ENTRIES);
    }
    Ok(())
}

fn invalid() -> Failure {
    Failure::format("invalid zipfile")
}

/// Writes the member while it arrives. Returns whether another follows.
fn stream(source: &Source, header: &LocalHeader, mut content: Content) -> Result<bool, Failure> {
    let mut input = source.after(header.span().map_or(0, |span| span.end));
    if header.method() == Method::DEFLATE {
        content.inflate(&mut input)?;
    } else if header.size() == header.compressed_size() {
        copy(input.by_ref().take(header.size()), &mut content)?;
    } else {
        return Err(Failure::Data("length mismatch"));
    }
    let tail = read_tail(input)?;
    let is_wide = header.is_zip64() || content.size >= u32::MAX.into();
    let descriptor = DataDescriptor::parse(&tail[..], is_wide).ok();
    let (crc32, size, end) = match descriptor.filter(|_| header.flags().contains(Flags::DESCRIPTOR))
    {
        Some(it) => (it.crc32(), it.size(), it.span().map_or(0, |span| span.end)),
        None => (header.crc32(), header.size(), 0),
    };
    content.verify(Some(crc32), size)?;
    Ok(tail[end..].starts_with(b"PK\x03\x04"))
}

fn copy(mut input: impl BufRead, content: &mut Content) -> io::Result<()> {
    while let chunk @ [_, ..] = input.fill_buf()? {
        let length = chunk.len();
        content.write(chunk).map_err(io::Error::other)?;
        input.consume(length);
    }
    Ok(())
}

/// Saves the archive to a temporary file, since only the central directory says where the member
/// ends. Returns whether there are other members.
fn spool(source: &Source, password: Option<&[u8]>, console: &mut Console) -> Result<bool, Failure> {
    let mut file = tempfile::tempfile()?;
    io::copy(&mut source.after(0), &mut file)?;
    let bytes = Contents::of(&file)?;
    let archive = zip::parse(&bytes[..]).map_err(|_| invalid())?;
    let mut entries = archive.entries().into_iter().flatten().flatten();
    let entry = entries.find(|entry| entry.member().is_ok_and(|member| member.offset() == 0));
    let member = entry.and_then(|entry| entry.content().ok()).ok_or_else(invalid)?;
    member.check_supported().map_err(explain)?;
    let typed = match password {
        None if member.is_encrypted() => Some(ask_password(console)?),
        _ => None,
    };
    let mut content = Content::new(&mut console.out);
    member.write_to(password.or(typed.as_deref()), &mut content).map_err(explain)?;
    content.verify(stated_crc32(&member), member.size)?;
    Ok(archive.trailer().entry_count() > 1)
}

/// AES has a check of its own, and AE-2 leaves the CRC 0.
fn stated_crc32(member: &Member) -> Option<u32> {
    (member.aes.is_none() || member.crc32 != 0).then_some(member.crc32)
}

fn ask_password(console: &mut Console) -> Result<Vec<u8>, Failure> {
    let password = terminal::read_secret(|| console.ask("Enter password: "));
    password.inspect(|_| console.ask("\n")).map_err(|_| Failure::NoTerminal)
}

fn explain(error: ContentError) -> Failure {
    match error {
        ContentError::WrongPassword => Failure::format("incorrect password for first entry"),
        ContentError::Authentication => Failure::Data("authentication failed"),
        ContentError::Corrupt(_) => Failure::Data("format violated"),
        _ => Failure::Format(format!("first entry: {error}--cannot unpack")),
    }
}
