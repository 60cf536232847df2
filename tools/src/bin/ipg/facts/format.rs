//! The formats that have facts, and how to tell them apart.

use clap::ValueEnum;
use ipg_grammars::{pcap, pe, zip};
use memchr::memmem;

/// How far into a file a PDF header may start.
const PDF_HEADER_WINDOW: usize = 1024;
const LOCAL_HEADER: &[u8] = b"PK\x03\x04";

/// A bundled format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Format {
    Zip,
    Elf,
    Pe,
    Gif,
    Pdf,
    Pcap,
    Ipv4,
    Dns,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Zip => "zip",
            Self::Elf => "elf",
            Self::Pe => "pe",
            Self::Gif => "gif",
            Self::Pdf => "pdf",
            Self::Pcap => "pcap",
            Self::Ipv4 => "ipv4",
            Self::Dns => "dns",
        }
    }

    /// Tells a format by its content. Bare IPv4 and DNS have no signature, and are never guessed.
    ///
    /// A signature at the start wins, so a self-extracting archive is an executable. ZIP and PDF,
    /// which may follow other bytes, come after.
    pub fn detect(input: &[u8]) -> Option<Self> {
        let starts = |signature: &[u8]| input.starts_with(signature);
        let is_archive = || zip::Trailer::parse(input).is_ok();
        let window = &input[..input.len().min(PDF_HEADER_WINDOW + "PDF-".len())];
        let pdf_header = memmem::find(window, b"%PDF-");
        Some(match () {
            () if starts(b"\x7fELF") => Self::Elf,
            // A self-extractor for MS-DOS starts like a PE image.
            () if starts(b"MZ") && (pe::parse(input).is_ok() || !is_archive()) => Self::Pe,
            () if starts(b"GIF8") => Self::Gif,
            () if pcap::Signature::parse(input).is_ok() => Self::Pcap,
            () if [LOCAL_HEADER, b"PK\x05\x06", b"PK\x07\x08"].into_iter().any(starts) => Self::Zip,
            // Either can hold the other uncompressed, so the one that starts first is the file.
            () if pdf_header
                .is_some_and(|at| memmem::find(&input[..at], LOCAL_HEADER).is_none()) =>
            {
                Self::Pdf
            }
            () if is_archive() => Self::Zip,
            () => return pdf_header.map(|_| Self::Pdf),
        })
    }
}
