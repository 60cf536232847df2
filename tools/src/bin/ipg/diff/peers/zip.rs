//! ZIP by the crate zip.

use std::io::{Cursor, Read};

use serde_json::json;
use zip::{CompressionMethod, ZipArchive};

use super::Outcome;
use crate::escape::text;

pub fn facts(input: &[u8], content: bool) -> Outcome {
    let mut archive = ZipArchive::new(Cursor::new(input))?;
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index)?;
        let (method, encrypted) = (entry.compression(), entry.encrypted());
        let mut facts = json!({
            "name": text(entry.name_raw()),
            "crc32": entry.crc32(),
            "compressed_size": entry.compressed_size(),
            "size": entry.size(),
            "encrypted": encrypted,
        });
        // For AES it gives the method inside the encryption, not the header's 99.
        if !encrypted {
            #[expect(deprecated, reason = "the only way to the number")]
            let number = method.to_u16();
            facts["method"] = number.into();
        }
        // It is built with no other codecs.
        let can_read = [CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method);
        if content && can_read && !encrypted {
            let (size, crc32) = measure(archive.by_index(index)?)?;
            (facts["content_size"], facts["content_crc32"]) = (size.into(), crc32.into());
        }
        entries.push(facts);
    }
    Ok(json!({ "comment": text(archive.comment()), "entries": entries }))
}

fn measure(mut reader: impl Read) -> Outcome<(usize, u32)> {
    let (mut size, mut crc32) = (0, crc32fast::Hasher::new());
    let mut buffer = [0; 16 << 10];
    while let length @ 1.. = reader.read(&mut buffer)? {
        size += length;
        crc32.update(&buffer[..length]);
    }
    Ok((size, crc32.finalize()))
}
