//! What a failure at run time says, in both engines.

use ipg_core::ErrorKind;

use crate::ir::{Place, Program, Target, Unit};
use crate::source::{Sources, Span};

/// A kind of failure, and its message.
pub type Problem = (ErrorKind, String);

pub struct Wording<'p> {
    pub program: &'p Program,
    pub sources: &'p Sources,
}

impl Wording<'_> {
    fn quote(&self, span: Span) -> String {
        const KEPT: usize = 24;
        let text: Vec<char> = self.sources.excerpt(span).chars().collect();
        if text.len() <= 3 * KEPT {
            return format!("`{}`", String::from_iter(text));
        }
        format!(
            "`{} ... {}`",
            String::from_iter(&text[..KEPT]).trim_end(),
            String::from_iter(&text[text.len() - KEPT..]).trim_start()
        )
    }

    /// `term` is the span of what stands on the interval.
    pub fn outside(&self, term: Span, place: &Place) -> Problem {
        let what = if place.within.is_some() { "its slice" } else { "the input" };
        (ErrorKind::OutOfBounds, format!("{} does not fit in {what}", self.quote(term)))
    }

    /// A built-in, terminal or blackbox that fails on its interval.
    pub fn unmatched(&self, unit: &Unit, term: Span) -> Problem {
        let class = |class: usize| &self.program.classes[class].name;
        let expected = match &unit.target {
            Target::Terminal(text) => format!("\"{}\"", text.escape_ascii()),
            Target::Upto { delimiter, .. } => {
                format!("\"{}\" before the end of the input", delimiter.escape_ascii())
            }
            Target::Class(id) | Target::Run { class: id, .. } => {
                format!("a byte of the class {}", class(*id))
            }
            Target::Leb128 { .. } => "a LEB128 integer that fits 64 bits".to_owned(),
            Target::Blackbox { blackbox, .. } => {
                let name = &self.program.blackboxes[*blackbox].name;
                return (ErrorKind::Blackbox, format!("the blackbox {name} refuses its input"));
            }
            _ => {
                return (
                    ErrorKind::OutOfBounds,
                    format!("the input ends too soon for {}", self.quote(term)),
                );
            }
        };
        (ErrorKind::Mismatch, format!("expected {expected}"))
    }

    pub fn not_found(&self, needle: &[u8]) -> Problem {
        (ErrorKind::Mismatch, format!("\"{}\" is not found", needle.escape_ascii()))
    }

    pub fn check(&self, condition: Span, message: Option<&str>) -> Problem {
        (
            ErrorKind::Check,
            message.map_or_else(|| format!("expected {}", self.quote(condition)), str::to_owned),
        )
    }

    pub fn no_arm(&self) -> Problem {
        (ErrorKind::Mismatch, "no arm of the switch applies".to_owned())
    }

    pub fn stuck(&self, element: Span) -> Problem {
        (ErrorKind::Mismatch, format!("the element {} does not advance", self.quote(element)))
    }

    pub fn no_value(&self, expr: Span) -> Problem {
        (ErrorKind::Arithmetic, format!("{} is out of range", self.quote(expr)))
    }

    pub fn absent(&self, expr: Span) -> Problem {
        (ErrorKind::Arithmetic, format!("{} is absent", self.quote(expr)))
    }
}
