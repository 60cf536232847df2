//! `ipg parse`: the interpreter's tree, for people or as JSON.

mod json;
mod tree;

use std::path::PathBuf;

use ipg_core::{ErrorKind, Limits};
use ipg_gen::{Event, Field, Grammar, Interpreter, Key, ParseError};
use ipg_tools::output::Output;

use crate::grammar;
use crate::status::Status;

/// Parse a file with a grammar, and print the tree
#[derive(clap::Args)]
pub struct Args {
    #[arg(help = grammar::HELP)]
    grammar: PathBuf,
    /// The file to parse; `-` is standard input
    file: PathBuf,
    /// Start at this rule, and not at the first
    #[arg(long, value_name = "NAME")]
    rule: Option<String>,
    /// Print only this part, such as `sections[3].name`, and parse only what it needs
    #[arg(long)]
    path: Option<String>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    /// Add "$span": [start, end] to each JSON object
    #[arg(long, requires = "json")]
    spans: bool,
    /// Set each field beside its bytes
    #[arg(long, conflicts_with = "json")]
    hex: bool,
    /// Do not run lazy blackboxes, such as decompressors
    #[arg(long)]
    skip_blackboxes: bool,
    /// When to print in colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: clap::ColorChoice,
    /// The work budget [default: a million, and 64 for each byte]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// How deep recursive rules may nest [default: 250000]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
}

pub fn run(args: &Args) -> Status {
    parse(args).unwrap_or_else(|status| status)
}

fn parse(args: &Args) -> Result<Status, Status> {
    let grammar = grammar::load(&args.grammar)?;
    let interpreter = args.interpreter(&grammar)?;
    let input = grammar::read(&args.file)?;
    let root = interpreter.parse(&*input).map_err(|error| {
        if error.is_rejection()
            && !args.json
            && let Ok(again) = args.interpreter(&grammar).map(Interpreter::skip_blackboxes)
            && let Some(partial) = again.partial_tree(&*input)
        {
            // The parse's own failure is the one to report.
            let _ = args.print(&again, &partial, &input);
        }
        args.report(&error)
    })?;
    let path = args.path.as_deref().unwrap_or_default();
    let part = interpreter.get(&root, path).map_err(|error| args.report(&error))?;
    let failures = args.print(&interpreter, &part, &input).map_err(|error| args.report(&error))?;
    Ok(match (failures.first, failures.count) {
        (None, _) => Status::Yes,
        (Some(first), 1) => Status::No.because(&args.file, first),
        (Some(first), count) => {
            Status::No.because(&args.file, format_args!("{count} lazy parts fail, first {first}"))
        }
    })
}

impl Args {
    fn interpreter<'g>(&self, grammar: &'g Grammar) -> Result<Interpreter<'g>, Status> {
        let mut limits = Limits::new();
        limits = self.max_steps.map_or(limits, |steps| limits.steps(steps));
        limits = self.max_depth.map_or(limits, |depth| limits.depth(depth));
        let mut interpreter = Interpreter::new(grammar).limits(limits);
        if self.skip_blackboxes {
            interpreter = interpreter.skip_blackboxes();
        }
        match &self.rule {
            Some(rule) => interpreter
                .rule(rule)
                .map_err(|error| Status::Unanswered.because(&self.grammar, error)),
            None => Ok(interpreter),
        }
    }

    fn report(&self, error: &ParseError) -> Status {
        let (status, advice) = match error.kind() {
            Some(ErrorKind::WorkLimit) => (Status::Unanswered, "; --max-steps raises it"),
            Some(ErrorKind::DepthLimit) => (Status::Unanswered, "; --max-depth raises it"),
            _ if error.is_rejection() => (Status::No, ""),
            _ => (Status::Unanswered, ""),
        };
        status.because(&self.file, format_args!("{error}{advice}"))
    }

    fn print(
        &self,
        interpreter: &Interpreter<'_>,
        field: &Field<'_>,
        input: &[u8],
    ) -> Result<Failures, ParseError> {
        let out = Output::stdout("ipg", Status::Unanswered as u8);
        let mut printer: Box<dyn Printer> = match self.json {
            true => Box::new(json::Json::new(out, self.spans)),
            false => Box::new(tree::Tree::new(out, input, self.hex, self.is_coloured())),
        };
        let mut failures =
            Failures { path: self.path.clone().unwrap_or_default(), ..Failures::default() };
        interpreter.walk(field, |event| {
            failures.note(&event);
            printer.print(&event);
        })?;
        Ok(failures)
    }

    fn is_coloured(&self) -> bool {
        match self.color {
            clap::ColorChoice::Auto => {
                anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never
            }
            choice => choice == clap::ColorChoice::Always,
        }
    }
}

trait Printer {
    fn print(&mut self, event: &Event<'_, '_>);
}

/// The lazy parts that have failed.
#[derive(Default)]
struct Failures {
    count: usize,
    /// Its path and its error.
    first: Option<String>,
    /// Of the field that is being walked, with its length before each of its keys.
    path: String,
    lengths: Vec<usize>,
}

impl Failures {
    fn note(&mut self, event: &Event<'_, '_>) {
        match event {
            Event::Enter(key, _) => self.enter(*key),
            Event::Leave => self.leave(),
            Event::Failed(key, error) => {
                self.count += 1;
                self.enter(Some(*key));
                self.first.get_or_insert_with(|| format!("{}: {error}", self.path));
                self.leave();
            }
            _ => {}
        }
    }

    fn enter(&mut self, key: Option<Key<'_>>) {
        self.lengths.push(self.path.len());
        if matches!(key, Some(Key::Name(..))) && !self.path.is_empty() {
            self.path.push('.');
        }
        self.path.extend(key.map(|key| key.to_string()));
    }

    fn leave(&mut self) {
        self.path.truncate(self.lengths.pop().unwrap_or(0));
    }
}
