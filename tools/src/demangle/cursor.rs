//! A position in a mangled name, and the bounds that every demangler works within.

/// How deeply the parts of a name may nest. It keeps the stack small.
const MAX_DEPTH: u32 = 1024;

/// The unread part of a name.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(rest: &'a [u8]) -> Self {
        Self { rest }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// The next byte, or 0 at the end.
    pub fn peek(&self) -> u8 {
        self.peek_at(0)
    }

    pub fn peek_at(&self, index: usize) -> u8 {
        self.rest.get(index).copied().unwrap_or(0)
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest.starts_with(text.as_bytes())
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    pub fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..length)
    }

    pub fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let length = self.rest.iter().take_while(|byte| wanted(byte)).count();
        self.take(length).unwrap_or_default()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.sees(text) && self.take(text.len()).is_some()
    }

    pub fn expect(&mut self, text: &str) -> Option<()> {
        self.eat(text).then_some(())
    }

    /// The entry of `table` whose code comes next.
    pub fn eat_one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(code, _)| self.eat(code)).map(|&(_, value)| value)
    }

    /// One or more decimal digits.
    pub fn decimal(&mut self) -> Option<usize> {
        self.peek().is_ascii_digit().then_some(())?;
        self.take_while(u8::is_ascii_digit).iter().try_fold(0usize, |value, digit| {
            value.checked_mul(10)?.checked_add(usize::from(digit - b'0'))
        })
    }
}

/// What is left of the depth and the work allowed for one name. Back references let a short name
/// stand for an endless or enormous one.
pub struct Budget {
    depth: u32,
    steps: usize,
}

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self { depth: 0, steps }
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop)
    }

    pub fn enter(&mut self) -> Option<()> {
        self.spend(1)?;
        (self.depth <= MAX_DEPTH).then(|| self.depth += 1)
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }
}

/// The readable name, appended to the caller's buffer up to a limit.
pub struct Output<'o> {
    pub bytes: &'o mut Vec<u8>,
    /// Each byte written costs one step.
    pub budget: Budget,
}

impl Output<'_> {
    pub fn put(&mut self, text: impl AsRef<[u8]>) -> Option<()> {
        self.budget.spend(text.as_ref().len())?;
        self.bytes.extend_from_slice(text.as_ref());
        Some(())
    }
}
