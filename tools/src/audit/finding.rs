//! What an audit reports.

use std::fmt::{self, Write};

use ipg_grammars::zip::Entry;

/// So many bytes of a name are quoted.
const MAX_QUOTED: usize = 256;

/// A way in which readers come to disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// The local and the central header name different compression methods.
    Method,
    /// The headers, the descriptor and the data do not agree on a size or the CRC.
    Size,
    /// An entry has more than one name.
    Name,
    /// A folder has content.
    Folder,
    /// The headers do not agree on whether a member is encrypted.
    Encryption,
    /// Two entries have the same name.
    Duplicate,
    /// A name has a character that readers drop, replace or stop at.
    Character,
    /// A name is a path that readers tidy in different ways, or equals another once tidied.
    Path,
    /// Two names differ only in case.
    Case,
    /// Reading from the start gives other entries than the central directory does.
    Streaming,
    /// More than one record could end the archive.
    EndRecord,
    /// The central directory does not have the stated number of entries.
    Count,
    /// The directory or a member can be looked for in more than one place.
    Offset,
    /// The zip64 end record is at odds with the plain one.
    Zip64,
    /// The archive or a member is damaged, so that each reader salvages what it likes.
    Unreadable,
}

impl Kind {
    /// The word for it in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Method => "method",
            Self::Size => "size",
            Self::Name => "name",
            Self::Folder => "folder",
            Self::Encryption => "encryption",
            Self::Duplicate => "duplicate",
            Self::Character => "character",
            Self::Path => "path",
            Self::Case => "case",
            Self::Streaming => "streaming",
            Self::EndRecord => "end-record",
            Self::Count => "count",
            Self::Offset => "offset",
            Self::Zip64 => "zip64",
            Self::Unreadable => "unreadable",
        }
    }
}

/// One ambiguity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// Which kind it is.
    pub kind: Kind,
    /// Where in the file the record that shows it starts.
    pub offset: u64,
    /// What disagrees with what. It has no control characters.
    pub message: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at offset {}: {}", self.kind.name(), self.offset, self.message)
    }
}

#[derive(Default)]
pub(super) struct Findings(Vec<Finding>);

impl Findings {
    pub(super) fn add(&mut self, kind: Kind, offset: u64, message: String) {
        self.0.push(Finding { kind, offset, message });
    }

    /// Adds a finding that starts with the entry's name.
    pub(super) fn about(
        &mut self,
        entry: &Entry,
        kind: Kind,
        offset: u64,
        problem: impl fmt::Display,
    ) {
        self.add(kind, offset, format!("{}: {problem}", Quoted(entry.name())));
    }

    pub(super) fn into_sorted(mut self) -> Vec<Finding> {
        self.0.sort_by_key(|finding| (finding.offset, finding.kind));
        self.0.dedup();
        self.0
    }
}

/// A name in quotes, with all that is not printable escaped.
pub(super) struct Quoted<'a>(pub(super) &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.0[..self.0.len().min(MAX_QUOTED)];
        f.write_char('"')?;
        for chunk in shown.utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        f.write_str(if shown.len() < self.0.len() { "\"..." } else { "\"" })
    }
}
