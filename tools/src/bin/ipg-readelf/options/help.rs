//! The table of flags as a clap command, for help, the manual page and completions.

use clap::{Arg, ArgAction, Command, ValueHint};

use super::flags::{Flag, GROUPS, Value};
use crate::PROGRAM;

/// Build scripts look for "GNU" and the last word.
pub const VERSION: &str =
    concat!("GNU readelf compatible (ipg-readelf ", env!("CARGO_PKG_VERSION"), ") 2.40\n");

const CLOSING: &str = "\
A long name may be cut to any unique prefix. @FILE reads more arguments from FILE.
DWARF, CTF and SFrame dumps (-w, --ctf, --sframe) and -P are not supported.";

/// A description of the command line. It parses nothing: readelf's rules are `getopt_long`'s.
pub fn command() -> Command {
    let files = Arg::new("FILE").help("An ELF file, or an archive of them");
    let mut command = Command::new(PROGRAM)
        .version(env!("CARGO_PKG_VERSION"))
        .about("Show what is in ELF files, as GNU readelf does")
        .override_usage("ipg-readelf OPTION... FILE...")
        .help_template("{usage-heading} {usage}\n{about}\n\n{all-args}{after-help}")
        .after_help(CLOSING)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(files.num_args(1..).value_hint(ValueHint::FilePath));
    for &(heading, flags) in GROUPS {
        let advertised = flags.iter().filter(|flag| !flag.help.is_empty());
        command = command.args(advertised.map(|flag| argument(flag).help_heading(heading)));
    }
    command
}

pub fn help() -> String {
    command().render_help().to_string()
}

fn argument(flag: &Flag) -> Arg {
    let argument = Arg::new(flag.long[0])
        .long(flag.long[0])
        .visible_aliases(&flag.long[1..])
        .short(flag.short.chars().next())
        .help(flag.help);
    match flag.value {
        Value::None => argument.action(ArgAction::SetTrue),
        Value::Required(name) => argument.value_name(name),
        Value::Attached(name) => argument.value_name(name).num_args(0..=1).require_equals(true),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_command_is_consistent() {
        super::command().debug_assert();
    }
}
