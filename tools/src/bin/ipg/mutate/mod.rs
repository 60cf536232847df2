//! `ipg mutate`: variants of a file, each with one field of its tree changed.

mod changes;
mod fields;
mod variant;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ipg_tools::input::describe;
use ipg_tools::output::Output;

use crate::escape::printable;
use crate::grammar;
use crate::status::Status;
pub use variant::{Variant, variants};

/// File systems allow a name 255 bytes.
const LONGEST_NAME_PART: usize = 100;

/// Write variants of a file, each with one field changed, and print what changed
#[derive(clap::Args)]
pub struct Args {
    #[arg(help = grammar::HELP)]
    grammar: PathBuf,
    /// The file to change; `-` is standard input
    file: PathBuf,
    /// How many variants to write
    #[arg(short = 'n', long, value_name = "N", default_value_t = 100)]
    count: usize,
    /// The same seed gives the same variants
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The folder to write them to, which is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Status {
    mutate(args).unwrap_or_else(|status| status)
}

fn mutate(args: &Args) -> Result<Status, Status> {
    let grammar = grammar::load(&args.grammar)?;
    let input = grammar::read(&args.file)?;
    let variants = variants(&grammar, &input, args.seed).map_err(|error| {
        if error.is_rejection() { Status::No } else { Status::Unanswered }
            .because(&args.file, error)
    })?;
    let unwritable = |path: &Path, error| Status::Unanswered.because(path, describe(&error));
    fs::create_dir_all(&args.output).map_err(|error| unwritable(&args.output, error))?;

    let mut out = Output::stdout("ipg", Status::Unanswered as u8);
    let mut written = 0;
    for variant in variants.take(args.count) {
        written += 1;
        let record = variant.to_string();
        let mut path = args.output.join(format!("{written:06}-{}", name_part(&record)));
        path.add_extension(args.file.extension().unwrap_or_default());
        write_new(&path, &variant.apply(&input)).map_err(|error| unwritable(&path, error))?;
        writeln!(out, "{}\t{record}", printable(path.display()));
    }
    out.flush();
    Ok(match written {
        _ if written == args.count => Status::Yes,
        0 => Status::No.because(&args.file, "the grammar gives it no field to change"),
        _ => Status::Yes.because(&args.file, format_args!("it has only {written} variants")),
    })
}

/// A file that is there already is never replaced, but may be the same.
fn write_new(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match File::create_new(path) {
        Ok(mut file) => file.write_all(bytes),
        Err(_) if path.is_file() && fs::read(path)? == bytes => Ok(()),
        Err(error) => Err(error),
    }
}

/// `entries-0-method-8-to-0` for `entries[0].method: 8 -> 0`: nothing that a shell would expand.
pub fn name_part(text: &str) -> String {
    let text = text.replace("->", "to");
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    name.truncate(LONGEST_NAME_PART);
    name
}
