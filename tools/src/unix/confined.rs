//! Another program, run under a memory limit, that ends with all its children when we let go of it.

use std::ffi::OsStr;
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};

/// Holds a process group. Dropping it kills the group, and so does our own death by any signal.
pub struct Leash {
    /// A shell in the group that waits for the end of a pipe which only we hold open.
    watchdog: Child,
}

impl Drop for Leash {
    fn drop(&mut self) {
        // Waiting closes the pipe first.
        let _ = self.watchdog.wait();
    }
}

/// Runs the shell text `command` with further `arguments`. Its output and errors are piped.
///
/// The limit is on writable memory, as run times such as Go's reserve far more addresses than they
/// use.
pub fn spawn(
    command: &str,
    arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    memory_mib: Option<u32>,
) -> io::Result<(Child, Leash)> {
    let watchdog =
        shell("read _; kill -s KILL 0").stdin(Stdio::piped()).process_group(0).spawn()?;
    let leash = Leash { watchdog };
    // It fails only where the limit is already lower.
    let limit = memory_mib.map(|mib| format!("ulimit -d {} 2>/dev/null; ", u64::from(mib) * 1024));
    let script = format!("ulimit -c 0; {}{} \"$@\"", limit.unwrap_or_default(), command.trim_end());
    let child = shell(&script)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .process_group(leash.watchdog.id().cast_signed())
        .spawn()?;
    Ok((child, leash))
}

fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", script, "sh"]).stdin(Stdio::null()).stdout(Stdio::null());
    command
}

/// The name of the signal that ended a program, which its shell may have turned into a status.
pub fn fatal_signal(status: ExitStatus) -> Option<String> {
    let from_shell = status.code().map(|code| code - 128).filter(|signal| (1..32).contains(signal));
    Some(match status.signal().or(from_shell)? {
        libc::SIGABRT => "SIGABRT".into(),
        libc::SIGBUS => "SIGBUS".into(),
        libc::SIGFPE => "SIGFPE".into(),
        libc::SIGILL => "SIGILL".into(),
        libc::SIGKILL => "SIGKILL".into(),
        libc::SIGSEGV => "SIGSEGV".into(),
        other => format!("signal {other}"),
    })
}

/// Whether the shell could not find or start the command.
pub fn never_started(status: ExitStatus) -> bool {
    matches!(status.code(), Some(126 | 127))
}
