//! Questions to the user, and the answers that hold for later members.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;

use ipg_grammars::zip_content::Member;
use ipg_tools::unix::terminal;

use crate::console::{Console, Shown, text};
use crate::options::Options;

/// UnZip reads an answer in pieces of this length, and takes the rest for the next answer.
const LONGEST_ANSWER: u64 = 9;
const LONGEST_NAME: u64 = 4096;
const PASSWORD_TRIES: usize = 3;

pub type Password = Arc<[u8]>;

/// What to do about files that exist.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    Ask,
    Always,
    Never,
}

/// The answer about one of them.
pub enum Reply {
    Replace,
    Keep,
    Rename(Vec<u8>),
    /// The input has ended, which keeps all files but is worth a warning.
    Silence,
}

/// Why a member stays locked.
#[derive(Clone, Copy)]
pub enum Locked {
    WrongPassword,
    NoTerminal,
}

pub struct Answers {
    pub overwrite: Overwrite,
    password: Option<Password>,
    /// `-P` and an empty answer both end the asking.
    asks_password: bool,
    input: Box<dyn BufRead>,
}

impl Answers {
    /// Answers come from standard input, or from the terminal if the archive does.
    pub fn new(options: &Options, archive_is_input: bool) -> Self {
        let overwrite = match options.overwrite {
            _ if options.never_overwrite => Overwrite::Never,
            0 => Overwrite::Ask,
            _ => Overwrite::Always,
        };
        let input: Box<dyn BufRead> = match archive_is_input.then(terminal::open) {
            None => Box::new(io::stdin().lock()),
            Some(Ok(terminal)) => Box::new(BufReader::new(terminal)),
            Some(Err(_)) => Box::new(io::empty()),
        };
        let password = options.password.as_deref().map(Password::from);
        Self { overwrite, asks_password: password.is_none(), password, input }
    }

    /// Asks whether the file at `path` may be replaced.
    pub fn ask_to_replace(&mut self, path: &[u8], console: &mut Console) -> Reply {
        loop {
            console.ask(text!("replace ", Shown(path), "? [y]es, [n]o, [A]ll, [N]one, [r]ename: "));
            let Some(answer) = self.read_line(LONGEST_ANSWER) else {
                console.complain(" NULL\n(EOF or read error, treating as \"[N]one\" ...)\n");
                self.overwrite = Overwrite::Never;
                return Reply::Silence;
            };
            match answer.first() {
                Some(b'y' | b'Y') => return Reply::Replace,
                Some(b'n') => return Reply::Keep,
                Some(b'A') => {
                    self.overwrite = Overwrite::Always;
                    return Reply::Replace;
                }
                Some(b'N') => {
                    self.overwrite = Overwrite::Never;
                    return Reply::Keep;
                }
                Some(b'r' | b'R') => {
                    if let Some(name) = self.ask_for_name(console) {
                        return Reply::Rename(name);
                    }
                }
                None | Some(b'\r') => console.complain("error:  invalid response [{ENTER}]\n"),
                Some(_) => console.complain(text!("error:  invalid response [", answer, "]\n")),
            }
        }
    }

    fn ask_for_name(&mut self, console: &mut Console) -> Option<Vec<u8>> {
        loop {
            console.ask("new name: ");
            let name = self.read_line(LONGEST_NAME)?;
            if !name.is_empty() {
                return Some(name);
            }
        }
    }

    /// Whether to extract a member whose records only VMS can read.
    pub fn accepts_vms_format(&mut self, name: &[u8], console: &mut Console) -> bool {
        self.overwrite == Overwrite::Always || {
            console.ask(text!(
                "\n",
                Shown(name),
                ":  stored in VMS format.  Extract anyway? (y/n) "
            ));
            matches!(self.read_line(LONGEST_ANSWER).as_deref(), Some([b'y' | b'Y', ..]))
        }
    }

    /// What can be said about the member's password without asking.
    pub fn known_password(&self, member: &Member) -> Option<Result<Password, Locked>> {
        match self.password.clone().filter(|password| member.accepts(password)) {
            None if self.asks_password => None,
            password => Some(password.ok_or(Locked::WrongPassword)),
        }
    }

    /// Asks for the member's password on the terminal.
    pub fn ask_password(
        &mut self,
        member: &Member,
        archive: &[u8],
        name: &[u8],
        console: &mut Console,
    ) -> Result<Password, Locked> {
        let mut prompt = text!("[", archive, "] ", Shown(name), " password: ");
        for _ in 0..PASSWORD_TRIES {
            let typed = terminal::read_secret(|| console.ask(&prompt));
            let password = Password::from(typed.map_err(|_| Locked::NoTerminal)?);
            console.ask("\n");
            if member.accepts(&password) {
                return Ok(self.password.insert(password).clone());
            }
            if password.is_empty() {
                self.asks_password = false;
                break;
            }
            prompt = text!("password incorrect--reenter: ");
        }
        Err(Locked::WrongPassword)
    }

    fn read_line(&mut self, limit: u64) -> Option<Vec<u8>> {
        let mut line = Vec::new();
        let length = self.input.by_ref().take(limit).read_until(b'\n', &mut line).ok()?;
        line.pop_if(|last| *last == b'\n');
        (length > 0).then_some(line)
    }
}
