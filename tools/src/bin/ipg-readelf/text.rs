//! How names from a file are spelt: control characters, UTF-8, and what a terminal must not see.

use std::borrow::Cow;
use std::fmt::Write;

use ipg_tools::demangle;
use ipg_tools::output::Output;

/// The most columns that a section's name takes in a heading.
const TITLE_LIMIT: usize = 256;

/// What `--unicode` does with bytes outside ASCII in a symbol's name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unicode {
    #[default]
    Unchanged,
    Escape,
    Highlight,
    Hex,
    Invalid,
}

/// The options that bear on symbols' names.
#[derive(Default)]
pub struct NameStyle {
    pub wide: bool,
    pub silent_truncation: bool,
    pub demangle: Option<demangle::Options>,
    pub unicode: Unicode,
}

pub fn is_printable(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte)
}

/// Whether all bytes are printable ASCII. Having no early exit lets this be vectorised.
#[inline]
fn all_printable(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |all, &byte| all & is_printable(byte))
}

/// A control character as `^A`. For DEL readelf gives a byte that is no character.
pub fn caret(control: u8) -> [u8; 2] {
    [b'^', control + b'@']
}

/// Writes up to `room` columns of a name, and returns how many it wrote.
#[inline]
pub fn write_name(
    out: &mut Output,
    name: &[u8],
    room: usize,
    style: &NameStyle,
    is_terminal: bool,
) -> usize {
    let shown = &name[..name.len().min(room)];
    if all_printable(shown) {
        out.bytes(shown);
        return shown.len();
    }
    write_unusual_name(out, name, room, style.unicode, is_terminal)
}

#[cold]
fn write_unusual_name(
    out: &mut Output,
    mut name: &[u8],
    room: usize,
    unicode: Unicode,
    is_terminal: bool,
) -> usize {
    let mut columns = 0;
    while let Some(&first) = name.first().filter(|_| columns < room) {
        let mut taken = 1;
        if first.is_ascii_control() {
            if room - columns < 2 {
                break;
            }
            out.bytes(&if is_terminal { [b'^', first ^ b'@'] } else { caret(first) });
            columns += 2;
        } else if first.is_ascii() || unicode == Unicode::Unchanged {
            if is_terminal && !first.is_ascii() {
                taken = sequence_length(name).unwrap_or(1);
                out.str(&harmless(&name[..taken]));
            } else {
                out.byte(first);
            }
            columns += taken;
        } else {
            // readelf counts no columns for these.
            taken = write_sequence(out, name, unicode, is_terminal);
        }
        name = &name[taken..];
    }
    columns
}

/// The length of the UTF-8 sequence that starts `bytes`. Overlong ones and surrogates count.
fn sequence_length(bytes: &[u8]) -> Option<usize> {
    let length = (bytes.first()?.leading_ones() as usize).min(4);
    let rest = bytes.get(1..length).filter(|rest| !rest.is_empty())?;
    rest.iter().all(|byte| byte.leading_ones() == 1).then_some(length)
}

/// Spells out the sequence that starts `bytes`, and returns its length.
fn write_sequence(out: &mut Output, bytes: &[u8], unicode: Unicode, is_terminal: bool) -> usize {
    let length = sequence_length(bytes);
    let sequence = &bytes[..length.unwrap_or(1)];
    if length.is_none() || matches!(unicode, Unicode::Hex | Unicode::Invalid) {
        let is_valid = length.is_some() && unicode == Unicode::Hex;
        out.str(if is_valid { "<0x" } else { "{0x" });
        for &byte in sequence {
            out.hex(byte, 2);
        }
        out.str(if is_valid { ">" } else { "}" });
        return sequence.len();
    }
    let highlight = unicode == Unicode::Highlight && is_terminal;
    out.str(if highlight { "\x1b[31;47m\\u" } else { "\\u" });
    let lead = u32::from(sequence[0] & (0x7f >> sequence.len()));
    if let [_, second, third, fourth] = *sequence {
        // Not the code point: readelf deals the bits of four bytes out in this way.
        out.hex(lead << 6 | u32::from(second & 0x3c) >> 2, 2);
        out.hex((second & 3) << 6 | (third & 0x3c) >> 2, 2)
            .hex((third & 3) << 6 | fourth & 0x3f, 2);
    } else {
        out.hex(
            sequence[1..].iter().fold(lead, |code, byte| code << 6 | u32::from(byte & 0x3f)),
            4,
        );
    }
    out.str(if highlight { "\x1b[0m" } else { "" });
    sequence.len()
}

/// A section's name as headings show it: `^A` for a control character, `<C3>` for a high byte.
pub fn title(name: &[u8]) -> Cow<'_, [u8]> {
    let name = &name[..name.len().min(TITLE_LIMIT)];
    if all_printable(name) {
        return name.into();
    }
    let mut title = Vec::new();
    for &byte in name {
        let before = title.len();
        match byte {
            _ if is_printable(byte) => title.push(byte),
            _ if byte.is_ascii() => title.extend(caret(byte)),
            _ => title.extend(format!("<{byte:02X}>").bytes()),
        }
        if title.len() > TITLE_LIMIT {
            title.truncate(before);
            break;
        }
    }
    title.into()
}

/// Text with control characters, those of C1 included, and invalid UTF-8 spelt out.
pub fn harmless(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() {
                character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| escape(&mut text, byte));
            } else {
                text.push(character);
            }
        }
        chunk.invalid().iter().for_each(|&byte| escape(&mut text, byte));
    }
    text
}

/// The same, but line ends stay.
pub fn harmless_lines(text: &str) -> String {
    text.split('\n').map(|line| harmless(line.as_bytes())).collect::<Vec<_>>().join("\n")
}

fn escape(text: &mut String, byte: u8) {
    if byte.is_ascii() {
        text.extend(['^', char::from(byte ^ b'@')]);
    } else {
        let _ = write!(text, "<{byte:02X}>");
    }
}

/// "1 entry" or "2 entries".
pub fn entries(count: u64) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}

/// The ending of a regular plural.
pub fn plural(count: u64) -> &'static str {
    if count == 1 { "" } else { "s" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_that_drives_a_terminal_is_left() {
        assert_eq!(
            harmless(b"\x1b[2J\x7f \xc2\x9b \xff caf\xc3\xa9"),
            "^[[2J^? <C2><9B> <FF> café"
        );
    }
}
