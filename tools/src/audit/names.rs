//! Names that readers or file systems change, and names that then collide.

use std::borrow::Cow;

use ipg_grammars::zip::{Entry, Flags};
use oem_cp::code_table::DECODING_TABLE_CP437;

use super::finding::{Findings, Kind, Quoted};
use super::headers::{central_fields, is_folder};
use super::{start_of, unicode_path};

/// Between the parts of a tidied name. It sorts first, so that what is in a folder follows it.
const SEPARATOR: char = '\0';

/// The names of all entries.
#[derive(Default)]
pub(super) struct Names<'a>(Vec<Name<'a>>);

/// Sorting brings names together the more closely, the more alike they are.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Name<'a> {
    folded: String,
    tidied: String,
    stored: &'a [u8],
    /// Where the central header is.
    offset: u64,
    is_folder: bool,
}

impl<'a> Names<'a> {
    /// Checks an entry's names alone, and keeps them.
    pub(super) fn add(&mut self, entry: &Entry<'a>, findings: &mut Findings) {
        let is_utf8 = entry.flags().contains(Flags::UTF8);
        self.add_name(entry, entry.name(), is_utf8, findings);
        if let Some(name) =
            unicode_path::names(central_fields(entry)).find(|&name| name != entry.name())
        {
            self.add_name(entry, name, true, findings);
        }
    }

    fn add_name(
        &mut self,
        entry: &Entry,
        stored: &'a [u8],
        is_utf8: bool,
        findings: &mut Findings,
    ) {
        let offset = start_of(entry);
        let text = decode(stored);
        // WinZip puts backslashes in its Unicode paths, and in other character sets than UTF-8 the
        // byte may be half of a character.
        let minds_backslash = stored == entry.name() && str::from_utf8(stored).is_ok();
        let problems = [
            (Kind::Character, character_problem(stored, is_utf8)),
            (Kind::Path, path_problem(&text, minds_backslash)),
        ];
        for (kind, problem) in problems {
            if let Some(problem) = problem {
                findings.add(kind, offset, format!("{}: {problem}", Quoted(stored)));
            }
        }
        let tidied = tidy(&text);
        let folded = tidied.to_uppercase().to_lowercase();
        self.0.push(Name { folded, tidied, stored, offset, is_folder: is_folder(entry) });
    }

    /// Reports each name that would take the place of another.
    pub(super) fn check_collisions(mut self, findings: &mut Findings) {
        self.0.sort_unstable();
        for [first, second] in self.0.array_windows() {
            if let Some((kind, relation)) = collision(first, second) {
                let (name, other) = (Quoted(second.stored), Quoted(first.stored));
                let message = format!("{name}: {relation} {other} at offset {}", first.offset);
                findings.add(kind, second.offset, message);
            }
        }
    }
}

fn collision(first: &Name, second: &Name) -> Option<(Kind, &'static str)> {
    let is_below = |path: &str, file: &str| {
        !first.is_folder && path.strip_prefix(file).is_some_and(|rest| rest.starts_with(SEPARATOR))
    };
    if first.offset == second.offset {
        None
    } else if first.stored == second.stored {
        Some((Kind::Duplicate, "the same name as"))
    } else if first.tidied == second.tidied {
        Some((Kind::Path, "once tidied, the same path as"))
    } else if first.folded == second.folded {
        Some((Kind::Case, "but for case, the same path as"))
    } else if is_below(&second.tidied, &first.tidied) {
        Some((Kind::Path, "its folder is the file"))
    } else if is_below(&second.folded, &first.folded) {
        Some((Kind::Case, "but for case, its folder is the file"))
    } else {
        None
    }
}

fn decode(name: &[u8]) -> Cow<'_, str> {
    str::from_utf8(name).map_or_else(
        |_| oem_cp::decode_string_complete_table(name, &DECODING_TABLE_CP437).into(),
        Cow::from,
    )
}

fn character_problem(name: &[u8], is_utf8: bool) -> Option<&'static str> {
    if name.is_empty() {
        Some("the name is empty")
    } else if name.contains(&0) {
        Some("some readers end the name at its NUL")
    } else if name.iter().any(u8::is_ascii_control) {
        Some("the name has a control character")
    } else if is_utf8 && str::from_utf8(name).is_err() {
        Some("the name is marked as UTF-8, but is not")
    } else {
        None
    }
}

fn path_problem(name: &str, minds_backslash: bool) -> Option<&'static str> {
    let has_drive =
        matches!(name.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic());
    if name.starts_with(['/', '\\']) || has_drive {
        Some("the path is absolute")
    } else if name.split(['/', '\\']).any(|part| part == "..") {
        Some("some readers resolve \"..\", and some drop it")
    } else if minds_backslash && name.contains('\\') {
        Some("only some readers take a backslash for a separator")
    } else {
        None
    }
}

/// The path that the most lenient readers and file systems make of a name.
fn tidy(name: &str) -> String {
    let until_nul = name.split('\0').next().unwrap_or_default();
    let mut parts = Vec::new();
    for part in until_nul.split(['/', '\\']) {
        // Windows drops dots and spaces at the end.
        match part.trim_end_matches(['.', ' ']) {
            "" if part == ".." => _ = parts.pop(),
            "" if matches!(part, "" | ".") => {}
            "" => parts.push(part),
            trimmed => parts.push(trimmed),
        }
    }
    let is_replaced =
        |it: char| it != SEPARATOR && it.is_ascii_control() || "\"*:<>?|".contains(it);
    parts.join(SEPARATOR.encode_utf8(&mut [0; 4])).replace(is_replaced, "_")
}
