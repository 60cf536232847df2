//! The fields of a file: the leaves of its tree that stand for bytes of it.

use std::collections::HashSet;
use std::ops::Range;

use ipg_gen::{Content, Encoding, Event, Grammar, Interpreter, Key, ParseError};

/// Those after this many are left alone, which bounds the memory.
const MOST_FIELDS: usize = 1_000_000;
/// A field below this many others is left alone, since its path is held whole.
const DEEPEST: usize = 64;
/// Up to this many bytes of a node that no field of it covers are a field: a signature, or padding.
const LONGEST_GAP: usize = 16;

pub struct Field {
    pub path: String,
    /// Never empty.
    pub span: Range<usize>,
    /// None for plain bytes.
    pub integer: Option<Integer>,
    /// Those of its edges that lie inside the file and belong to no earlier field.
    pub cuts: Vec<usize>,
}

pub struct Integer {
    pub value: i128,
    pub encoding: Encoding,
    /// In bits.
    pub width: u32,
    pub meaning: Meaning,
}

pub enum Meaning {
    Number,
    Enum(Vec<i128>),
    Flags,
}

/// A node or array that the walk is inside.
struct Open {
    /// The length of the path without it.
    outer_path: usize,
    span: Option<Range<usize>>,
    is_array: bool,
    covered: Vec<Range<usize>>,
}

#[derive(Default)]
struct Collector<'a> {
    input: &'a [u8],
    path: String,
    open: Vec<Open>,
    fields: Vec<Field>,
    /// Each field's span, and whether it is an integer. A grammar can reach one by many paths.
    known: HashSet<(Range<usize>, bool)>,
    edges: HashSet<usize>,
}

/// The fields in the order of the tree. Lazy parts that fail, and those past a limit, have none.
pub fn of(grammar: &Grammar, input: &[u8]) -> Result<Vec<Field>, ParseError> {
    let interpreter = Interpreter::new(grammar).skip_blackboxes();
    let root = interpreter.parse(input)?;
    let mut collector = Collector { input, edges: [0, input.len()].into(), ..Collector::default() };
    let walked = interpreter.walk(&root, |event| match event {
        Event::Leaf(key, field) => {
            collector.enter(key, field);
            collector.leaf(field);
            collector.leave();
        }
        Event::Enter(key, field) => {
            collector.enter(key, field);
            if matches!(field.content(), Content::Blackbox(_)) {
                collector.leaf(field);
            }
        }
        Event::Leave => collector.leave(),
        _ => {}
    });
    match walked {
        Err(error) if collector.fields.is_empty() => Err(error),
        _ => Ok(collector.fields),
    }
}

impl Collector<'_> {
    fn enter(&mut self, key: Option<Key<'_>>, field: &ipg_gen::Field<'_>) {
        let (outer_path, is_array) = (self.path.len(), matches!(field.content(), Content::Array));
        if matches!(key, Some(Key::Name(..))) && outer_path > 0 {
            self.path.push('.');
        }
        self.path.extend(key.map(|key| key.to_string()));
        self.open.push(Open { outer_path, span: field.span(), is_array, covered: Vec::new() });
    }

    fn leaf(&mut self, field: &ipg_gen::Field<'_>) {
        let Some(open) = self.open.last_mut() else { return };
        let Some(span) = open.span.clone() else { return };
        // What was read inside a string of the grammar has a span that is not the file's.
        let written = self.input.get(span.clone());
        let integer = match field.content() {
            Content::Int(integer) => Integer::new(integer, span.len()),
            _ => None,
        };
        let is_in_file = match (&integer, field.bytes()) {
            (Some(integer), _) => written == Some(&integer.encode(integer.value, span.len())),
            (_, Some(bytes)) => written.is_some_and(|written| std::ptr::eq(written, bytes)),
            _ => written.is_some(),
        };
        if is_in_file {
            open.covered.push(span.clone());
            self.add(String::new(), span, integer);
        } else {
            open.span = None;
        }
    }

    fn leave(&mut self) {
        let Some(Open { outer_path, span, is_array, mut covered }) = self.open.pop() else {
            return;
        };
        covered.sort_by_key(|part| part.start);
        if let Some(span) = span.clone().filter(|span| !is_array && span.end <= self.input.len()) {
            let mut start = span.start;
            for part in covered.iter().chain([&(span.end..span.end)]) {
                let gap = start..part.start.min(span.end);
                if (1..=LONGEST_GAP).contains(&gap.len()) {
                    self.add(format!("@{}", start - span.start), gap, None);
                }
                start = start.max(part.end);
            }
        }
        self.path.truncate(outer_path);
        let ends = covered.first().zip(covered.iter().map(|part| part.end).max());
        if let Some(outer) = self.open.last_mut() {
            outer.covered.extend(span.or(ends.map(|(first, end)| first.start..end)));
        }
    }

    fn add(&mut self, suffix: String, span: Range<usize>, integer: Option<Integer>) {
        let has_room = self.fields.len() < MOST_FIELDS && self.open.len() <= DEEPEST;
        if has_room && self.known.insert((span.clone(), integer.is_some())) {
            let cuts = [span.start, span.end].into_iter().filter(|&edge| self.edges.insert(edge));
            let (path, cuts) = (self.path.clone() + &suffix, cuts.collect());
            self.fields.push(Field { path, span, integer, cuts });
        }
    }
}

impl Integer {
    fn new(integer: ipg_gen::Integer<'_>, len: usize) -> Option<Self> {
        let encoding = integer.encoding()?;
        let per_byte = if matches!(encoding, Encoding::Leb128 { .. }) { 7 } else { 8 };
        let named: Vec<i128> = integer.known_values().map(|(_, value)| value).collect();
        let meaning = match named.is_empty() {
            _ if integer.is_flags() => Meaning::Flags,
            true => Meaning::Number,
            false => Meaning::Enum(named),
        };
        let width = (per_byte * len as u32).min(u64::BITS);
        Some(Self { value: integer.value(), encoding, width, meaning })
    }
}
