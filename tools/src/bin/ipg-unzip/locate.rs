//! From the name on the command line to archives: wildcards, `.zip`, and pipes.

use std::fs::{self, File, Metadata};
use std::io;

use ipg_tools::input::{Contents, describe};
use ipg_tools::unix::files;

use crate::archive::{self, Manner, Source, Task};
use crate::console::{Console, text};
use crate::pattern::{Matching, Pattern, is_wild};
use crate::status::Status;

const SUFFIXES: [&str; 2] = [".zip", ".ZIP"];

/// From this many `-q` on, archives that cannot be found are not mentioned.
const SILENT: u8 = 3;

const OWNER_EXECUTES: u32 = 0o100;

/// What became of one name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attempt {
    Missing,
    Folder,
    NoArchive,
    Processed(Status),
}

/// Runs `task` on each archive that `name` stands for.
pub fn run(name: &[u8], task: &mut dyn Task, console: &mut Console) -> Status {
    let manner = task.manner();
    let mut paths = expand(name);
    let mut attempts = Vec::new();
    for path in &paths {
        if manner.spaced && matches!(attempts.last(), Some(Attempt::Processed(_))) {
            console.say("\n");
        }
        attempts.push(attempt(path, task, console));
    }
    if let [first @ (Attempt::Missing | Attempt::Folder | Attempt::NoArchive)] = attempts[..] {
        attempts = vec![retry(name, &paths.remove(0), first, task, console)];
        attempts.retain(|attempt| matches!(attempt, Attempt::Processed(_)));
    }
    if is_wild(name) && manner.quiet < SILENT && !manner.no_summary {
        summarize(&attempts, manner, console);
    }
    let statuses = attempts.iter().filter_map(|attempt| match attempt {
        Attempt::Processed(status) => Some(*status),
        Attempt::Folder => None,
        Attempt::Missing | Attempt::NoArchive => Some(Status::NoArchive),
    });
    statuses.max().unwrap_or(Status::NoArchive)
}

/// Whether standard input is a file or a pipe, so that `-` can stand for it.
pub fn input_is_redirected() -> bool {
    input_metadata().is_some_and(|metadata| !files::is_character_device(&metadata))
}

/// Whether `word`, after a `-`, is a member of the archive on standard input. If it can be the
/// name of an archive, the `-` is skipped.
pub fn means_member(word: &[u8]) -> bool {
    let names_archive = |suffix: &str| {
        word.ends_with(suffix.as_bytes()) || files::path(&text!(word, suffix)).exists()
    };
    !expand(word).iter().any(|path| files::path(path).exists())
        && !SUFFIXES.into_iter().any(names_archive)
        && input_is_redirected()
}

/// Whether the archive of this name is standard input, which then has no answers to give.
pub fn is_standard_input(name: &[u8]) -> bool {
    let named = fs::metadata(files::path(name)).ok().zip(input_metadata());
    name == b"-" || named.is_some_and(|(a, b)| files::identity(&a) == files::identity(&b))
}

fn input_metadata() -> Option<Metadata> {
    files::standard_input().and_then(|input| input.metadata()).ok()
}

/// The files that the last part of `name` matches, in the system's order, or else `name` itself.
fn expand(name: &[u8]) -> Vec<Vec<u8>> {
    let (folder, last) = name.split_at(memchr::memrchr(b'/', name).map_or(0, |slash| slash + 1));
    let mut paths = Vec::new();
    if is_wild(last) {
        let pattern = Pattern::new(last, Matching::default());
        let listing = fs::read_dir(files::path(if folder.is_empty() { b"." } else { folder }));
        for entry in listing.into_iter().flatten().flatten() {
            let found = files::bytes(entry.file_name());
            if (last.starts_with(b".") || !found.starts_with(b".")) && pattern.matches(&found) {
                paths.push([folder, &found].concat());
            }
        }
    }
    if paths.is_empty() { vec![name.to_vec()] } else { paths }
}

