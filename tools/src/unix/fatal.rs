//! A message and an exit status in place of death by a signal.

use std::sync::OnceLock;

use libc::c_int;

/// What is said, and the exit status.
type Report = OnceLock<(String, u8)>;

static SHRUNK: Report = OnceLock::new();
static NO_MEMORY: Report = OnceLock::new();

/// From now on, a mapped file that shrinks or cannot be read ends `program` with `status`.
pub fn exit_when_input_shrinks(program: &str, status: u8) {
    let message = format!("{program}: an input file shrank or became unreadable while in use\n");
    SHRUNK.get_or_init(|| (message, status));
    catch(libc::SIGBUS);
}

/// The same for a failed allocation, at which Rust aborts.
pub fn exit_when_memory_runs_out(program: &str, status: u8) {
    NO_MEMORY.get_or_init(|| (format!("{program}: out of memory\n"), status));
    catch(libc::SIGABRT);
}

fn catch(signal: c_int) {
    let handler: extern "C" fn(c_int) = report_and_exit;
    #[allow(unsafe_code)]
    // SAFETY: the handler reads initialised statics and calls only `write` and `_exit`, which are
    // async-signal-safe.
    unsafe {
        libc::signal(signal, handler as libc::sighandler_t);
    }
}

pub(super) extern "C" fn report_and_exit(signal: c_int) {
    let report = match signal {
        // A panic aborts too. That is a bug, which must show as one.
        libc::SIGABRT if std::thread::panicking() => return,
        libc::SIGABRT => &NO_MEMORY,
        _ => &SHRUNK,
    };
    let (message, status) = report.get().map_or(("", 1), |(text, status)| (text, *status));
    let _ = rustix::io::write(rustix::stdio::stderr(), message.as_bytes());
    #[allow(unsafe_code)]
    // SAFETY: `_exit` has no preconditions, and runs nothing that could fail in the same way.
    unsafe {
        libc::_exit(status.into())
    }
}
