//! The tree for reading: one field a line, after its offsets.

use std::ops::Range;

use anstyle::{AnsiColor, Style};
use ipg_gen::{Content, Event, Field, Integer, Key};
use ipg_tools::output::Output;

use super::Printer;

const OFFSETS: Style = Style::new().dimmed();
const KEY: Style = AnsiColor::Blue.on_default();
const RULE: Style = Style::new().bold();
const NUMBER: Style = AnsiColor::Cyan.on_default();
const NAME: Style = AnsiColor::Yellow.on_default();
const TEXT: Style = AnsiColor::Green.on_default();
const ERROR: Style = AnsiColor::Red.on_default().bold();

/// Deeper lines give their depth as a number, or the output would grow with its square.
const DEEPEST_INDENT: usize = 40;
const LONGEST_TEXT: usize = 64;
const HEX_PER_LINE: usize = 8;

pub struct Tree<'a> {
    out: Output,
    input: &'a [u8],
    hex: bool,
    coloured: bool,
    offset_digits: usize,
    depth: usize,
    /// The depth of a blackbox whose output is being printed. Offsets then count from its start.
    output_depth: Option<usize>,
}

impl<'a> Tree<'a> {
    pub fn new(out: Output, input: &'a [u8], hex: bool, coloured: bool) -> Self {
        let offset_digits = format!("{:04x}", input.len()).len();
        Self { out, input, hex, coloured, offset_digits, depth: 0, output_depth: None }
    }

    fn styled(&mut self, style: Style, text: impl std::fmt::Display) {
        let style = if self.coloured { style } else { Style::new() };
        write!(self.out, "{style}{text}{style:#}");
    }

    /// The offsets, the first of `bytes`, the indent and the key.
    fn begin_line(&mut self, span: Option<Range<usize>>, bytes: &[u8], key: Option<Key<'_>>) {
        let digits = self.offset_digits;
        match span {
            Some(Range { start, end }) => {
                self.styled(OFFSETS, format_args!("{start:0digits$x}..{end:0digits$x}  "))
            }
            None => self.blank_offsets(),
        }
        if self.hex {
            let start = self.out.position();
            self.hex_line(bytes);
            self.out.pad_from(start, 3 * HEX_PER_LINE + 1);
        }
        self.out.spaces(2 * self.depth.min(DEEPEST_INDENT));
        if let depth @ DEEPEST_INDENT.. = self.depth {
            self.styled(OFFSETS, format_args!("({depth}) "));
        }
        if let Some(key) = key {
            self.styled(KEY, key);
            self.out.byte(b':');
        }
    }

    fn blank_offsets(&mut self) {
        self.out.spaces(2 * self.offset_digits + "..  ".len());
    }

    fn hex_line(&mut self, bytes: &[u8]) {
        for (index, &byte) in bytes.iter().take(HEX_PER_LINE).enumerate() {
            self.out.spaces(index.min(1)).hex(byte, 2);
        }
    }

    fn leaf(&mut self, key: Option<Key<'_>>, field: &Field<'_>) {
        let in_file = field
            .span()
            .filter(|_| self.output_depth.is_none())
            .and_then(|span| self.input.get(span));
        let bytes = in_file.or(field.span().and(field.bytes())).unwrap_or_default();
        self.begin_line(field.span(), bytes, key);
        self.out.spaces(key.iter().len());
        match field.content() {
            Content::Int(int) => self.integer(int),
            Content::Bytes(text) => self.text(text),
            _ => self.styled(OFFSETS, "absent"),
        }
        self.out.newline();
        let shown = if self.hex { bytes.len().min(LONGEST_TEXT) } else { 0 };
        for line in bytes[..shown].chunks(HEX_PER_LINE).skip(1) {
            self.blank_offsets();
            self.hex_line(line);
            self.out.newline();
        }
    }

    fn integer(&mut self, int: Integer<'_>) {
        let value = int.value();
        self.styled(NUMBER, value);
        if value > 9 {
            self.styled(OFFSETS, format_args!(" ({value:#x})"));
        }
        let applies = |known: i128| {
            known == value || (int.is_flags() && known != 0 && value & known == known)
        };
        let names = int.known_values().filter(|&(_, known)| applies(known));
        for (index, (name, _)) in
            names.take(if int.is_flags() { usize::MAX } else { 1 }).enumerate()
        {
            self.out.str(if index == 0 { " " } else { " | " });
            self.styled(NAME, name);
        }
    }

    fn text(&mut self, text: &[u8]) {
        let shown = &text[..text.len().min(LONGEST_TEXT)];
        self.styled(TEXT, format_args!("\"{}\"", shown.escape_ascii()));
        if shown.len() < text.len() {
            self.styled(OFFSETS, format_args!("... ({} bytes)", text.len()));
        }
    }

    fn enter(&mut self, key: Option<Key<'_>>, field: &Field<'_>) {
        if matches!(key, Some(Key::Name("$output", _))) {
            self.output_depth = self.output_depth.or(Some(self.depth));
        }
        let name = match field.content() {
            Content::Node(name) | Content::Blackbox(name) => Some(name),
            _ => None,
        };
        // An unlabelled rule's key says nothing more than its name.
        let key = key.filter(|key| name.is_none_or(|name| *key != Key::Name(name, 1)));
        self.begin_line(field.span(), &[], key);
        if let Some(name) = name {
            self.out.spaces(key.iter().len());
            self.styled(RULE, name);
        }
        if let Some(alternative) = field.alternative() {
            self.styled(NAME, format_args!(" @{alternative}"));
        }
        self.out.newline();
        self.depth += 1;
    }
}

impl Printer for Tree<'_> {
    fn print(&mut self, event: &Event<'_, '_>) {
        match *event {
            Event::Leaf(key, field) => self.leaf(key, field),
            Event::Enter(key, field) => self.enter(key, field),
            Event::Leave => {
                self.depth -= 1;
                self.output_depth = self.output_depth.filter(|&depth| depth < self.depth);
            }
            Event::Failed(key, error) => {
                self.begin_line(None, &[], Some(key));
                self.styled(ERROR, " error:");
                writeln!(self.out, " {}", crate::escape::printable(error));
            }
            _ => {}
        }
    }
}
