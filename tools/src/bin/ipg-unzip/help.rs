//! The help, the man page, completions and the version.

use clap::{Arg, ArgAction, Command, ValueHint};
use ipg_tools::generate::generate;

use crate::flags::{Effect, Flag, SECTIONS, Table};

/// The first line of both. `zip -T` reads the number after "UnZip".
pub const BANNER: &str =
    concat!("UnZip 6.00 compatible (ipg-unzip ", env!("CARGO_PKG_VERSION"), ")\n");

const USAGE: &str = "ipg-unzip [OPTIONS] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...] [-d FOLDER]";

const ABOUT: &str = "Extract, list or test the members of a ZIP archive";

const DETAILS: &str = "\
ARCHIVE may have wildcards, or be - or /dev/stdin for a pipe. In a PATTERN, * matches any text,
? one character, and [a-z] or [!a-z] one of a set; quote it against the shell.

Options come before the archive, and letters may be joined, as in -qo. A minus sign negates the
next letter: --q takes back one -q. The variable UNZIP, or else UNZIPOPT, holds default options.

Examples:
  ipg-unzip site.zip -d www           extract everything into www
  ipg-unzip -p site.zip index.html    write one member to standard output
  ipg-unzip site.zip '*.css' -x 'old/*'
  ipg-unzip -O CP932 japanese.zip

Exit status:
   0  success                          11  no member matches
   1  a warning                        12  members overlap
   2  an error in a member             50  a file cannot be written
   3  a damaged directory              51  the archive is cut off
   4  out of memory                    80  interrupted
   5  no terminal for a password       81  an unknown method or cipher
   9  no archive found                 82  a wrong password
  10  a bad option
";

/// What `-h` shows, or `-hh` if `detailed`.
pub fn help(detailed: bool) -> String {
    let text = format!("{BANNER}\nUsage: {USAGE}\n{ABOUT}.\n{}", describe_flags(&SECTIONS));
    if detailed { format!("{text}\n{DETAILS}") } else { text }
}

/// A paragraph for each heading of the table.
pub fn describe_flags(table: &Table) -> String {
    let mut text = String::new();
    for &(heading, flags) in table {
        text += &format!("\n{heading}:\n");
        for flag in flags {
            let value = if let Effect::Value(name, _) = flag.effect { name } else { "" };
            text += &format!("  {:17}{}\n", format!("{} {value}", flag.spelling()), flag.help);
        }
    }
    text
}

/// What `--generate` writes.
pub fn generated(kind: &str) -> Result<Vec<u8>, String> {
    generate(command(), kind)
}

/// The command line as clap sees it. It describes; [`crate::options`] parses.
fn command() -> Command {
    let flags = SECTIONS.into_iter().flat_map(|(heading, flags)| {
        flags.iter().map(move |flag| argument(flag).help_heading(heading))
    });
    Command::new("ipg-unzip")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .override_usage(USAGE)
        .after_help(DETAILS)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .arg(Arg::new("ARCHIVE").value_hint(ValueHint::FilePath).help("The archive"))
        .arg(Arg::new("PATTERN").num_args(0..).help("The members; the default is all"))
        .args(flags)
}

fn argument(flag: &Flag) -> Arg {
    let argument = Arg::new(flag.name).help(flag.help);
    let argument = match flag.name.parse::<char>() {
        Ok(letter) => argument.short(letter),
        Err(_) => argument.long(flag.name),
    };
    match flag.effect {
        Effect::Value(name @ "FOLDER", _) => {
            argument.value_name(name).value_hint(ValueHint::DirPath)
        }
        Effect::Value(name, _) => argument.value_name(name).value_hint(ValueHint::Other),
        _ => argument.action(ArgAction::Count),
    }
}

/// What a bare `-v` shows. Callers search it for the names of UnZip's build options.
pub fn capabilities() -> String {
    let mut text = format!("{BANNER}\nUnZip special compilation options:\n");
    for feature in [
        "ACORN_FTYPE_NFS",
        "SET_DIR_ATTRIB",
        "SYMLINKS",
        "TIMESTAMP",
        "UNIXBACKUP",
        "USE_EF_UT_TIME",
        "USE_UNSHRINK",
        "USE_DEFLATE64",
        "UNICODE_SUPPORT",
        "LARGE_FILE_SUPPORT",
        "ZIP64_SUPPORT",
        "USE_BZIP2",
        "WILD_STOP_AT_DIR",
        "[LZMA, XZ, Zstandard and PPMd]",
        "[decryption: ZipCrypto and WinZip AES]",
    ] {
        text += &format!("        {feature}\n");
    }
    text += "\nUnZip and ZipInfo environment options:\n";
    for variable in ["UNZIP", "UNZIPOPT", "ZIPINFO", "ZIPINFOOPT"] {
        let value = std::env::var_os(variable).filter(|value| !value.is_empty());
        text += &format!("{variable:>16}:  {}\n", value.unwrap_or("[none]".into()).display());
    }
    text
}
