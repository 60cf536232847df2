//! The program as `funzip`: a filter that writes the first member of a ZIP or gzip file.

mod content;
mod gzip;
mod zip;

use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read};
use std::process::ExitCode;

use ipg_tools::input::describe;
use ipg_tools::unix::files;

use self::content::Content;
use crate::console::Console;

/// Enough for a local header with the longest name and extra field.
const HEAD_SIZE: u64 = 132 << 10;
const BUFFER_SIZE: usize = 256 << 10;

const HELP: &str = concat!(
    "fUnZip 3.95 compatible (ipg-unzip ",
    env!("CARGO_PKG_VERSION"),
    ")

Usage: funzip [-PASSWORD] [FILE]
Write the first member of a ZIP or gzip file to standard output. Without FILE, read standard input.
"
);

/// Why the filter stops. The statuses are funzip's own, not unzip's.
enum Failure {
    NoTerminal,
    Input(io::Error),
    /// A header or a trailer is wrong, or the password.
    Format(String),
    /// The compressed data is damaged.
    Data(&'static str),
}

impl Failure {
    fn format(problem: &str) -> Self {
        Self::Format(problem.into())
    }

    fn status_and_message(self) -> (u8, String) {
        match self {
            Self::NoTerminal => (1, "no tty to prompt for password".into()),
            Self::Input(error) if error.kind() == io::ErrorKind::NotFound => {
                (2, "cannot find input file".into())
            }
            Self::Input(error) => (2, format!("cannot read the input: {}", describe(&error))),
            Self::Format(problem) => (3, problem),
            Self::Data(problem) => (4, format!("invalid compressed data--{problem}")),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Input(error)
    }
}

/// A stream whose start has been read already, for the grammars to look at.
struct Source {
    head: Vec<u8>,
    rest: File,
}

impl Source {
    fn open(path: Option<&[u8]>) -> io::Result<Self> {
        let rest = path.map_or_else(files::standard_input, |path| File::open(files::path(path)))?;
        let mut head = Vec::new();
        (&rest).take(HEAD_SIZE).read_to_end(&mut head)?;
        Ok(Self { head, rest })
    }

    /// All that follows the first `offset` bytes.
    fn after(&self, offset: usize) -> BufReader<impl Read> {
        BufReader::with_capacity(BUFFER_SIZE, self.head[offset..].chain(&self.rest))
    }
}

pub fn main(arguments: Vec<Vec<u8>>) -> ExitCode {
    let console = &mut Console::new(false);
    let (password, path) = match &arguments[..] {
        [first, rest @ ..] if first.starts_with(b"-") => (Some(&first[1..]), rest.first()),
        rest => (None, rest.first()),
    };
    if path.is_none() && io::stdin().is_terminal() {
        console.complain(HELP);
        return ExitCode::from(3);
    }
    let Err(failure) = run(path.map(Vec::as_slice), password, console) else {
        return ExitCode::SUCCESS;
    };
    let (status, message) = failure.status_and_message();
    console.complain(format!("funzip error: {message}\n"));
    status.into()
}

fn run(path: Option<&[u8]>, password: Option<&[u8]>, console: &mut Console) -> Result<(), Failure> {
    let source = Source::open(path)?;
    match source.head[..] {
        [b'P', b'K', ..] => zip::extract(&source, password, console),
        [0x1f, 0x8b, ..] => gzip::extract(&source, Content::new(&mut console.out)),
        _ => Err(Failure::format("input not a zip or gzip file")),
    }
}

/// The few bytes that follow a member's data.
fn read_tail(input: impl Read) -> io::Result<Vec<u8>> {
    /// The longest descriptor, and the signature of the next record.
    const TAIL_SIZE: u64 = 28;
    let mut tail = Vec::new();
    input.take(TAIL_SIZE).read_to_end(&mut tail).map(|_| tail)
}
