//! The strings among some bytes, each with its offset.

use crate::console::Console;
use crate::text::{caret, is_printable};

/// A dump that takes its bytes in pieces of any size.
pub struct StringDump<'a> {
    out: &'a mut Console,
    offset: u64,
    state: State,
    found_any: bool,
}

#[derive(Clone, Copy)]
enum State {
    /// Looking for a printable byte.
    Between,
    Inside,
    /// Right after a line end inside a string.
    AfterLine,
    /// Looking for the next line of that string, which gets no offset of its own.
    BeforeLine,
}

impl<'a> StringDump<'a> {
    pub fn new(out: &'a mut Console) -> Self {
        Self { out, offset: 0, state: State::Between, found_any: false }
    }

    pub fn write(&mut self, mut bytes: &[u8]) {
        while let Some(&first) = bytes.first() {
            let taken = match self.state {
                State::Inside => self.inside(first, bytes),
                _ => self.outside(first),
            };
            self.offset += taken as u64;
            bytes = &bytes[taken..];
        }
    }

    pub fn finish(self) {
        if let State::Inside = self.state {
            self.out.newline();
        }
        if !self.found_any {
            self.out.print("  No strings found in this section.");
        }
    }

    /// Skips a byte, or starts a line. Returns how many bytes it took.
    fn outside(&mut self, byte: u8) -> usize {
        if !is_printable(byte) {
            if let State::AfterLine = self.state {
                self.state = if byte == 0 { State::Between } else { State::BeforeLine };
            }
            return 1;
        }
        match self.state {
            State::Between => self.out.str("  [").spaced_hex(self.offset, 6).str("]  "),
            _ => self.out.spaces(12),
        };
        (self.state, self.found_any) = (State::Inside, true);
        0
    }

    /// Shows a control character or a run of others. Returns how many bytes it took.
    fn inside(&mut self, first: u8, bytes: &[u8]) -> usize {
        match first {
            0 => {
                self.out.newline();
                self.state = State::Between;
            }
            b'\n' => {
                self.out.print("\\n\n");
                self.state = State::AfterLine;
            }
            _ if first.is_ascii_control() => _ = self.out.text(&caret(first)),
            _ => {
                let run = bytes.iter().position(u8::is_ascii_control).unwrap_or(bytes.len());
                self.out.text(&bytes[..run]);
                return run;
            }
        }
        1
    }
}
