//! `ipg`: check a grammar, parse a file with it, and compare parsers.

mod audit;
mod check;
mod diff;
mod escape;
mod facts;
mod generate;
mod grammar;
mod mutate;
mod parse;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use ipg_tools::output::Output;
use ipg_tools::unix::fatal;
use status::Status;

const GENERATE_HELP: &str =
    "`ipg --generate KIND` writes the man page (man), or completions for bash, zsh or fish.";

/// Check grammars of binary formats, parse files with them, and test other parsers
#[derive(Parser)]
#[command(name = "ipg", version, after_help = format!("{}\n\n{GENERATE_HELP}", status::HELP))]
enum Command {
    Check(check::Args),
    Parse(parse::Args),
    Gen(generate::Args),
    Diff(diff::Args),
    Mutate(mutate::Args),
    Facts(facts::Args),
    Audit(audit::Args),
}

fn main() -> ExitCode {
    fatal::exit_when_input_shrinks("ipg", Status::Unanswered as u8);
    fatal::exit_when_memory_runs_out("ipg", Status::Unanswered as u8);
    if let [flag, kind] = &Vec::from_iter(std::env::args_os().skip(1))[..]
        && flag == "--generate"
    {
        return document(&kind.to_string_lossy()).into();
    }
    match Command::parse() {
        Command::Check(args) => check::run(&args).into(),
        Command::Parse(args) => parse::run(&args).into(),
        Command::Gen(args) => generate::run(&args).into(),
        Command::Diff(args) => diff::run(&args).into(),
        Command::Mutate(args) => mutate::run(&args).into(),
        Command::Facts(args) => facts::run(&args).into(),
        Command::Audit(args) => audit::run(&args).into(),
    }
}

/// `--generate KIND`, for packagers. As a subcommand it would be mistaken for `gen`.
fn document(kind: &str) -> Status {
    match ipg_tools::generate::generate(Command::command(), kind) {
        Ok(text) => {
            Output::stdout("ipg", Status::Unanswered as u8).bytes(&text);
            Status::Yes
        }
        Err(problem) => Status::Unanswered.because("--generate".as_ref(), problem),
    }
}
