//! One archive: from its bytes to a central directory that a task can walk.

use std::ops::ControlFlow;

use ipg_core::ErrorKind;
use ipg_grammars::zip::{self, Entry, Trailer};

use crate::console::{Console, text};
use crate::status::Status;

/// What UnZip adds to each report of a damaged directory.
pub const TRANSFER_ADVICE: &str = "  \
    (please check that you have transferred or created the zipfile in the\n  \
    appropriate BINARY mode and that you have compiled UnZip properly)\n";

const NO_END_RECORD: &str = "  \
    End-of-central-directory signature not found.  Either this file is not\n  \
    a zipfile, or it constitutes one disk of a multi-part archive.  In the\n  \
    latter case the central directory and zipfile comment will be found on\n  \
    the last disk(s) of this archive.\n";

/// How the messages about archives differ from mode to mode.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub zipinfo: bool,
    /// Whether `Archive:  NAME` comes first.
    pub heading: bool,
    /// How often `-q` is given.
    pub quiet: u8,
    /// Whether the count of the archives that a wildcard finds is left out.
    pub no_summary: bool,
    /// Whether no empty line comes before that count.
    pub tight_summary: bool,
    /// Whether an empty line separates the archives that a wildcard finds.
    pub spaced: bool,
    /// `zipinfo -v`, which indents even its word on an empty archive.
    pub indented: bool,
}

/// What is done with each archive.
pub trait Task {
    fn manner(&self) -> Manner;

    /// Shows what the end record says, such as the comment. `Break` is done with the archive.
    fn begin(
        &mut self,
        source: &Source,
        trailer: &Trailer,
        console: &mut Console,
    ) -> ControlFlow<Status, Status>;

    /// Goes through a directory that is not empty.
    fn run(&mut self, archive: &Archive, console: &mut Console) -> Status;
}

/// A file that may be an archive.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The name that messages use.
    pub path: &'a [u8],
    pub bytes: &'a [u8],
}

/// An archive whose central directory has been found.
pub struct Archive<'a> {
    pub source: Source<'a>,
    pub zip: zip::Archive<'a>,
}

/// How a walk of the central directory ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// All entries are there, but something else follows them.
    Junk,
    /// This entry, counted from 1, is missing or damaged.
    BadEntry(u64),
    /// This entry runs past the end of the directory.
    CutOff(u64),
}

