//! Interval parsers written in Rust, with the meaning that the same terms have in a grammar.
//!
//! A parser is a function of a [`Scope`]: the local input, and where the next term starts. Since
//! it is ordinary Rust, nothing proves that it terminates.
//!
//! ```
//! use ipg_core::combinators::{Parser, Scope, array, bytes, eoi, int, text};
//!
//! // File -> "v1" / "v2", a count, that many offsets, and at each offset the rest of the file.
//! fn file<'a>(scope: &mut Scope<'a>) -> Result<Vec<&'a [u8]>, ipg_core::Error> {
//!     let version = text(b"v1").or(text(b"v2"));
//!     let (_, count) = version.and(int(u8::from_le_bytes)).parse(scope)?;
//!     let offsets: Vec<u8> = array(0..count, |_| int(u8::from_le_bytes)).parse(scope)?;
//!     let end = eoi(scope)?;
//!     array(offsets, |offset| bytes.at(offset.into(), end)).parse(scope)
//! }
//!
//! let (tails, read) = file.run(b"v2\x02\x05\x06ab")?;
//! assert_eq!((tails, read), (vec![&b"ab"[..], b"b"], 7));
//! # Ok::<(), ipg_core::Error>(())
//! ```
//!
//! [`Parser::run`] gives what a blackbox returns, so a combinator can serve as one:
//!
//! ```
//! use ipg_core::combinators::{Parser, int, text};
//! use ipg_core::{BlackboxError, Sink};
//!
//! // blackbox tagged -> (value: u16);
//! fn tagged(input: &[u8], _: &mut dyn Sink) -> Result<(usize, u16), BlackboxError> {
//!     let ((_, value), read) = text(b"#").and(int(u16::from_be_bytes)).run(input)?;
//!     Ok((read, value))
//! }
//! assert_eq!(tagged(b"#\x01\x02..", &mut Vec::new()), Ok((3, 258)));
//! ```

use crate::rt::{self, Extent, Site};
use crate::{Error, ErrorKind, Input};

const INTERVAL: &Site = &Site::new(ErrorKind::OutOfBounds, "", "an interval is outside the input");
const TOO_SHORT: &Site = &Site::new(ErrorKind::OutOfBounds, "", "the input ends too soon");
const MISMATCH: &Site = &Site::new(ErrorKind::Mismatch, "", "the bytes are not the expected ones");
const CHECK: &Site = &Site::new(ErrorKind::Check, "", "a check does not hold");

/// The local input of a parser, and what has been touched of it.
#[derive(Clone, Copy, Debug)]
pub struct Scope<'a> {
    input: Input<'a>,
    here: usize,
    touched: Extent,
}

impl<'a> Scope<'a> {
    fn new(input: Input<'a>) -> Self {
        Self { input, here: 0, touched: Extent::untouched(input.len()) }
    }

    /// Where the next term starts, unless it has an interval.
    pub fn here(&self) -> usize {
        self.here
    }

    fn rest(&self) -> &'a [u8] {
        self.input.bytes().get(self.here..).unwrap_or_default()
    }

    fn place(&mut self, term: Extent) {
        self.touched.touch(term);
        self.here = term.end;
    }

    fn read(&mut self, len: usize) {
        self.place(Extent::from(self.here..self.here + len));
    }

    fn fail(&self, site: &'static Site) -> Error {
        site.at(self.input.offset() + self.here)
    }
}

