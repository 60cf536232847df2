//! The bytes of a section. Compressed ones are streamed, so that their size costs no memory.

use std::borrow::Cow;

use ipg_core::{BlackboxError, Sink};
use ipg_grammars::elf::{Compressed, CompressedStream, GnuCompressed, SectionFlags};

use crate::context::Context;
use crate::file::Section;

pub enum Contents<'a> {
    Plain(Cow<'a, [u8]>),
    Compressed(Compressed<'a>),
    GnuCompressed(GnuCompressed<'a>),
}

impl<'a> Contents<'a> {
    /// What to dump of `data`, or `None` after an error. With `-z` it has been decompressed once,
    /// so that a damaged section shows nothing.
    pub fn open(cx: &mut Context<'a>, section: &Section<'a>, data: &'a [u8]) -> Option<Self> {
        let title = cx.elf.title(section);
        let (contents, size) = if !cx.options.decompress {
            return Some(Self::Plain(data.into()));
        } else if section.has(SectionFlags::COMPRESSED) {
            let Ok(header) = Compressed::parse(data, cx.elf.wide, cx.elf.order) else {
                cx.out.error("Compressed section is too small even for a compression header");
                return None;
            };
            if let CompressedStream::Unknown(_) = header.stream() {
                let kind = header.ch_type().0;
                cx.out
                    .warn(format_args!("section '{title}' has unsupported compress type: {kind}"));
                return None;
            }
            (Self::Compressed(header), header.ch_size())
        } else if let Ok(header) = GnuCompressed::parse(data) {
            (Self::GnuCompressed(header), header.size())
        } else {
            (Self::Plain(data.into()), 0)
        };
        if size == 0 {
            return Some(Self::Plain(data.into()));
        }
        let mut missing = size;
        let counted = contents.write_to(&mut |bytes: &[u8]| {
            missing = missing.checked_sub(bytes.len() as u64).ok_or(BlackboxError::STOPPED)?;
            Ok(())
        });
        if counted.is_err() || missing != 0 {
            cx.out.error(format_args!("Unable to decompress section {title}"));
            return None;
        }
        Some(contents)
    }

    /// Passes all bytes to `consume`, in pieces.
    pub fn stream(&self, mut consume: impl FnMut(&[u8])) {
        // `open` has seen this succeed.
        let _ = self.write_to(&mut |bytes: &[u8]| {
            consume(bytes);
            Ok(())
        });
    }

    /// A copy of all bytes, if there is memory for it.
    pub fn to_vec(&self) -> Result<Vec<u8>, BlackboxError> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).map(|()| bytes)
    }

    fn write_to(&self, sink: &mut dyn Sink) -> Result<(), BlackboxError> {
        match self {
            Self::Plain(bytes) => sink.write(bytes),
            Self::GnuCompressed(header) => header.stream().write_to(sink).map(drop),
            Self::Compressed(header) => match header.stream() {
                CompressedStream::Zlib(stream) => stream.write_to(sink).map(drop),
                CompressedStream::Zstd(stream) => stream.write_to(sink).map(drop),
                CompressedStream::Unknown(bytes) => sink.write(bytes),
                _ => Err(BlackboxError::new("unknown compression")),
            },
        }
    }
}
