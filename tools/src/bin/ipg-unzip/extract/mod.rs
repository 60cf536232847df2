//! Extracting, testing and piping members.
//!
//! One thread goes through the entries in order and makes every decision: it makes folders, asks
//! questions and settles clashes of names. What is left of a member is a [`job::Job`] that depends
//! on no other. The [`queue::Queue`] runs those on all cores and prints their messages in order.

mod answers;
mod attributes;
mod check;
mod deferred;
mod folders;
mod job;
mod overlap;
mod path;
mod place;
mod plan;
mod progress;
mod queue;
mod survey;
mod transcript;
mod unfinished;
mod write;

use std::sync::atomic::AtomicBool;

use ipg_tools::unix::files;

pub use self::answers::Answers;
use self::job::Context;
use self::plan::{Planner, Tally};
use self::progress::Progress;
use self::queue::Queue;
use self::survey::Survey;
use crate::archive::{Archive, Ending, TRANSFER_ADVICE};
use crate::console::{Console, text};
use crate::options::Options;
use crate::selection::Selection;
use crate::status::Status;

/// More threads than this wait for the file system, and each may hold a 16 MiB buffer.
const MOST_DEFAULT_THREADS: usize = 16;

/// Descriptors that are open besides the one file of each thread.
const SPARE_DESCRIPTORS: u64 = 10;

/// Extracts, tests or pipes the selected members.
pub fn run(
    archive: &Archive,
    selection: &mut Selection,
    options: &Options,
    answers: &mut Answers,
    console: &mut Console,
) -> Status {
    unfinished::watch();
    let root = match place::prepare_destination(options) {
        Ok(root) => root,
        Err(message) => {
            console.complain(message);
            return Status::Error;
        }
    };
    let survey = Survey::of(archive, selection, options, answers, console);
    let mut status = Status::Success;
    if survey.ending != Ending::Junk {
        status = survey.ending.report(console);
    }
    let context = Context {
        options,
        threads: thread_count(options),
        progress: Progress::new(survey.total_size, options),
        halted: AtomicBool::new(false),
    };
    let tally = std::thread::scope(|scope| {
        let queue = Queue::new(scope, &context, console);
        let mut planner = Planner::new(archive, options, root, answers, queue);
        let (mut wanted, mut number) = (survey.wanted.iter(), 0);
        archive.walk(|entry| {
            number += 1;
            if wanted.next() == Some(&true) {
                planner.plan(entry, number);
            }
        });
        planner.finish()
    });
    status.raise(tally.status);
    if context.is_halted() || tally.status == Status::Overlap {
        return status;
    }
    if matches!(survey.ending, Ending::Complete | Ending::Junk) {
        status.raise(selection.report_unmatched(console));
    }
    if survey.ending == Ending::Junk {
        status.raise(survey.ending.report(console));
        console.complain(TRANSFER_ADVICE);
    }
    if options.test && options.quiet < 2 {
        let is_whole = selection.is_everything();
        summarize_test(archive.source.path, status, &tally, survey.unsupported, is_whole, console);
    }
    final_status(status, &tally, survey.unsupported)
}

fn thread_count(options: &Options) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = options.threads.map_or_else(|| cores().min(MOST_DEFAULT_THREADS), usize::from);
    let descriptors = files::descriptor_limit().saturating_sub(SPARE_DESCRIPTORS);
    wanted.min(descriptors.try_into().unwrap_or(usize::MAX)).max(1)
}

fn summarize_test(
    path: &[u8],
    status: Status,
    tally: &Tally,
    unsupported: u64,
    is_whole: bool,
    console: &mut Console,
) {
    let files = |count: u64| text!(count, if count == 1 { " file" } else { " files" });
    let tested = tally.attempted - tally.wrong_password;
    console.say(match status {
        Status::Success if tested == 0 => text!("Caution:  zero files tested in ", path, ".\n"),
        Status::Success if is_whole && unsupported + tally.wrong_password == 0 => {
            text!("No errors detected in compressed data of ", path, ".\n")
        }
        Status::Success => {
            text!("No errors detected in ", path, " for the ", files(tested), " tested.\n")
        }
        Status::Warning => text!("At least one warning-error was detected in ", path, ".\n"),
        _ => text!("At least one error was detected in ", path, ".\n"),
    });
    for (count, reason) in [
        (unsupported, "unsupported compression or encoding"),
        (tally.wrong_password, "incorrect password"),
    ] {
        if count > 0 {
            console.say(text!(files(count), " skipped because of ", reason, ".\n"));
        }
    }
}

/// Members that were skipped count only if nothing worse has happened.
fn final_status(status: Status, tally: &Tally, unsupported: u64) -> Status {
    if status > Status::Warning {
        status
    } else if tally.attempted > 0 && tally.attempted == tally.wrong_password {
        Status::WrongPassword
    } else if unsupported > 0 {
        Status::Unsupported
    } else if tally.attempted == 0 {
        Status::NoMatch
    } else if tally.wrong_password > 0 {
        Status::Warning
    } else {
        status
    }
}
