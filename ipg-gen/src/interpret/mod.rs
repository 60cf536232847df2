//! The interpreter: the plain statement of what a grammar means.
//!
//! `rules`, `terms`, `units`, `loops` and `expressions` are the semantics. The rest shows results.

mod error;
mod expressions;
mod field;
mod loops;
mod navigate;
mod rules;
mod terms;
mod units;
mod value;
mod walk;

use std::cell::RefCell;

use ipg_core::rt::Context;
use ipg_core::{Input, Limits};

use crate::Grammar;
use crate::ir::{RuleId, START};
use error::Outcome;
pub use error::ParseError;
pub use field::{Content, Encoding, Field, Integer, Key};
use rules::Machine;
use value::Value;
pub use walk::Event;

/// Parses with a [`Grammar`] at run time. All that one interpreter does shares one work budget.
///
/// ```
/// use ipg_gen::{Grammar, Interpreter};
///
/// let grammar = Grammar::new("words.ipg", "Words -> n:u8 words:lazy for i = 0 to n do u16be;")?;
/// let interpreter = Interpreter::new(&grammar);
/// let root = interpreter.parse(b"\x02\x00\x07\x01\x00")?;
/// assert_eq!(interpreter.get(&root, "words[1]")?.int(), Some(256));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Interpreter<'g> {
    grammar: &'g Grammar,
    start: RuleId,
    runs_blackboxes: bool,
    budget: RefCell<Context<()>>,
}

impl<'g> Interpreter<'g> {
    /// One that starts at the first rule, under the default limits.
    pub fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            start: START,
            runs_blackboxes: true,
            budget: RefCell::new(Context::new(Limits::new())),
        }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { budget: RefCell::new(Context::new(limits)), ..self }
    }

    /// Starts at another rule.
    pub fn rule(self, name: &str) -> Result<Self, ParseError> {
        let rules =
            self.grammar.program.rules.iter().enumerate().filter(|(_, rule)| rule.parent.is_none());
        match rules.clone().find(|(_, rule)| rule.name == name) {
            Some((start, _)) => Ok(Self { start, ..self }),
            None => Err(ParseError::unknown(
                "the grammar has no rule",
                name,
                rules.map(|(_, rule)| rule.name.as_str()),
            )),
        }
    }

    /// Makes [`walk`](Self::walk) leave lazy blackboxes alone, as a generated `validate()` does.
    #[must_use]
    pub fn skip_blackboxes(self) -> Self {
        Self { runs_blackboxes: false, ..self }
    }

    /// Parses all that is not lazy, and gives the root of the tree.
    pub fn parse<'a>(&self, input: impl Into<Input<'a>>) -> Result<Field<'a>, ParseError>
    where
        'g: 'a,
    {
        let rule = &self.grammar.program.rules[self.start];
        if !rule.parameters.is_empty() {
            return Err(ParseError::misuse(format!(
                "a parse cannot start at `{}`, which takes arguments",
                rule.name
            )));
        }
        self.finish(self.parse_root(self.start, input.into(), Vec::new()))
    }

    /// What the parse had built when it failed, or the whole tree if it does not fail.
    pub fn partial_tree<'a>(&self, input: impl Into<Input<'a>>) -> Option<Field<'a>>
    where
        'g: 'a,
    {
        self.grammar.program.rules[self.start].parameters.is_empty().then_some(())?;
        let root = self
            .parse_root(self.start, input.into(), Vec::new())
            .unwrap_or_else(|failure| failure.partial);
        matches!(root, Value::Node(..)).then(|| Field::new(self.grammar, root))
    }

    fn parse_root<'a>(
        &self,
        rule: RuleId,
        input: Input<'a>,
        arguments: Vec<Value<'a>>,
    ) -> Outcome<'a, Value<'a>>
    where
        'g: 'a,
    {
        self.run(|machine| {
            machine.cx.cover(input.len());
            machine.rule(rule, input, arguments)
        })
    }

    /// Runs one parse or forcing, with memo tables of its own.
    fn run<'a, T>(&self, parse: impl FnOnce(&mut Machine<'a, '_>) -> T) -> T
    where
        'g: 'a,
    {
        self.budget.borrow_mut().lend(|cx| parse(&mut Machine { grammar: self.grammar, cx }))
    }

    fn finish<'a>(&self, outcome: Outcome<'a, Value<'a>>) -> Result<Field<'a>, ParseError>
    where
        'g: 'a,
    {
        outcome
            .map(|value| Field::new(self.grammar, value))
            .map_err(|failure| failure.explain(self.grammar))
    }
}
