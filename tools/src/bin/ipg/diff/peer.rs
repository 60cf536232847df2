//! Asks a peer about files, and pins each failure on the file that causes it.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use clap::ValueEnum;
use ipg_tools::input::describe;
use ipg_tools::unix::confined;
use serde_json::Value;

use super::finding::Problem;
use super::peers::Builtin;
use super::process::{self, Ending};
use crate::facts::Format;

/// A parser to compare with. Both sorts are run as programs that print facts lines.
pub enum Peer {
    Builtin(Builtin),
    Command(String),
}

/// The conditions of a run.
#[derive(Clone, Copy)]
pub struct Conditions {
    pub timeout: Duration,
    pub memory_mib: Option<u32>,
    pub content: bool,
}

/// A facts line.
pub struct Answer {
    /// The format that the peer took the file for.
    pub format: Option<String>,
    pub facts: Result<Value, String>,
}

impl Answer {
    /// The answer in `line`, and the file that it names.
    fn parse(line: &[u8]) -> Option<(Option<String>, Self)> {
        let Value::Object(mut line) = serde_json::from_slice(line).ok()? else { return None };
        let text = |key| line.get(key).and_then(Value::as_str).map(str::to_owned);
        let (file, format, error) = (text("file"), text("format"), text("error"));
        let facts = match line.get("ok")?.as_bool()? {
            true => Ok(line.remove("facts").unwrap_or_else(|| Value::Object(Default::default()))),
            false => Err(error.unwrap_or_default()),
        };
        Some((file, Self { format, facts }))
    }
}

/// Takes a file's index and its outcome. A later outcome for a file replaces an earlier one.
type Receiver<'a> = &'a mut dyn FnMut(usize, Result<Answer, Problem>);

impl Peer {
    pub fn name(&self) -> String {
        match self {
            Self::Builtin(builtin) => value_name(builtin),
            Self::Command(command) => command.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }

    /// A command is offered every file, since it may accept one that we cannot even place.
    pub fn wants(&self, format: Option<Format>) -> bool {
        match self {
            Self::Builtin(builtin) => format.is_some_and(|format| builtin.reads(format)),
            Self::Command(_) => true,
        }
    }

    /// One process serves all `paths`. If it fails, its output may have been buffered, so nothing
    /// is blamed on a file until the peer has failed on that file alone.
    pub fn ask(
        &self,
        paths: &[&Path],
        format: Option<Format>,
        conditions: Conditions,
        receive: Receiver,
    ) -> Result<(), String> {
        let mut answered = vec![false; paths.len()];
        let mut stray_line = None;
        let run = self.command_line(paths, format, conditions).and_then(|(command, arguments)| {
            confined::spawn(command, arguments, conditions.memory_mib)
        });
        let on_line = |line: &[u8]| {
            let Some((file, answer)) = Answer::parse(line) else {
                stray_line.get_or_insert_with(|| line[..line.len().min(200)].to_vec());
                return false;
            };
            let is_named =
                |index: usize| paths.len() == 1 || paths[index].to_str() == file.as_deref();
            let Some(index) = (0..paths.len()).find(|&index| !answered[index] && is_named(index))
            else {
                return false;
            };
            answered[index] = true;
            receive(index, Ok(answer));
            true
        };
        let ending = run
            .and_then(|run| process::watch(run, conditions.timeout, on_line))
            .map_err(|error| format!("cannot run {}: {}", self.name(), describe(&error)))?;
        if ending.status.is_some_and(confined::never_started) && !answered.contains(&true) {
            return Err(format!("cannot run {}: {}", self.name(), last_words(&ending.errors)));
        }

        // A status of its own choosing is no failure: `ipg facts` exits 1 after a rejection.
        let exited = ending.status.is_some_and(|status| confined::fatal_signal(status).is_none());
        let all_answered = !answered.contains(&false);
        if exited && all_answered {
            return Ok(());
        }
        if paths.len() == 1 {
            receive(0, Err(failure(&ending, stray_line, conditions.timeout)));
            return Ok(());
        }
        for index in (0..paths.len()).filter(|&index| all_answered || !answered[index]) {
            let receive = &mut |_, outcome| receive(index, outcome);
            self.ask(&paths[index..=index], format, conditions, receive)?;
        }
        Ok(())
    }

    fn command_line(
        &self,
        paths: &[&Path],
        format: Option<Format>,
        conditions: Conditions,
    ) -> std::io::Result<(&str, Vec<OsString>)> {
        let paths = paths.iter().map(OsString::from);
        if let Self::Command(command) = self {
            return Ok((command, paths.collect()));
        }
        let mut arguments = vec![std::env::current_exe()?.into(), "diff".into()];
        arguments.push(format!("--answer-as={}", self.name()).into());
        arguments.extend(format.map(|format| format!("--format={}", format.name()).into()));
        arguments.extend(conditions.content.then(|| "--content".into()));
        arguments.extend(paths);
        Ok(("exec", arguments))
    }
}

/// A value as the command line spells it.
fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn failure(ending: &Ending, stray_line: Option<Vec<u8>>, timeout: Duration) -> Problem {
    let Some(status) = ending.status else {
        return Problem::Hang(format!("still running after {} s", timeout.as_secs_f64()));
    };
    if status.success() {
        let stray = stray_line.map(|line| String::from_utf8_lossy(&line).trim_end().to_owned());
        return Problem::Silence(match stray {
            Some(line) => format!("no facts line: {line}"),
            None => "no output".into(),
        });
    }
    let cause = confined::fatal_signal(status).unwrap_or_else(|| status.to_string());
    Problem::Crash(match last_words(&ending.errors) {
        words if words.is_empty() => cause,
        words => format!("{words} ({cause})"),
    })
}

/// The line of standard error most likely to say what went wrong.
fn last_words(errors: &str) -> String {
    let mut panic = errors.lines().skip_while(|line| !line.contains(" panicked at "));
    if let Some((_, place)) = panic.next().and_then(|line| line.split_once(" panicked at ")) {
        let file = place.rsplit('/').next().unwrap_or(place);
        return format!("panic at {file} {}", panic.next().unwrap_or_default());
    }
    // Indented lines are stack frames.
    let is_message = |line: &&str| {
        line.starts_with(|first: char| !first.is_whitespace())
            && !["note: ", "stack backtrace:"].iter().any(|noise| line.starts_with(noise))
    };
    errors.lines().rfind(is_message).unwrap_or_default().to_owned()
}
