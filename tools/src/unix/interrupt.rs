//! Tidying up when a program is cut short: by a signal, a shrunken mapping or a call of `exit`.
//!
//! A signal handler may do next to nothing, so it only wakes a thread that waits for it.

use std::io::{self, PipeWriter, Read};
use std::sync::OnceLock;
use std::thread;

use libc::c_int;

use super::fatal;

struct Watch {
    alarm: PipeWriter,
    tidy: fn(),
}

static WATCH: OnceLock<Watch> = OnceLock::new();

/// From now on `tidy` runs once before the program ends, whatever its other threads are doing.
/// Ctrl-C and its like give the exit status `status`. Only the first call counts.
pub fn tidy_before_exit(tidy: fn(), status: u8) -> io::Result<()> {
    if WATCH.get().is_some() {
        return Ok(());
    }
    let (mut bell, alarm) = io::pipe()?;
    thread::Builder::new().stack_size(256 << 10).spawn(move || {
        let mut signal = [0];
        if bell.read_exact(&mut signal).is_err() {
            return;
        }
        tidy();
        if c_int::from(signal[0]) == libc::SIGBUS {
            fatal::report_and_exit(libc::SIGBUS);
        }
        #[allow(unsafe_code)]
        // SAFETY: `_exit` has no preconditions.
        unsafe {
            libc::_exit(status.into())
        }
    })?;
    WATCH.get_or_init(|| Watch { alarm, tidy });
    install_handlers();
    Ok(())
}

#[allow(unsafe_code)]
fn install_handlers() {
    let handler = ring as extern "C" fn(c_int) as libc::sighandler_t;
    // SAFETY: `ring` reads an initialised static, and calls only `write` and `pause`, which are
    // async-signal-safe. `tidy_at_exit` is an ordinary function that does not unwind.
    unsafe {
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
            // What `nohup` or a shell has turned off stays off.
            if libc::signal(signal, handler) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
        libc::signal(libc::SIGBUS, handler);
        // A file that passes `ulimit -f` then fails like one on a full disk.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        libc::atexit(tidy_at_exit);
    }
}

extern "C" fn ring(signal: c_int) {
    let Some(watch) = WATCH.get() else { return };
    let _ = rustix::io::write(&watch.alarm, &[signal as u8]);
    // Returning would only repeat the access that failed.
    if signal == libc::SIGBUS {
        loop {
            #[allow(unsafe_code)]
            // SAFETY: `pause` has no preconditions.
            unsafe {
                libc::pause();
            }
        }
    }
}

extern "C" fn tidy_at_exit() {
    if let Some(watch) = WATCH.get() {
        (watch.tidy)();
    }
}
