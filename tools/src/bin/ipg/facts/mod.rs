//! `ipg facts`: what the generated parsers read from a file, as one line of JSON.

mod checksum;
mod elf;
mod format;
mod gif;
mod network;
mod pdf;
mod pe;
mod spool;
mod writer;
mod zip;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use format::Format;
use ipg_tools::input::{self, Contents};
use ipg_tools::output::Output;
use spool::Spool;
use writer::{Object, Result};

use crate::status::Status;

/// Print what each file holds, as one line of JSON
#[derive(clap::Args)]
pub struct Args {
    /// Read every file as this format, and not as its content suggests
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,
    /// Also decompress ZIP members and GIF frames, and print their checksums
    #[arg(long)]
    content: bool,
    /// The files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Status {
    let mut out = Output::stdout("ipg", Status::Unanswered as u8);
    let mut worst = Status::Yes;
    for path in &args.files {
        let mut status = Status::Unanswered;
        let written = Object::write(&mut out, |line| {
            status = write_line(line, path, args)?;
            Ok(())
        });
        out.newline();
        if let Err(error) = written {
            out.flush();
            status = Status::Unanswered.because(path, error);
        }
        worst = worst.max(status);
    }
    worst
}

fn write_line(line: &mut Object<'_>, path: &Path, args: &Args) -> Result<Status> {
    line.message("file", &path.to_string_lossy())?;
    let input = if path == "-" { Contents::read(io::stdin()) } else { Contents::open(path) };
    let format = args.format.or_else(|| Format::detect(input.as_ref().ok()?));
    line.field("format", format.map(Format::name))?;
    let (status, error) = match (input, format) {
        (Err(error), _) => (Status::Unanswered, input::describe(&error)),
        (Ok(_), None) => (Status::No, "the format is not recognised".to_owned()),
        (Ok(input), Some(format)) => {
            let mut spool = Spool::bounded(&input);
            match write(&mut spool, &input, format, args.content) {
                Ok(()) => {
                    line.field("ok", true)?;
                    // Long facts are found a second time, now that they are known to be whole.
                    line.raw("facts", |out| match spool.bytes() {
                        Some(facts) => Ok(out.write_all(facts)?),
                        None => write(out, &input, format, args.content),
                    })?;
                    return Ok(Status::Yes);
                }
                Err(error) if is_limit(&*error) => (Status::Unanswered, error.to_string()),
                Err(error) => (Status::No, error.to_string()),
            }
        }
    };
    line.field("ok", false)?;
    line.message("error", &error)?;
    Ok(status)
}

fn is_limit(error: &(dyn std::error::Error + 'static)) -> bool {
    use ipg_grammars::pdf::DocumentError::{File, Object};
    match error.downcast_ref() {
        Some(File(error) | Object(_, error)) => error.kind().is_limit(),
        _ => match error.downcast_ref::<ipg_core::Error>() {
            Some(error) => error.kind().is_limit(),
            // Only the spool's bound makes writing fail.
            None => error.is::<io::Error>() || error.is::<serde_json::Error>(),
        },
    }
}

/// The facts of one file, or why it has none. `content` adds those that need decompression.
pub fn of(
    input: &[u8],
    format: Format,
    content: bool,
) -> std::result::Result<serde_json::Value, String> {
    let mut spool = Spool::whole(input);
    write(&mut spool, input, format, content).map_err(|error| error.to_string())?;
    serde_json::from_slice(spool.bytes().unwrap_or_default()).map_err(|error| error.to_string())
}

fn write(out: &mut dyn Write, input: &[u8], format: Format, content: bool) -> Result {
    Object::write(out, |facts| match format {
        Format::Zip => zip::write(facts, input, content),
        Format::Elf => elf::write(facts, input),
        Format::Pe => pe::write(facts, input),
        Format::Gif => gif::write(facts, input, content),
        Format::Pdf => pdf::write(facts, input),
        Format::Pcap => network::write_capture(facts, input),
        Format::Ipv4 => network::write_packet(facts, ipg_grammars::ipv4::parse(input)?),
        Format::Dns => network::write_message(facts, network::parse_message(input)?),
    })
}
