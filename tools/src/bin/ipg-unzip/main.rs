//! `ipg-unzip`: a replacement for `unzip`, and under those names for `zipinfo` and `funzip`.

mod archive;
mod charset;
mod console;
mod environment;
mod extract;
mod flags;
mod help;
mod locate;
mod name;
mod options;
mod pattern;
mod selection;
mod status;
mod time;
mod unzip;

use std::process::ExitCode;

use ipg_tools::input::exit_when_input_shrinks;
use ipg_tools::unix::files;

use crate::status::Status;

fn main() -> ExitCode {
    exit_when_input_shrinks("ipg-unzip", Status::CutOff as u8);
    let mut arguments = std::env::args_os().map(files::bytes);
    let _program = arguments.next().unwrap_or_default();
    unzip::main(arguments.collect()).into()
}
