//! Splits arguments into flags and files, by the rules of `getopt_long`.

use super::flags::{self, Action, Flag, Value};

pub enum Token {
    Flag {
        action: Action,
        value: Option<Vec<u8>>,
        /// Whether it was given by its letter.
        is_short: bool,
    },
    File(Vec<u8>),
}

/// An iterator of tokens, or of messages about arguments that make none.
pub struct Scanner {
    arguments: std::vec::IntoIter<Vec<u8>>,
    /// What is left of a cluster such as `-hSW`.
    letters: Vec<u8>,
    only_files: bool,
}

impl Scanner {
    pub fn new(arguments: Vec<Vec<u8>>) -> Self {
        Self { arguments: arguments.into_iter(), letters: Vec::new(), only_files: false }
    }

    fn short_flag(&mut self) -> Result<Token, String> {
        let letter = char::from(self.letters.remove(0));
        let flag = flags::all().find(|flag| flag.short.contains(letter));
        let flag = flag.ok_or_else(|| format!("invalid option -- '{letter}'"))?;
        let value = match flag.value {
            // Only the long form of -C takes a style.
            _ if flag.action == Action::Demangle => None,
            Value::None => None,
            _ if !self.letters.is_empty() => Some(std::mem::take(&mut self.letters)),
            Value::Attached(_) => None,
            Value::Required(_) => {
                let missing = || format!("option requires an argument -- '{letter}'");
                Some(self.arguments.next().ok_or_else(missing)?)
            }
        };
        Ok(Token::Flag { action: flag.action, value, is_short: true })
    }

    fn long_flag(&mut self, text: &[u8]) -> Result<Token, String> {
        let mut parts = text.splitn(2, |&byte| byte == b'=');
        let (name, flag) = find_long(parts.next().unwrap_or_default(), text)?;
        let value = match (flag.value, parts.next()) {
            (Value::None, Some(_)) => {
                return Err(format!("option '--{name}' doesn't allow an argument"));
            }
            (Value::Required(_), None) => {
                let missing = || format!("option '--{name}' requires an argument");
                Some(self.arguments.next().ok_or_else(missing)?)
            }
            (_, attached) => attached.map(Vec::from),
        };
        Ok(Token::Flag { action: flag.action, value, is_short: false })
    }
}

impl Iterator for Scanner {
    type Item = Result<Token, String>;

    fn next(&mut self) -> Option<Self::Item> {
        if !self.letters.is_empty() {
            return Some(self.short_flag());
        }
        let argument = self.arguments.next()?;
        match argument.as_slice() {
            _ if self.only_files => {}
            b"--" => {
                self.only_files = true;
                return self.next();
            }
            [b'-', b'-', text @ ..] => return Some(self.long_flag(text)),
            [b'-', letters @ ..] if !letters.is_empty() => {
                self.letters = letters.to_vec();
                return Some(self.short_flag());
            }
            _ => {}
        }
        Some(Ok(Token::File(argument)))
    }
}

/// The flag of this name, or the only one that has a name with this prefix.
fn find_long(prefix: &[u8], whole: &[u8]) -> Result<(&'static str, &'static Flag), String> {
    let names = flags::all().flat_map(|flag| flag.long.iter().map(move |&name| (name, flag)));
    let matches: Vec<_> = names.filter(|(name, _)| name.as_bytes().starts_with(prefix)).collect();
    let whole = String::from_utf8_lossy(whole);
    let &first = matches.first().ok_or_else(|| format!("unrecognized option '--{whole}'"))?;
    if let Some(&exact) = matches.iter().find(|(name, _)| name.len() == prefix.len()) {
        return Ok(exact);
    }
    if matches.iter().all(|(_, flag)| flag.long == first.1.long) {
        return Ok(first);
    }
    let names: Vec<_> = matches.iter().map(|(name, _)| format!("'--{name}'")).collect();
    Err(format!("option '--{whole}' is ambiguous; possibilities: {}", names.join(" ")))
}
