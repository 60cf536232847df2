//! ZIP archives: the central directory, local headers, data descriptors and extra fields.
//!
//! [`parse`] finds the end record and nothing more. Entries are parsed as they are visited, and a
//! member's local header only when it is asked for. None of this allocates.
//!
//! ```
//! use ipg_grammars::zip;
//!
//! /// The content of the member with this name.
//! fn read(file: &[u8], name: &str) -> Result<Option<Vec<u8>>, Box<dyn std::error::Error>> {
//!     for entry in zip::parse(file)?.entries()? {
//!         let entry = entry?;
//!         if entry.name() == name.as_bytes() {
//!             let mut content = Vec::new();
//!             entry.content()?.write_to(None, &mut content)?;
//!             return Ok(Some(content));
//!         }
//!     }
//!     Ok(None)
//! }
//!
//! let empty_archive = [&b"PK\x05\x06"[..], &[0; 18]].concat();
//! assert_eq!(read(&empty_archive, "README")?, None);
//! assert!(read(b"not an archive", "README").is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::blackboxes;
use crate::zip_content::{self, Aes, ContentError};

ipg_core::include_grammar!("zip");

impl<'a> Entry<'a> {
    /// The member's content, ready to be decrypted and decompressed.
    pub fn content(&self) -> Result<zip_content::Member<'a>, ipg_core::Error> {
        Ok(self.content_of(&self.member()?))
    }

    /// The same, for a caller that has [`member`](Self::member) already.
    pub fn content_of(&self, member: &Member<'a>) -> zip_content::Member<'a> {
        zip_content::Member {
            data: member.data(),
            dos_time: member.header().time(),
            ..self.content_without_data()
        }
    }

    /// Fails if the method or the cipher is one that no blackbox decodes.
    pub fn check_supported(&self) -> Result<(), ContentError> {
        self.content_without_data().check_supported()
    }

    /// Whether the content may be longer than [`size`](Self::size) by a multiple of 4 GiB, as macOS
    /// writes it: there is no zip64 size, and enough deflated data.
    pub fn size_may_wrap(&self, member: &Member) -> bool {
        /// A match of 258 bytes takes two bits at best.
        const BEST_RATIO: u64 = 1032;
        let most = (member.data().len() as u64).saturating_mul(BEST_RATIO);
        self.method() == Method::DEFLATE
            && self.size() == u64::from(self.short_size())
            && most >= self.size() + (1 << u32::BITS)
    }

    fn content_without_data(&self) -> zip_content::Member<'a> {
        zip_content::Member {
            data: &[],
            method: self.method().0,
            flags: self.flags().0,
            size: self.size(),
            crc32: self.crc32(),
            dos_time: self.time(),
            aes: if self.method() == Method::AES { self.aes() } else { None },
        }
    }

    fn aes(&self) -> Option<Aes> {
        self.extra_fields().ok()?.flatten().find_map(|field| match field.value() {
            ExtraValue::Aes(aes) => Some(Aes { strength: aes.strength(), method: aes.method() }),
            _ => None,
        })
    }
}
