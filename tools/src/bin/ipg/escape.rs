//! Text from files, peers and paths, made unable to drive a terminal.

use std::fmt::{Display, Write};

use serde_json::Value;

/// For people: each control character is spelt as in Rust.
pub fn printable(text: impl Display) -> String {
    let mut escaped = String::new();
    for letter in text.to_string().chars() {
        if letter.is_control() {
            escaped.extend(letter.escape_default())
        } else {
            escaped.push(letter)
        }
    }
    escaped
}

/// Bytes as a JSON string has them: printable ASCII as it is, but the backslash and every other
/// byte as `\xNN`.
pub fn text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        if matches!(byte, b' '..=b'~') && byte != b'\\' {
            text.push(char::from(byte));
        } else {
            let _ = write!(text, "\\x{byte:02x}");
        }
    }
    text
}

/// Bytes as pairs of hexadecimal digits.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// JSON on one line, with the control characters escaped that JSON itself lets through.
pub fn json(value: impl Into<Value>) -> String {
    let text = value.into().to_string();
    if !text.contains(char::is_control) {
        return text;
    }
    let escape =
        |it: char| if it.is_control() { format!("\\u{:04x}", u32::from(it)) } else { it.into() };
    text.chars().map(escape).collect()
}