/// A parser that gives a `T`. Every function of a [`Scope`] is one.
pub trait Parser<'a, T>: Sized {
    /// Parses at the scope's position, and moves that to where this parser ended.
    fn parse(&self, scope: &mut Scope<'a>) -> Result<T, Error>;

    /// Parses a whole input. Gives the value, and one past the last byte touched.
    fn run(&self, input: impl Into<Input<'a>>) -> Result<(T, usize), Error> {
        let mut scope = Scope::new(input.into());
        Ok((self.parse(&mut scope)?, scope.touched.end))
    }

    /// Runs this parser on the interval `[left, right]`, which is all that it sees.
    fn at(self, left: usize, right: usize) -> impl Parser<'a, T> {
        move |scope: &mut Scope<'a>| {
            let input = scope.input.interval(left, right).ok_or(scope.fail(INTERVAL))?;
            let mut inner = Scope::new(input);
            let value = self.parse(&mut inner)?;
            scope.place(inner.touched.shifted(left));
            Ok(value)
        }
    }

    /// Runs this parser on the next `len` bytes, and owns them all: a grammar's `A[len]`.
    fn sized(self, len: usize) -> impl Parser<'a, T> {
        move |scope: &mut Scope<'a>| {
            let input = scope.input.interval(scope.here, scope.here.saturating_add(len));
            let (value, _) = self.run(input.ok_or(scope.fail(INTERVAL))?)?;
            scope.read(len);
            Ok(value)
        }
    }

    /// Biased choice: `other` is tried only if this parser fails.
    fn or(self, other: impl Parser<'a, T>) -> impl Parser<'a, T> {
        move |scope: &mut Scope<'a>| {
            let before = *scope;
            self.parse(scope).or_else(|first| {
                if first.kind().is_limit() {
                    return Err(first);
                }
                *scope = before;
                other.parse(scope).map_err(|second| rt::furthest(first, second))
            })
        }
    }

    /// Sequence: this parser, then `next`.
    fn and<U>(self, next: impl Parser<'a, U>) -> impl Parser<'a, (T, U)> {
        move |scope: &mut Scope<'a>| Ok((self.parse(scope)?, next.parse(scope)?))
    }

    /// Sequence: this parser, then the one that `next` makes from its value.
    fn then<U, P: Parser<'a, U>>(self, next: impl Fn(T) -> P) -> impl Parser<'a, U> {
        move |scope: &mut Scope<'a>| next(self.parse(scope)?).parse(scope)
    }

    /// Changes the value.
    fn map<U>(self, change: impl Fn(T) -> U) -> impl Parser<'a, U> {
        move |scope: &mut Scope<'a>| self.parse(scope).map(&change)
    }

    /// Fails unless the value passes a test.
    fn check(self, holds: impl Fn(&T) -> bool) -> impl Parser<'a, T> {
        move |scope: &mut Scope<'a>| {
            Some(self.parse(scope)?).filter(&holds).ok_or(scope.fail(CHECK))
        }
    }
}

impl<'a, T, F: Fn(&mut Scope<'a>) -> Result<T, Error>> Parser<'a, T> for F {
    fn parse(&self, scope: &mut Scope<'a>) -> Result<T, Error> {
        self(scope)
    }
}

/// The length of the local input. It touches nothing.
pub fn eoi(scope: &mut Scope<'_>) -> Result<usize, Error> {
    Ok(scope.input.len())
}

/// The rest of the local input.
pub fn bytes<'a>(scope: &mut Scope<'a>) -> Result<&'a [u8], Error> {
    let rest = scope.rest();
    scope.read(rest.len());
    Ok(rest)
}

/// A terminal: exactly these bytes.
pub fn text<'a>(expected: &[u8]) -> impl Parser<'a, ()> {
    move |scope: &mut Scope<'a>| {
        if !scope.rest().starts_with(expected) {
            return Err(scope.fail(MISMATCH));
        }
        scope.read(expected.len());
        Ok(())
    }
}

/// An integer of `N` bytes, such as `int(u32::from_le_bytes)`.
pub fn int<'a, T, const N: usize>(decode: fn([u8; N]) -> T) -> impl Parser<'a, T> {
    move |scope: &mut Scope<'a>| {
        let bytes = *scope.rest().first_chunk().ok_or(scope.fail(TOO_SHORT))?;
        scope.read(N);
        Ok(decode(bytes))
    }
}

/// An array: one element for each index, gathered into any collection.
pub fn array<'a, I: IntoIterator + Clone, T, P: Parser<'a, T>, C: FromIterator<T>>(
    indexes: I,
    element: impl Fn(I::Item) -> P,
) -> impl Parser<'a, C> {
    move |scope: &mut Scope<'a>| {
        indexes.clone().into_iter().map(|index| element(index).parse(scope)).collect()
    }
}
