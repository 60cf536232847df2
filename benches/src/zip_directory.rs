//! The central directory of a JDK's `src.zip`.

use ipg_grammars::zip;

use crate::{Outcome, Workload, add, fetched, text};

pub const DIRECTORY: Workload = Workload {
    name: "ZIP central directory",
    input: || fetched("src.zip"),
    contenders: &[("ipg", ours), ("rawzip", by_rawzip)],
};

fn ours(input: &[u8]) -> Outcome {
    let mut sum = 0;
    for entry in zip::parse(input)?.entries()? {
        let entry = entry?;
        add(
            &mut sum,
            [
                entry.crc32().into(),
                entry.compressed_size(),
                entry.size(),
                entry.offset(),
                text(entry.name()),
            ],
        );
    }
    Ok(sum)
}

fn by_rawzip(input: &[u8]) -> Outcome {
    let (archive, mut sum) = (rawzip::ZipArchive::from_slice(input)?, 0);
    let mut entries = archive.entries();
    while let Some(entry) = entries.next_entry()? {
        let (compressed, size) = (entry.compressed_size_hint(), entry.uncompressed_size_hint());
        add(
            &mut sum,
            [
                entry.crc32().into(),
                compressed,
                size,
                entry.local_header_offset(),
                text(entry.file_path().as_bytes()),
            ],
        );
    }
    Ok(sum)
}
