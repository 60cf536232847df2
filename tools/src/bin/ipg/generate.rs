//! `ipg gen`

use std::path::PathBuf;

use ipg_tools::output::Output;

use crate::grammar;
use crate::status::Status;

/// Print the Rust that a build script generates from a grammar
#[derive(clap::Args)]
pub struct Args {
    #[arg(help = grammar::HELP)]
    grammar: PathBuf,
}

pub fn run(args: &Args) -> Status {
    grammar::load(&args.grammar).map_or_else(
        |status| status,
        |grammar| {
            grammar::show(grammar.warnings());
            Output::stdout("ipg", Status::Unanswered as u8).str(&grammar.generate());
            Status::Yes
        },
    )
}
