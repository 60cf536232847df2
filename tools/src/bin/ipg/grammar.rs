//! The `GRAMMAR` and `FILE` operands.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ipg_core::{Argument, Blackbox, BlackboxError, rt};
use ipg_gen::{Diagnostics, Grammar};
use ipg_grammars::{blackboxes, bundled};
use ipg_tools::input::{Contents, describe};

use crate::status::Status;

pub const HELP: &str =
    "A .ipg file, or a bundled grammar: zip, elf, ar, pe, gif, pdf, ipv4, dns, pcap";

macro_rules! with_optional_size {
    ($($name:ident)*) => {
        [$(Blackbox::new(stringify!($name), |input, arguments, attributes, output| {
            blackboxes::$name(input, size(arguments, attributes)?, output)
        })),*]
    };
}

/// Many formats do not state the size of the output, so a grammar may leave that parameter out.
const DECOMPRESSORS: [Blackbox; 5] = with_optional_size!(inflate inflate64 bzip2 xz zstd);

fn size(arguments: &[Argument<'_>], attributes: &[i128]) -> Result<u64, BlackboxError> {
    match (arguments, attributes) {
        ([], []) => Ok(blackboxes::UNKNOWN_SIZE),
        ([Argument::Int(size)], []) => u64::try_from(*size).map_err(|_| rt::WRONG_SIGNATURE),
        _ => Err(rt::WRONG_SIGNATURE),
    }
}

/// Reads a file, or standard input for `-`. A failure has been reported.
pub fn read(path: &Path) -> Result<Contents, Status> {
    let contents = if path == Path::new("-") {
        Contents::read(io::stdin().lock())
    } else {
        Contents::open(path)
    };
    contents.map_err(|error| Status::Unanswered.because(path, describe(&error)))
}

/// Loads a grammar for a command other than `check`. A failure has been reported.
pub fn load(operand: &Path) -> Result<Grammar, Status> {
    check(operand)?.map_err(|diagnostics| {
        show(&diagnostics);
        Status::Unanswered
    })
}

/// A bundled grammar's name always means that grammar; `./zip` is a file.
pub fn check(operand: &Path) -> Result<Result<Grammar, Diagnostics>, Status> {
    let bundled_file = PathBuf::from(format!("{}.ipg", operand.display()));
    let grammar = match bundled_source(&bundled_file) {
        Ok(text) => Grammar::with_imports(&bundled_file, text, bundled_source),
        // A user's grammar can import a bundled one that it has no file for.
        Err(_) => Grammar::with_imports(operand, &*read(operand)?, |import| {
            let fallback = |error| {
                bundled_source(Path::new(import.file_name().unwrap_or_default())).map_err(|_| error)
            };
            std::fs::read(import).or_else(|error| {
                if error.kind() == io::ErrorKind::NotFound { fallback(error) } else { Err(error) }
            })
        }),
    };
    Ok(grammar.map(|mut grammar| {
        bundled::BLACKBOXES.iter().for_each(|blackboxes| grammar.provide(blackboxes));
        grammar.provide(&DECOMPRESSORS);
        grammar
    }))
}

fn bundled_source(file: &Path) -> io::Result<Vec<u8>> {
    let source = bundled::SOURCES.iter().find(|(name, _)| Path::new(name) == file);
    source.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
}

/// Prints findings on standard error, in colour if that is a terminal.
pub fn show(diagnostics: &Diagnostics) {
    if !diagnostics.is_empty() {
        // There is nowhere to report that this fails.
        let _ = writeln!(anstream::stderr(), "{diagnostics:#}\n");
    }
}
