//! `ipg check`

use std::path::PathBuf;

use crate::grammar;
use crate::status::Status;

/// Check grammars: names, attributes, types and termination
#[derive(clap::Args)]
pub struct Args {
    #[arg(required = true, value_name = "GRAMMAR", help = grammar::HELP)]
    grammars: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Status {
    let check = |path: &PathBuf| match grammar::check(path) {
        Ok(checked) => {
            grammar::show(
                checked.as_ref().map_or_else(|errors| errors, |grammar| grammar.warnings()),
            );
            if checked.is_ok() { Status::Yes } else { Status::No }
        }
        Err(status) => status,
    };
    args.grammars.iter().map(check).fold(Status::Yes, Status::max)
}
