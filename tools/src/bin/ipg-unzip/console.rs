//! Where messages go, and how text from an archive is made fit to show.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

use ipg_tools::output::Output;

use crate::status::Status;

/// Joins text, bytes and numbers into one message. Names need not be UTF-8, so `format!` won't do.
macro_rules! text {
    ($($piece:expr),* $(,)?) => {{
        #[allow(unused_imports)]
        use $crate::console::Piece as _;
        let mut message = Vec::<u8>::with_capacity(128);
        $(($piece).append_to(&mut message);)*
        message
    }};
}
pub(crate) use text;

/// A part of a [`text!`].
pub trait Piece {
    fn append_to(&self, message: &mut Vec<u8>);
}

impl Piece for [u8] {
    fn append_to(&self, message: &mut Vec<u8>) {
        message.extend_from_slice(self);
    }
}

impl Piece for str {
    fn append_to(&self, message: &mut Vec<u8>) {
        message.extend_from_slice(self.as_bytes());
    }
}

impl Piece for u64 {
    fn append_to(&self, message: &mut Vec<u8>) {
        self.to_string().append_to(message);
    }
}

/// A member's name, with its control characters as `^A`.
pub struct Shown<'a>(pub &'a [u8]);

impl Piece for Shown<'_> {
    fn append_to(&self, message: &mut Vec<u8>) {
        escape_controls(self.0).append_to(message);
    }
}

/// The same, filled to the width of the name column.
pub struct Column<'a>(pub &'a [u8]);

impl Piece for Column<'_> {
    fn append_to(&self, message: &mut Vec<u8>) {
        const WIDTH: usize = 22;
        let end = message.len() + WIDTH;
        Shown(self.0).append_to(message);
        message.resize(end.max(message.len()), b' ');
    }
}

/// Standard output and standard error, kept in order.
pub struct Console {
    /// For a listing's own text and for member data. It escapes nothing.
    pub out: Output,
    /// UnZip reports on standard output when it tests, and so does zipinfo when it prints totals.
    errors_to_stdout: bool,
    stdout_is_terminal: bool,
    line_is_open: bool,
}

impl Console {
    pub fn new(errors_to_stdout: bool) -> Self {
        Self {
            out: Output::stdout("ipg-unzip", Status::CannotWrite as u8),
            errors_to_stdout,
            stdout_is_terminal: io::stdout().is_terminal(),
            line_is_open: false,
        }
    }

    /// Writes a message to standard output.
    pub fn say(&mut self, message: impl AsRef<[u8]>) {
        let message = message.as_ref();
        self.note_line_end(message);
        if self.stdout_is_terminal {
            self.out.bytes(&escape_for_terminal(message)).flush();
        } else {
            self.out.bytes(message);
        }
    }

    /// Writes a warning or an error to the stream that UnZip uses.
    pub fn complain(&mut self, message: impl AsRef<[u8]>) {
        if self.errors_to_stdout {
            self.say(&message);
        }
        // Someone who sends the report to a file still gets to see the errors.
        if !self.errors_to_stdout || !self.stdout_is_terminal && io::stderr().is_terminal() {
            self.ask(message);
        }
    }

    /// The same, after ending a line that is still open.
    pub fn complain_on_new_line(&mut self, message: impl AsRef<[u8]>) {
        if self.line_is_open {
            self.complain("\n");
        }
        self.complain(message);
    }

    /// Writes to standard error in every mode.
    pub fn ask(&mut self, message: impl AsRef<[u8]>) {
        let message = message.as_ref();
        self.note_line_end(message);
        self.out.flush();
        let mut stderr = io::stderr();
        let message =
            if stderr.is_terminal() { escape_for_terminal(message) } else { message.into() };
        // There is nowhere left to report a failure.
        let _ = stderr.write_all(&message);
    }

    /// Writes a member's name to standard output, as part of a listing.
    pub fn name(&mut self, name: &[u8]) -> &mut Output {
        let name = escape_controls(name);
        if self.stdout_is_terminal {
            return self.out.bytes(&escape_for_terminal(&name));
        }
        self.out.bytes(&name)
    }

    /// Writes a comment to standard output, and ends its last line.
    pub fn comment(&mut self, comment: &[u8]) {
        self.unfinished_comment(comment);
        if self.line_is_open {
            self.say("\n");
        }
    }

    /// Writes a comment up to its first NUL, without carriage returns and pauses (Ctrl-S).
    pub fn unfinished_comment(&mut self, comment: &[u8]) {
        let mut shown = Vec::with_capacity(comment.len());
        for &byte in comment.iter().take_while(|&&byte| byte != 0) {
            match byte {
                b'\r' | 0x13 => {}
                0x1b => shown.extend(b"^["),
                _ => shown.push(byte),
            }
        }
        self.say(shown);
    }

    fn note_line_end(&mut self, message: &[u8]) {
        if let Some(&last) = message.last() {
            self.line_is_open = last != b'\n';
        }
    }
}

fn escape_controls(name: &[u8]) -> Cow<'_, [u8]> {
    // Without an early exit this test is vectorised.
    if !name.iter().fold(false, |found, &byte| found | (byte < b' ')) {
        return name.into();
    }
    let mut shown = Vec::with_capacity(name.len() + 8);
    for &byte in name {
        if byte < b' ' { shown.extend([b'^', byte + b'@']) } else { shown.push(byte) }
    }
    shown.into()
}

/// Leaves nothing that a terminal would obey but line feeds and tabs.
pub fn escape_for_terminal(message: &[u8]) -> Cow<'_, [u8]> {
    if message.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t')) {
        return message.into();
    }
    let mut shown = String::new();
    for chunk in message.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' | '\t' => shown.push(character),
                '\0'..' ' | '\x7f' => shown.extend(['^', char::from(character as u8 ^ b'@')]),
                // The second set of controls, and those that reorder a line.
                '\u{80}'..'\u{a0}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                    shown.extend(character.escape_unicode());
                }
                _ => shown.push(character),
            }
        }
        shown += &chunk.invalid().escape_ascii().to_string();
    }
    shown.into_bytes().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_no_control_characters() {
        let shown = escape_for_terminal(b"a\x07\x7f\xc2\x9b\x9b\xc3\xa9\t\n");
        assert_eq!(&*shown, "a^G^?\\u{9b}\\x9bé\t\n".as_bytes());
    }
}
