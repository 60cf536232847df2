//! Which members the command line asks for.

use crate::console::{Console, text};
use crate::pattern::{Matching, Pattern};
use crate::status::Status;

/// The patterns to include and exclude, and which of them have matched in one archive.
pub struct Selection<'a> {
    included: Vec<Wish<'a>>,
    excluded: Vec<Wish<'a>>,
}

struct Wish<'a> {
    text: &'a [u8],
    pattern: Pattern,
    matched: bool,
}

impl<'a> Selection<'a> {
    pub fn new(included: &'a [Vec<u8>], excluded: &'a [Vec<u8>], matching: Matching) -> Self {
        let wish = |text: &'a Vec<u8>| Wish {
            text,
            pattern: Pattern::new(text, matching),
            matched: false,
        };
        Self {
            included: included.iter().map(wish).collect(),
            excluded: excluded.iter().map(wish).collect(),
        }
    }

    /// Whether no pattern was given.
    pub fn is_everything(&self) -> bool {
        self.included.is_empty() && self.excluded.is_empty()
    }

    /// Whether the member is wanted. As in UnZip, only the first pattern that matches is credited.
    #[inline]
    pub fn selects(&mut self, name: &[u8]) -> bool {
        (self.included.is_empty() || credit_first(&mut self.included, name))
            && !credit_first(&mut self.excluded, name)
    }

    /// Names the patterns that matched nothing.
    pub fn report_unmatched(&self, console: &mut Console) -> Status {
        let mut status = Status::Success;
        for wish in self.included.iter().filter(|wish| !wish.matched) {
            console.complain(text!("caution: filename not matched:  ", wish.text, "\n"));
            status = Status::NoMatch;
        }
        for wish in self.excluded.iter().filter(|wish| !wish.matched) {
            console.complain(text!("caution: excluded filename not matched:  ", wish.text, "\n"));
        }
        status
    }
}

#[inline]
fn credit_first(wishes: &mut [Wish], name: &[u8]) -> bool {
    let wish = wishes.iter_mut().find(|wish| wish.pattern.matches(name));
    wish.map(|wish| wish.matched = true).is_some()
}
