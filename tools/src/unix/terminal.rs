//! The terminal that controls this process, for questions that standard input cannot answer.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::{Mutex, PoisonError};

use rustix::termios::{LocalModes, OptionalActions, Termios, tcgetattr, tcsetattr};

/// A terminal takes no longer line.
const LONGEST_LINE: u64 = 4096;

/// The terminal whose echo is off, and its settings before.
static SILENCED: Mutex<Option<(File, Termios)>> = Mutex::new(None);

/// The terminal, if there is one.
pub fn open() -> io::Result<File> {
    File::open("/dev/tty")
}

/// Turns the echo off, calls `prompt`, and reads a line, which comes without its end.
pub fn read_secret(prompt: impl FnOnce()) -> io::Result<Vec<u8>> {
    let terminal = open()?;
    let settings = tcgetattr(&terminal)?;
    let mut silent = settings.clone();
    silent.local_modes.remove(LocalModes::ECHO);
    *SILENCED.lock().unwrap_or_else(PoisonError::into_inner) =
        Some((terminal.try_clone()?, settings));
    tcsetattr(&terminal, OptionalActions::Now, &silent)?;
    prompt();
    let mut line = Vec::new();
    let result = BufReader::new(terminal.take(LONGEST_LINE)).read_until(b'\n', &mut line);
    restore_echo();
    line.pop_if(|last| *last == b'\n');
    result.map(|_| line)
}

/// Undoes what [`read_secret`] did to the terminal, for a program that is interrupted in it.
pub fn restore_echo() {
    let silenced = SILENCED.lock().unwrap_or_else(PoisonError::into_inner).take();
    if let Some((terminal, settings)) = silenced {
        // A terminal that has hung up needs no echo.
        let _ = tcsetattr(terminal, OptionalActions::Now, &settings);
    }
}
