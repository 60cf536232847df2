//! Wildcards, for members and for archives.

/// The options that bear on matching.
#[derive(Clone, Copy, Default)]
pub struct Matching {
    /// `-C`
    pub ignore_case: bool,
    /// `-W`: only `**` crosses a slash.
    pub stop_at_slash: bool,
}

/// A character, or a byte that is not part of one, moved beyond Unicode.
type Unit = u32;

const SLASH: Unit = b'/' as Unit;

enum Token {
    Literal(Unit),
    Any,
    Set { negated: bool, ranges: Vec<(Unit, Unit)> },
    Star { crosses_slash: bool },
}

/// A compiled pattern. Matching takes polynomial time, however many stars it has.
pub struct Pattern {
    /// The whole pattern, if comparing bytes is all that it takes.
    literal: Option<Vec<u8>>,
    tokens: Vec<Token>,
    matching: Matching,
}

/// Whether `text` has a wildcard that no backslash disarms.
pub fn is_wild(text: &[u8]) -> bool {
    let mut bytes = text.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'*' | b'?' | b'[' => return true,
            _ => {}
        }
    }
    false
}

impl Pattern {
    pub fn new(text: &[u8], matching: Matching) -> Self {
        let plain = !matching.ignore_case && !is_wild(text) && !text.contains(&b'\\');
        // A malformed pattern matches nothing, like an empty set.
        let nothing = || vec![Token::Set { negated: false, ranges: Vec::new() }];
        let tokens = tokenize(text, matching).unwrap_or_else(nothing);
        Self { literal: plain.then(|| text.to_vec()), tokens, matching }
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        if let Some(literal) = &self.literal {
            return literal == name;
        }
        let (mut index, mut rest) = (0, name);
        // Where to go on if the last star of each kind takes one more character.
        let (mut near, mut far) = (None, None);
        loop {
            match (self.tokens.get(index), split_unit(rest, self.matching)) {
                (None, None) => return true,
                (Some(&Token::Star { crosses_slash }), _) => {
                    index += 1;
                    let resume = Some((index, rest));
                    (near, far) = if crosses_slash { (None, resume) } else { (resume, far) };
                }
                (Some(token), Some((unit, tail))) if self.accepts(token, unit) => {
                    (index, rest) = (index + 1, tail);
                }
                _ => {
                    near = self.advance(near, false);
                    if near.is_none() {
                        far = self.advance(far, true);
                    }
                    let Some(resume) = near.or(far) else { return false };
                    (index, rest) = resume;
                }
            }
        }
    }

    fn advance<'a>(
        &self,
        resume: Option<(usize, &'a [u8])>,
        crosses_slash: bool,
    ) -> Option<(usize, &'a [u8])> {
        let (index, rest) = resume?;
        let (unit, tail) = split_unit(rest, self.matching)?;
        (crosses_slash || unit != SLASH).then_some((index, tail))
    }

    fn accepts(&self, token: &Token, unit: Unit) -> bool {
        match token {
            Token::Literal(literal) => *literal == unit,
            Token::Any => !(self.matching.stop_at_slash && unit == SLASH),
            Token::Set { negated, ranges } => {
                ranges.iter().any(|&(low, high)| (low..=high).contains(&unit)) != *negated
            }
            Token::Star { .. } => false,
        }
    }
}

fn tokenize(mut text: &[u8], matching: Matching) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        tokens.push(if take(&mut text, b'*') {
            Token::Star { crosses_slash: take(&mut text, b'*') || !matching.stop_at_slash }
        } else if take(&mut text, b'?') {
            Token::Any
        } else if take(&mut text, b'[') {
            let negated = take(&mut text, b'!') || take(&mut text, b'^');
            let mut ranges = Vec::new();
            while !take(&mut text, b']') {
                let low = take_literal(&mut text, matching)?;
                let is_range = !text.starts_with(b"-]") && take(&mut text, b'-');
                ranges.push((low, if is_range { take_literal(&mut text, matching)? } else { low }));
            }
            Token::Set { negated, ranges }
        } else {
            Token::Literal(take_literal(&mut text, matching)?)
        });
    }
    Some(tokens)
}

fn take(text: &mut &[u8], byte: u8) -> bool {
    text.strip_prefix(&[byte]).map(|rest| *text = rest).is_some()
}

fn take_literal(text: &mut &[u8], matching: Matching) -> Option<Unit> {
    take(text, b'\\');
    let unit;
    (unit, *text) = split_unit(text, matching)?;
    Some(unit)
}

fn split_unit(text: &[u8], matching: Matching) -> Option<(Unit, &[u8])> {
    let (&first, tail) = text.split_first()?;
    if first.is_ascii() {
        let first = if matching.ignore_case { first.to_ascii_lowercase() } else { first };
        return Some((first.into(), tail));
    }
    let start = text[..text.len().min(4)].utf8_chunks().next()?;
    let Some(character) = start.valid().chars().next() else {
        return Some((Unit::from(char::MAX) + Unit::from(first), tail));
    };
    let folded = if matching.ignore_case { character.to_lowercase().next()? } else { character };
    Some((folded.into(), &text[character.len_utf8()..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(pattern: &str, name: &str, stop_at_slash: bool) -> bool {
        let matching = Matching { ignore_case: false, stop_at_slash };
        Pattern::new(pattern.as_bytes(), matching).matches(name.as_bytes())
    }

    #[test]
    fn wildcards_match_characters() {
        for (pattern, name) in [("*.c", "d/a.c"), ("?", "é"), ("[!a-c]", "d"), ("[[]\\*", "[*")] {
            assert!(matches(pattern, name, false), "{pattern}");
        }
        for (pattern, name) in [("*.c", "a.cc"), ("??", "é"), ("[^a-c]", "b"), ("[a", "[a")] {
            assert!(!matches(pattern, name, false), "{pattern}");
        }
    }

    #[test]
    fn only_two_stars_cross_a_slash_when_asked() {
        assert!(!matches("*.c", "d/a.c", true));
        assert!(matches("**.c", "d/a.c", true));
        assert!(matches("**/a*c", "a/ab/abc", true));
        assert!(!matches("??*/*", "a/b/foo", true));
    }

    #[test]
    fn many_stars_fail_without_trying_every_split() {
        assert!(!matches(&("*a".repeat(40) + "b"), &"a".repeat(200), false));
    }
}
