//! `ipg-unzip`: a replacement for `unzip`, and under those names for `zipinfo` and `funzip`.

mod archive;
mod charset;
mod console;
mod environment;
mod extract;
mod flags;
mod funzip;
mod help;
mod list;
mod locate;
mod name;
mod options;
mod pattern;
mod selection;
mod status;
mod time;
mod unzip;
mod zipinfo;

use std::process::ExitCode;

use ipg_tools::unix::{fatal, files};

use crate::status::Status;

fn main() -> ExitCode {
    fatal::exit_when_input_shrinks("ipg-unzip", Status::CutOff as u8);
    fatal::exit_when_memory_runs_out("ipg-unzip", Status::NoMemory as u8);
    let mut arguments = std::env::args_os().map(files::bytes);
    let path = arguments.next().unwrap_or_default();
    let program = files::path(&path).file_stem().unwrap_or_default().to_string_lossy();
    let arguments: Vec<_> = arguments.collect();
    if program.ends_with("funzip") {
        funzip::main(arguments)
    } else if program.contains("zipinfo")
        || arguments.first().is_some_and(|it| it.starts_with(b"-Z"))
    {
        zipinfo::main(arguments).into()
    } else {
        unzip::main(arguments).into()
    }
}
