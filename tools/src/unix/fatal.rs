//! A message in place of the bus error that reading past the end of a shrunken mapping raises.

use std::sync::OnceLock;

static REPORT: OnceLock<(String, u8)> = OnceLock::new();

/// From now on, a mapped file that shrinks or cannot be read ends `program` with `status`.
pub fn exit_when_input_shrinks(program: &str, status: u8) {
    let message = format!("{program}: an input file shrank or became unreadable while in use\n");
    if REPORT.set((message, status)).is_ok() {
        let handler: extern "C" fn(libc::c_int) = report_and_exit;
        #[allow(unsafe_code)]
        // SAFETY: the handler reads an initialised static and calls only `write` and `_exit`,
        // which are async-signal-safe.
        unsafe {
            libc::signal(libc::SIGBUS, handler as libc::sighandler_t);
        }
    }
}

pub(super) extern "C" fn report_and_exit(_signal: libc::c_int) {
    let (message, status) = REPORT.get().map_or(("", 1), |(text, status)| (text, *status));
    let _ = rustix::io::write(rustix::stdio::stderr(), message.as_bytes());
    #[allow(unsafe_code)]
    // SAFETY: `_exit` has no preconditions, and runs nothing that could touch the mapping again.
    unsafe {
        libc::_exit(status.into())
    }
}
