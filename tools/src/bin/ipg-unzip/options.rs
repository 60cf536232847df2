//! The command line of unzip and zipinfo. Its syntax is older than getopt: a minus sign negates the
//! next letter, and options end at the archive's name.

use std::num::NonZero;

use crate::charset::Charset;
use crate::flags::{self, Effect, Flag, Table};
use crate::name::Naming;
use crate::pattern::Matching;
use crate::{help, locate, zipinfo};

/// What the command line asks for. [`flags::SECTIONS`] says which flag sets each field.
#[derive(Default)]
pub struct Options {
    pub archive: Option<Vec<u8>>,
    pub included: Vec<Vec<u8>>,
    pub excluded: Vec<Vec<u8>>,
    pub matching: Matching,
    pub naming: Naming,
    pub zipinfo: zipinfo::Wishes,

    pub list: u8,
    pub test: bool,
    pub to_stdout: bool,
    pub comment_only: u8,
    pub stamp: bool,
    pub freshen: bool,
    pub update: bool,
    pub help: u8,
    pub version: bool,
    pub generated: Option<Vec<u8>>,
    pub misplaced_zipinfo: bool,

    pub destination: Option<Vec<u8>>,
    pub password: Option<Vec<u8>>,
    pub threads: Option<NonZero<usize>>,
    pub strict: bool,
    pub quiet: u8,
    pub overwrite: u8,
    pub never_overwrite: bool,
    pub backup: bool,
    pub junk_paths: bool,
    pub text: u8,
    pub skip_times: u8,
    pub keep_special_bits: bool,
    pub restore_owners: u8,
    pub allow_parents: u8,
    pub allow_controls: u8,
    pub follow_links: bool,
    pub keep_versions: bool,
    pub acorn_types: bool,
}

/// Why a command line is refused.
pub struct Refusal {
    pub reason: String,
    /// Whether the help should follow.
    pub with_help: bool,
}

impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self { reason, with_help: false }
    }
}

type Words = std::vec::IntoIter<Vec<u8>>;

impl Options {
    /// Reads the arguments. After a refusal, the options that came before it are set.
    pub fn parse(&mut self, arguments: Vec<Vec<u8>>, table: &Table) -> Result<(), Refusal> {
        let mut words = arguments.into_iter();
        // Minus signs carry over from one word to the next, so `--` does not end the options.
        let (mut minuses, mut saw_dash) = (0, false);
        while let Some(word) = words.next() {
            let Some(letters) = word.strip_prefix(b"-") else {
                if saw_dash && locate::means_member(&word) {
                    self.included.push(word);
                } else {
                    self.archive = Some(word);
                }
                self.parse_patterns(words, table)?;
                break;
            };
            saw_dash |= letters.is_empty();
            if !self.parse_long(&word, &mut words, table)? {
                self.parse_letters(letters, &mut minuses, &mut words, table)?;
            }
        }
        if saw_dash && self.archive.is_none() && locate::input_is_redirected() {
            self.archive = Some(b"-".to_vec());
        }
        self.check_combination()
    }

    fn parse_letters(
        &mut self,
        mut letters: &[u8],
        minuses: &mut u8,
        words: &mut Words,
        table: &Table,
    ) -> Result<(), Refusal> {
        while let Some(&letter) = letters.split_off_first() {
            if letter == b'-' {
                *minuses = minuses.saturating_add(1);
                continue;
            }
            let flag = flags::find(table, &[letter]).ok_or_else(|| Refusal {
                reason: format!("unknown option -{}", letter.escape_ascii()),
                with_help: true,
            })?;
            let takes_value = matches!(flag.effect, Effect::Value(..));
            let value = match takes_value {
                false => None,
                true if *minuses > 0 => None,
                true if letters.is_empty() => words.next().filter(|next| !next.starts_with(b"-")),
                true => Some(std::mem::take(&mut letters).to_vec()),
            };
            self.apply(flag, std::mem::take(minuses), value)?;
        }
        Ok(())
    }

