//! Failures: cheap while alternatives are tried, and put into words at the end.

use std::fmt;

use ipg_core::{BlackboxError, Error, ErrorKind, rt};

use super::value::Value;
use crate::Grammar;
use crate::diagnostic::closest;
use crate::ir::{Place, Unit};
use crate::source::Span;
use crate::wording::Wording;

pub type Outcome<'a, T> = Result<T, Box<Failure<'a>>>;

#[derive(Clone)]
pub struct Failure<'a> {
    pub offset: usize,
    pub cause: Cause<'a>,
    /// What the failing term had built.
    pub partial: Value<'a>,
}

#[derive(Clone, Copy)]
pub enum Cause<'a> {
    Outside(Span, &'a Place),
    Unmatched(Span, &'a Unit),
    NotFound(&'a [u8]),
    Check(Span, Option<&'a str>),
    NoArm,
    Stuck(Span),
    NoValue(Span),
    Absent(Span),
    Blackbox(&'a str, BlackboxError),
    NotProvided(&'a str),
    Limit(Error),
}

impl<'a> Cause<'a> {
    pub fn at(self, offset: usize) -> Box<Failure<'a>> {
        Box::new(Failure { offset, cause: self, partial: Value::Unset })
    }
}

impl From<Error> for Box<Failure<'_>> {
    fn from(limit: Error) -> Self {
        Cause::Limit(limit).at(limit.offset())
    }
}

impl rt::Failure for Box<Failure<'_>> {
    fn is_limit(&self) -> bool {
        matches!(self.cause, Cause::Limit(_) | Cause::NotProvided(_))
    }
}

impl Failure<'_> {
    pub fn explain(&self, grammar: &Grammar) -> ParseError {
        let wording = Wording { program: &grammar.program, sources: &grammar.sources };
        let (kind, message) = match self.cause {
            Cause::Outside(term, place) => wording.outside(term, place),
            Cause::Unmatched(term, unit) => wording.unmatched(unit, term),
            Cause::NotFound(needle) => wording.not_found(needle),
            Cause::Check(condition, message) => wording.check(condition, message),
            Cause::NoArm => wording.no_arm(),
            Cause::Stuck(element) => wording.stuck(element),
            Cause::NoValue(expr) => wording.no_value(expr),
            Cause::Absent(expr) => wording.absent(expr),
            Cause::Blackbox(name, error) => (ErrorKind::Blackbox, format!("{name}: {error}")),
            Cause::Limit(limit) => (limit.kind(), limit.message().to_owned()),
            Cause::NotProvided(name) => {
                return ParseError::misuse(format!("nothing provides the blackbox `{name}`"));
            }
        };
        let mut rules = Vec::new();
        let mut next = Some(&self.partial);
        while let Some(value) = next {
            next = match value {
                Value::Node(frame, _) => {
                    rules.push(grammar.program.rules[frame.rule].name.clone());
                    frame.failed.map(|slot| &frame.slots[slot])
                }
                Value::Array(array, _) => array.elements().last().map(|last| &last.value),
                _ => None,
            };
        }
        ParseError { failure: Some((kind, self.offset)), message, rules }
    }
}

/// Why the interpreter gave no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    failure: Option<(ErrorKind, usize)>,
    message: String,
    rules: Vec<String>,
}

impl ParseError {
    pub(super) fn misuse(message: String) -> Self {
        Self { failure: None, message, rules: Vec::new() }
    }

    pub(super) fn unknown<'n>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
    ) -> Self {
        let hint = closest(name, known).map(|other| format!("; did you mean `{other}`?"));
        Self::misuse(format!("{what} `{name}`{}", hint.unwrap_or_default()))
    }

    /// How the parse failed. `None` means that the request was at fault and not the input: an
    /// unknown rule or path, or a blackbox that nothing provides.
    pub fn kind(&self) -> Option<ErrorKind> {
        self.failure.map(|(kind, _)| kind)
    }

    /// Whether the grammar rejects the input, as opposed to the interpreter not finding out.
    pub fn is_rejection(&self) -> bool {
        self.kind().is_some_and(|kind| !kind.is_limit())
    }

    /// The file offset at which the parse failed.
    pub fn offset(&self) -> Option<usize> {
        self.failure.map(|(_, offset)| offset)
    }

    /// The text of a failed `check`, or what was expected.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The rules that were being parsed, outermost first. For a lazy term they start at that term.
    pub fn rules(&self) -> &[String] {
        &self.rules
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ENDS: usize = 6;
        f.write_str(&self.message)?;
        let Some(offset) = self.offset() else { return Ok(()) };
        write!(f, " (at offset {offset}")?;
        match self.rules.len() {
            0 => {}
            count if count <= 2 * ENDS => write!(f, ", in {}", self.rules.join(" > "))?,
            count => {
                let (first, last) =
                    (self.rules[..ENDS].join(" > "), self.rules[count - ENDS..].join(" > "));
                write!(f, ", in {first} > {} more > {last}", count - 2 * ENDS)?;
            }
        }
        f.write_str(")")
    }
}

impl std::error::Error for ParseError {}