impl<'a> Archive<'a> {
    /// Visits each entry that can be read.
    #[inline]
    pub fn walk(&self, mut visit: impl FnMut(&Entry<'a>)) -> Ending {
        let (mut count, mut failure) = (0_u64, None);
        for entry in self.zip.entries().into_iter().flatten() {
            match entry {
                Ok(entry) => visit(&entry),
                Err(error) => {
                    failure = Some(error);
                    break;
                }
            }
            count += 1;
        }
        let trailer = self.zip.trailer();
        let stored_count = if trailer.is_zip64() { count } else { count % (1 << 16) };
        let is_counted = stored_count == trailer.entry_count();
        match failure {
            Some(error) if error.kind() == ErrorKind::OutOfBounds && !is_counted => {
                Ending::CutOff(count + 1)
            }
            _ if !is_counted => Ending::BadEntry(count + 1),
            Some(_) => Ending::Junk,
            None => Ending::Complete,
        }
    }
}

impl Ending {
    /// Says what is wrong, if anything.
    pub fn report(self, console: &mut Console) -> Status {
        match self {
            Self::Complete => Status::Success,
            Self::Junk => {
                console.complain(
                    "\nnote:  didn't find end-of-central-dir signature at end of central dir.\n",
                );
                Status::Warning
            }
            Self::BadEntry(number) => {
                let problem = "error:  expected central file header signature not found (file #";
                console.complain(text!(problem, number, ").\n", TRANSFER_ADVICE));
                Status::BadArchive
            }
            Self::CutOff(number) => {
                console.ask(text!(
                    "error:  the central directory ends inside file #",
                    number,
                    "\n"
                ));
                Status::CutOff
            }
        }
    }
}

/// Runs `task` on one file. `None` means that it is no archive.
pub fn process(source: Source, task: &mut dyn Task, console: &mut Console) -> Option<Status> {
    let manner = task.manner();
    if manner.heading {
        console.say(text!("Archive:  ", source.path, "\n"));
    }
    let label_if_unnamed = |console: &mut Console| {
        if manner.zipinfo || manner.quiet > 0 {
            console.complain(text!("[", source.path, "]\n"));
        }
    };
    let Ok(trailer) = Trailer::parse(source.bytes) else {
        label_if_unnamed(console);
        console.complain(NO_END_RECORD);
        return None;
    };
    if trailer.zip64().is_some_and(|zip64| zip64.record_offset() != zip64.locator().record_offset())
    {
        label_if_unnamed(console);
        console.complain(
            "error: End-of-centdir-64 signature not where expected (prepended bytes?)\n  \
             (attempting to process anyway)\n",
        );
    }
    Some(match task.begin(&source, &trailer, console) {
        ControlFlow::Break(status) => status,
        ControlFlow::Continue(status) => status.max(run(source, &trailer, task, console)),
    })
}

fn run(source: Source, trailer: &Trailer, task: &mut dyn Task, console: &mut Console) -> Status {
    let (path, zipinfo) = (source.path, task.manner().zipinfo);
    let mut status = check_parts(path, trailer, zipinfo, console);
    if status > Status::Warning {
        return status;
    }
    let parsed = zip::parse(source.bytes);
    let surplus =
        if parsed.as_ref().is_ok_and(|zip| zip.wrapped()) { 0 } else { trailer.surplus() };
    status.raise(report_surplus(path, surplus, console));
    if trailer.directory_size() == 0 && trailer.directory_offset() == 0 {
        match zipinfo {
            true if task.manner().indented => console.say("\n  Empty zipfile.\n"),
            true => console.say("Empty zipfile.\n"),
            false => console.complain(text!("warning [", path, "]:  zipfile is empty\n")),
        }
        return status.max(Status::Warning);
    }
    let Ok(zip) = parsed else {
        let problem = "]:  start of central directory not found;\n  zipfile corrupt.\n";
        console.complain(text!("error [", path, problem, TRANSFER_ADVICE));
        return Status::BadArchive;
    };
    if surplus != zip.base() {
        let problem = format!(
            "]:  reported length of central directory is\n  {} bytes too long \
             (Atari STZip zipfile?  J.H.Holm ZIPSPLIT 1.1\n  zipfile?).  Compensating...\n",
            -surplus
        );
        console.complain(text!("error [", path, problem));
        status.raise(Status::Error);
    }
    status.max(task.run(&Archive { source, zip }, console))
}

/// Writes the archive's comment, with a warning if the file ends inside it.
pub fn show_comment(trailer: &Trailer, console: &mut Console) -> Status {
    let record = trailer.record();
    if record.comment().len() == usize::from(record.comment_length()) {
        console.comment(record.comment());
        return Status::Success;
    }
    console.unfinished_comment(record.comment());
    console.complain("\ncaution:  zipfile comment truncated\n");
    Status::Warning
}

/// Deals with the last part of a split archive.
fn check_parts(path: &[u8], trailer: &Trailer, zipinfo: bool, console: &mut Console) -> Status {
    let (disk, directory_disk) = (trailer.disk(), trailer.directory_disk());
    if zipinfo && disk > directory_disk {
        let problem = format!(
            "]:\n     Zipfile is disk {disk} of a multi-disk archive, and this is not the disk on\n     \
             which the central zipfile directory begins (disk {directory_disk}).\n"
        );
        console.complain(text!("\n   [", path, problem));
        return Status::NoMatch;
    }
    if zipinfo && disk < directory_disk {
        let problem = format!(
            "]:  end-of-central-directory record claims this\n  is disk {disk} but that the central \
             directory starts on disk {directory_disk}; this is a\n  \
             contradiction.  Attempting to process anyway.\n"
        );
        console.complain(text!("\nwarning [", path, problem));
        return Status::Warning;
    }
    if zipinfo || disk == 0 {
        return Status::Success;
    }
    let problem = "]:  zipfile claims to be last disk of a multi-part archive;\n  \
        attempting to process anyway, assuming all parts have been concatenated\n  \
        together in order.  Expect \"errors\" and warnings...true multi-part support\n  \
        doesn't exist yet (coming soon).\n";
    console.complain(text!("warning [", path, problem));
    Status::Warning
}

fn report_surplus(path: &[u8], surplus: i64, console: &mut Console) -> Status {
    let (status, label, problem) = match surplus {
        0 => return Status::Success,
        ..0 => (Status::Error, "error [", format!("missing {} bytes in", -surplus)),
        1 => (Status::Warning, "warning [", "1 extra byte at beginning or within".into()),
        _ => {
            (Status::Warning, "warning [", format!("{surplus} extra bytes at beginning or within"))
        }
    };
    console.complain(text!(label, path, "]:  ", problem, " zipfile\n"));
    console.complain("  (attempting to process anyway)\n");
    status
}