    /// Returns whether `word` is a long option.
    fn parse_long(
        &mut self,
        word: &[u8],
        words: &mut Words,
        table: &Table,
    ) -> Result<bool, Refusal> {
        let mut parts =
            word.strip_prefix(b"--").unwrap_or_default().splitn(2, |&byte| byte == b'=');
        let Some(flag) =
            parts.next().filter(|name| name.len() > 1).and_then(|name| flags::find(table, name))
        else {
            return Ok(false);
        };
        let takes_value = matches!(flag.effect, Effect::Value(..));
        let value = parts.next().map(Vec::from).or_else(|| takes_value.then(|| words.next())?);
        self.apply(flag, 0, value).map(|()| true)
    }

    /// After the archive all is a pattern, but for long options and the first `-d` and `-x`.
    fn parse_patterns(&mut self, mut words: Words, table: &Table) -> Result<(), Refusal> {
        let mut excluding = false;
        while let Some(word) = words.next() {
            if let Some(attached) = word.strip_prefix(b"-d").filter(|_| self.destination.is_none())
            {
                let folder = if attached.is_empty() { words.next() } else { Some(attached.into()) };
                self.destination = Some(folder.ok_or_else(|| missing_value("d"))?);
            } else if word == b"-x" && !excluding {
                excluding = true;
            } else if !self.parse_long(&word, &mut words, table)? {
                if excluding { &mut self.excluded } else { &mut self.included }.push(word);
            }
        }
        Ok(())
    }

    fn apply(&mut self, flag: &Flag, minuses: u8, value: Option<Vec<u8>>) -> Result<(), Refusal> {
        match flag.effect {
            Effect::Switch(field) => *field(self) = minuses == 0,
            Effect::Count(field) => flags::count(field(self), minuses),
            Effect::Custom(apply) => apply(self, minuses),
            Effect::Value(_, set) => set(self, value.ok_or_else(|| missing_value(flag.name))?)?,
        }
        Ok(())
    }

    fn check_combination(&self) -> Result<(), Refusal> {
        let modes = [self.to_stdout, self.test, self.update].into_iter().filter(|&on| on).count();
        let reason = if self.misplaced_zipinfo {
            "-Z must be first option for ZipInfo mode (check UNZIP variable?)"
        } else if modes > 1 || self.freshen && self.never_overwrite {
            "-fn or any combination of -c, -l, -p, -t, -u and -v options invalid"
        } else {
            return Ok(());
        };
        Err(Refusal { reason: reason.into(), with_help: true })
    }

    /// Whether members become files.
    pub fn writes_files(&self) -> bool {
        !(self.test || self.to_stdout || self.stamp) && self.list == 0 && self.comment_only == 0
    }

    pub fn set_destination(&mut self, folder: Vec<u8>) -> Result<(), String> {
        match self.destination.replace(folder) {
            Some(_) => Err("-d option used more than once (only one exdir allowed)".into()),
            None => Ok(()),
        }
    }

    pub fn set_password(&mut self, password: Vec<u8>) -> Result<(), String> {
        self.password = Some(password);
        Ok(())
    }

    pub fn set_generated(&mut self, kind: Vec<u8>) -> Result<(), String> {
        self.generated = Some(help::generated(&String::from_utf8_lossy(&kind))?);
        Ok(())
    }

    pub fn set_threads(&mut self, count: Vec<u8>) -> Result<(), String> {
        let count = String::from_utf8_lossy(&count);
        let invalid = |_| format!("--threads needs a number above 0, not {count:?}");
        count.parse().map(|count| self.threads = Some(count)).map_err(invalid)
    }

    pub fn set_dos_charset(&mut self, label: Vec<u8>) -> Result<(), String> {
        charset(&label).map(|charset| self.naming.dos_charset = Some(charset))
    }

    pub fn set_unix_charset(&mut self, label: Vec<u8>) -> Result<(), String> {
        charset(&label).map(|charset| self.naming.unix_charset = Some(charset))
    }
}

fn charset(label: &[u8]) -> Result<Charset, String> {
    let label = String::from_utf8_lossy(label);
    Charset::named(&label).ok_or_else(|| {
        format!("unknown character set {label:?}; try CP437, CP850, CP866, CP932, CP936 or CP949")
    })
}

fn missing_value(flag: &str) -> String {
    match flag {
        "d" => "must specify directory to which to extract with -d option".into(),
        "P" => "must give decryption password with -P option".into(),
        "threads" => "must give a number with --threads option".into(),
        "generate" => "must give man or a shell with --generate option".into(),
        _ => format!("must give a character set with -{flag} option"),
    }
}