fn attempt(path: &[u8], task: &mut dyn Task, console: &mut Console) -> Attempt {
    let metadata =
        if path == b"-" { input_metadata() } else { fs::metadata(files::path(path)).ok() };
    let Some(metadata) = metadata else { return Attempt::Missing };
    if metadata.is_dir() {
        return Attempt::Folder;
    }
    let contents = match read(path, &metadata) {
        Ok(contents) => contents,
        Err(error) => {
            let cause = describe(&error);
            console.complain(text!(
                "error:  cannot open zipfile [ ",
                path,
                " ]\n        ",
                cause,
                "\n"
            ));
            return match error.kind() {
                io::ErrorKind::StorageFull => Attempt::Processed(Status::CannotWrite),
                _ => Attempt::Missing,
            };
        }
    };
    match archive::process(Source { path, bytes: &contents }, task, console) {
        Some(status) => Attempt::Processed(status),
        None => {
            if files::mode(&metadata) & OWNER_EXECUTES != 0 {
                let note = " may be a plain executable, not an archive\n";
                console.complain(text!("note:  ", path, note));
            }
            Attempt::NoArchive
        }
    }
}

/// An archive is read from its end, so a pipe is first copied to a temporary file with no name.
fn read(path: &[u8], metadata: &Metadata) -> io::Result<Contents> {
    let is_input = path == b"-" || !metadata.is_file() && is_standard_input(path);
    let mut file = if is_input { files::standard_input()? } else { File::open(files::path(path))? };
    if metadata.is_file() {
        return Contents::of(&file);
    }
    if files::is_character_device(metadata) {
        // It may never end, and UnZip takes it for empty too.
        return Contents::read(io::empty());
    }
    let mut spool = tempfile::tempfile()?;
    io::copy(&mut file, &mut spool)?;
    Contents::of(&spool)
}

/// Tries the suffixes after `path`, the only match for `name`, has turned out to be no archive.
fn retry(
    name: &[u8],
    path: &[u8],
    first: Attempt,
    task: &mut dyn Task,
    console: &mut Console,
) -> Attempt {
    let manner = task.manner();
    let (mut last, mut saw_file) = (first, false);
    let mut tried = path.to_vec();
    for suffix in SUFFIXES {
        saw_file |= last == Attempt::NoArchive;
        tried = text!(path, suffix);
        last = attempt(&tried, task, console);
        if let Attempt::Processed(_) = last {
            return last;
        }
    }
    if last == Attempt::NoArchive {
        // UnZip takes its last candidate for a damaged archive.
        return Attempt::Processed(Status::Error);
    }
    let program = if manner.zipinfo { "zipinfo:  " } else { "unzip:  " };
    let message = if saw_file {
        let indent = " ".repeat(program.len());
        let problem = "cannot find zipfile directory in one of ";
        text!(problem, name, " or\n", indent, name, ".zip, and cannot find ", tried, ", period.\n")
    } else {
        text!("cannot find or open ", name, ", ", name, ".zip or ", tried, ".\n")
    };
    if manner.quiet < SILENT {
        console.complain(text!(program, message));
    }
    last
}

fn summarize(attempts: &[Attempt], manner: Manner, console: &mut Console) {
    const WORDING: [(&str, &str); 5] = [
        ("archive was successfully processed", "archives were successfully processed"),
        ("archive had warnings but no fatal errors", "archives had warnings but no fatal errors"),
        ("archive had fatal errors", "archives had fatal errors"),
        ("file had no zipfile directory", "files had no zipfile directory"),
        ("\"zipfile\" was a directory", "\"zipfiles\" were directories"),
    ];
    let mut counts = [0_u64; WORDING.len()];
    for attempt in attempts {
        counts[match attempt {
            Attempt::Processed(Status::Success) => 0,
            Attempt::Processed(Status::Warning) => 1,
            Attempt::Processed(_) => 2,
            Attempt::Missing | Attempt::NoArchive => 3,
            Attempt::Folder => 4,
        }] += 1;
    }
    if counts == [1, 0, 0, 0, 0] {
        return;
    }
    if !manner.tight_summary && counts[..4] != [1, 0, 0, 0] {
        console.complain("\n");
    }
    for (count, (one, many)) in counts.into_iter().zip(WORDING).filter(|&(count, _)| count > 0) {
        console.complain(text!(count, " ", if count == 1 { one } else { many }, ".\n"));
    }
    if counts[..3] == [0; 3] {
        console.complain("No zipfiles found.\n");
    }
}
