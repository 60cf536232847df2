use ipg_grammars::zip::{self, Flags};
use ipg_grammars::zip_content::ContentError;

use super::checksum::Checksum;
use super::writer::{Object, Result};
use crate::escape::text;

/// How often over the members may cover the archive. Overlapping ones can expand without bound.
const MAX_OVERLAP: u64 = 4;

pub fn write(facts: &mut Object<'_>, input: &[u8], content: bool) -> Result {
    let archive = zip::parse(input)?;
    facts.field("comment", text(archive.trailer().record().comment()))?;
    let mut unread = MAX_OVERLAP * input.len() as u64;
    facts.objects("entries", archive.entries()?, |facts, entry| {
        let entry = entry?;
        let encrypted = entry.flags().contains(Flags::ENCRYPTED);
        facts.field("name", text(entry.name()))?;
        facts.field("method", entry.method().0)?;
        facts.field("crc32", entry.crc32())?;
        facts.field("compressed_size", entry.compressed_size())?;
        facts.field("size", entry.size())?;
        facts.field("encrypted", encrypted)?;
        if !content || encrypted {
            return Ok(());
        }
        let member = entry.content()?;
        unread = unread.checked_sub(member.data.len() as u64).ok_or("the members overlap")?;
        let mut checksum = Checksum::default();
        match member.write_to(None, &mut checksum) {
            Ok(_) => {
                facts.field("content_size", checksum.size)?;
                facts.field("content_crc32", checksum.crc32())
            }
            Err(ContentError::UnsupportedMethod(_)) => Ok(()),
            Err(error) => Err(format!("\"{}\": {error}", text(entry.name())).into()),
        }
    })
}
