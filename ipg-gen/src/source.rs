//! Grammar files as text, and places in them.

use std::path::PathBuf;

/// Bytes `start..end` of the file with index `file`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
}

/// A grammar's own file, then those that it imports.
#[derive(Debug, Default)]
pub struct Sources {
    pub files: Vec<SourceFile>,
}

impl Sources {
    /// The text of a span, on one line.
    pub fn excerpt(&self, span: Span) -> String {
        let text = self.files[span.file].text.get(span.start..span.end).unwrap_or_default();
        let code = text.lines().map(|line| match line.split_once("//") {
            Some((code, _)) if !code.contains('"') => code,
            _ => line,
        });
        code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }
}

/// The text of a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, and
/// with any line ending. What is not valid becomes U+FFFD, which the lexer reports where it matters.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\n", "\n").replace('\r', "\n")
}
