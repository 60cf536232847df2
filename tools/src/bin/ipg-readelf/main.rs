//! `ipg-readelf`: shows what is in ELF files, with the options and output of GNU readelf 2.40.

mod archive;
mod console;
mod context;
mod file;
mod machines;
mod names;
mod options;
mod print;
mod text;

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use ipg_grammars::ar;
use ipg_tools::generate::generate;
use ipg_tools::input::{self, Contents};
use ipg_tools::unix::{fatal, files};

use crate::console::Console;
use crate::options::{Options, Request};

const PROGRAM: &str = "ipg-readelf";

/// The length of an archive's magic number. A shorter file is of no known format.
const MAGIC_SIZE: usize = 8;

fn main() -> ExitCode {
    fatal::exit_when_input_shrinks(PROGRAM, 1);
    fatal::exit_when_memory_runs_out(PROGRAM, 1);
    let mut out = Console::new();
    match options::parse(std::env::args_os().skip(1), &mut out) {
        Request::Help => out.print(&options::help()),
        Request::Version => out.print(options::VERSION),
        Request::Generate(kind) => match generate(options::command(), &kind) {
            Ok(text) => _ = out.bytes(&text),
            Err(message) => out.fatal(message),
        },
        Request::Invalid => {
            out.complain(options::help());
            out.fail();
        }
        Request::Show(options) => {
            out.style = options.name_style();
            for path in &options.files {
                show(path, &options, &mut out);
            }
            for what in &options.unsupported {
                out.fatal(format_args!("{what} not supported"));
            }
        }
    }
    out.exit_code()
}

/// Shows one file of the command line.
fn show(path: &Path, options: &Options, out: &mut Console) {
    let name = path.as_os_str().as_encoded_bytes();
    let shown = path.display();
    let contents = match open(path) {
        Ok(contents) => contents,
        Err(message) => return out.fatal(message),
    };
    if contents.len() < MAGIC_SIZE {
        return out.fatal(format_args!("{shown}: Failed to read file's magic number"));
    }
    if let Ok(archive) = ar::parse(&contents[..]) {
        return archive::show(path, &contents, archive, options, out);
    }
    if options.archive_index {
        out.error(format_args!("File {shown} is not an archive so its index cannot be displayed."));
    }
    print::file(&contents, name, options.files.len() > 1, options, out);
}

/// The contents of a file or pipe, or what to tell the user.
fn open(path: &Path) -> Result<Contents, String> {
    let shown = path.display();
    match path.metadata() {
        Ok(metadata) if metadata.is_dir() || files::is_character_device(&metadata) => {
            Err(format!("'{shown}' is not an ordinary file"))
        }
        Ok(_) => File::open(path).and_then(|file| Contents::of(&file)).map_err(|error| {
            format!("Input file '{shown}' is not readable: {}", input::describe(&error))
        }),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err(format!("'{shown}': No such file"))
        }
        Err(error) => Err(format!(
            "Could not locate '{shown}'.  System error message: {}",
            input::describe(&error)
        )),
    }
}
