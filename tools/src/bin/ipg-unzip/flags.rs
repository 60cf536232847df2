//! The one table of unzip's flags. The parser, the help, the man page and completions all read it.

use crate::options::Options;

/// What `-p` adds to the count of `-q`: more than a command line takes back.
const SILENCE: u8 = 100;

/// Flags under the headings of a help.
pub type Table = [(&'static str, &'static [Flag])];

/// One flag.
pub struct Flag {
    /// A letter, or a word that follows two hyphens.
    pub name: &'static str,
    pub help: &'static str,
    pub effect: Effect,
}

/// What a flag does to the options.
#[derive(Clone, Copy)]
pub enum Effect {
    /// Turns something on, or with minus signs before it off.
    Switch(fn(&mut Options) -> &mut bool),
    /// Counts up, or down by the number of minus signs before it.
    Count(fn(&mut Options) -> &mut u8),
    /// Anything else that depends on that number.
    Custom(fn(&mut Options, u8)),
    /// Takes a value of this name, and may say what is wrong with it.
    Value(&'static str, fn(&mut Options, Vec<u8>) -> Result<(), String>),
}

use Effect::{Count, Custom, Switch, Value};

pub const fn flag(name: &'static str, effect: Effect, help: &'static str) -> Flag {
    Flag { name, help, effect }
}

/// The flags, under the headings of the help.
#[rustfmt::skip]
pub const SECTIONS: [(&str, &[Flag]); 5] = [
    ("Instead of extracting everything", &[
        flag("l", Count(|o| &mut o.list), "List the members"),
        flag("v", Custom(list_verbosely), "List them with method and CRC; alone, show the version"),
        flag("t", Switch(|o| &mut o.test), "Test the members against their checksums"),
        flag("p", Custom(pipe), "Write the members to standard output, and nothing else"),
        flag("c", Switch(|o| &mut o.to_stdout), "Write them to standard output, each after its name"),
        flag("z", Count(|o| &mut o.comment_only), "Show the archive's comment"),
        flag("f", Custom(freshen), "Extract only what is newer than a file that exists"),
        flag("u", Switch(|o| &mut o.update), "Extract what is newer, and what does not exist yet"),
        flag("T", Switch(|o| &mut o.stamp), "Give the archive the time of its newest member"),
        flag("Z", Switch(|o| &mut o.misplaced_zipinfo), "Act as zipinfo; this must be the first option"),
    ]),
    ("Choosing members", &[
        flag("x", Custom(|_, _| ()), "After the archive: leave out the patterns that follow"),
        flag("C", Switch(|o| &mut o.matching.ignore_case), "Match patterns in any case"),
        flag("W", Switch(|o| &mut o.matching.stop_at_slash), "Let only ** match a slash, not * or ?"),
        flag("P", Value("PASSWORD", Options::set_password), "Decrypt with PASSWORD, which other users can see"),
    ]),
    ("Writing files", &[
        flag("d", Value("FOLDER", Options::set_destination), "Extract into FOLDER"),
        flag("o", Count(|o| &mut o.overwrite), "Replace existing files without asking"),
        flag("n", Switch(|o| &mut o.never_overwrite), "Never replace a file"),
        flag("B", Switch(|o| &mut o.backup), "Keep each replaced file as NAME~"),
        flag("j", Switch(|o| &mut o.junk_paths), "Put all files in one folder"),
        flag("a", Count(|o| &mut o.text), "Convert the line ends of text files; -aa: of all files"),
        flag("b", Custom(binary), "Convert no line ends"),
        flag("D", Count(|o| &mut o.skip_times), "Do not restore the times of folders; -DD: nor of files"),
        flag("K", Switch(|o| &mut o.keep_special_bits), "Keep the setuid, setgid and sticky bits"),
        flag("X", Count(|o| &mut o.restore_owners), "Restore owners and groups"),
        flag(":", Count(|o| &mut o.allow_parents), "Let ../ in a name lead out of the destination"),
        flag("follow-links", Switch(|o| &mut o.follow_links), "Follow existing links that lead out of the destination"),
    ]),
    ("Names", &[
        flag("O", Value("CHARSET", Options::set_dos_charset), "Read names from DOS and Windows as CHARSET, such as CP932"),
        flag("I", Value("CHARSET", Options::set_unix_charset), "Read names from other systems as CHARSET"),
        flag("L", Count(|o| &mut o.naming.lowercase), "Lower the case of names from DOS and VMS; -LL: of all"),
        flag("U", Count(|o| &mut o.naming.no_unicode), "Write Unicode as #Uxxxx; -UU: ignore Unicode fields"),
        flag("V", Switch(|o| &mut o.keep_versions), "Keep a VMS version number, as in NAME;1"),
        flag("F", Switch(|o| &mut o.acorn_types), "Append RISC OS file types, as in NAME,ffd"),
        flag("^", Count(|o| &mut o.allow_controls), "Keep control characters in names"),
    ]),
    ("Other options", &[
        flag("q", Count(|o| &mut o.quiet), "Say less; -qq: still less"),
        flag("e", Custom(|_, _| ()), "Ignored: extracting is the default"),
        flag("M", Custom(|_, _| ()), "Ignored: there is no pager"),
        flag("strict", Switch(|o| &mut o.strict), "Refuse an archive in which `ipg audit` finds anything"),
        flag("threads", Value("N", Options::set_threads), "Work on N threads; the default is one for each core"),
        flag("h", Custom(|o, _| o.help = (o.help + 1).min(2)), "Show this help; -hh: with examples and exit statuses"),
        flag("help", Custom(|o, _| o.help = 2), "The same as -hh"),
        flag("generate", Value("KIND", Options::set_generated), "Write the man page (man) or completions (bash, zsh, fish)"),
        flag("version", Switch(|o| &mut o.version), "Show the version"),
    ]),
];

/// The flag of this letter or word.
pub fn find(table: &Table, name: &[u8]) -> Option<&'static Flag> {
    table.iter().flat_map(|(_, flags)| *flags).find(|flag| flag.name.as_bytes() == name)
}

impl Flag {
    /// The flag as it is typed.
    pub fn spelling(&self) -> String {
        format!("{}{}", if self.name.len() == 1 { "-" } else { "--" }, self.name)
    }
}

/// One up, or down by `minuses`.
pub fn count(level: &mut u8, minuses: u8) {
    *level = if minuses == 0 { level.saturating_add(1) } else { level.saturating_sub(minuses) };
}

fn list_verbosely(options: &mut Options, minuses: u8) {
    count(&mut options.list, minuses);
    if minuses == 0 {
        options.list = options.list.max(2);
    }
}

fn pipe(options: &mut Options, minuses: u8) {
    options.to_stdout = minuses == 0;
    options.quiet = match minuses {
        0 => options.quiet.saturating_add(SILENCE),
        _ => options.quiet.saturating_sub(SILENCE),
    };
}

fn freshen(options: &mut Options, minuses: u8) {
    (options.freshen, options.update) = (minuses == 0, minuses == 0);
}

fn binary(options: &mut Options, minuses: u8) {
    if minuses == 0 {
        options.text = 0;
    }
}
