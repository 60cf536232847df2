//! The program as `unzip`: from its command line to the mode that is asked for.

use std::ops::ControlFlow;

use ipg_grammars::zip::Trailer;
use ipg_tools::audit::audit;
use ipg_tools::input::describe;
use ipg_tools::unix::files;

use crate::archive::{self, Archive, Manner, Source, Task};
use crate::console::{Console, text};
use crate::extract::{self, Answers};
use crate::options::Options;
use crate::selection::Selection;
use crate::status::Status;
use crate::{environment, flags, help, list, locate, time};

pub fn main(arguments: Vec<Vec<u8>>) -> Status {
    let is_bare = arguments.is_empty();
    let mut options = Options::default();
    let parsed = options.parse(
        [environment::arguments(&["UNZIP", "UNZIPOPT"]), arguments].concat(),
        &flags::SECTIONS,
    );
    let console = &mut Console::new(options.test);
    if let Err(refusal) = parsed {
        console.complain(text!("error:  ", refusal.reason, "\n"));
        if refusal.with_help {
            console.complain(help::help(false));
        }
        return Status::Usage;
    }
    if let Some(text) = &options.generated {
        console.out.bytes(text);
        return Status::Success;
    }
    match &options.archive {
        _ if options.help > 0 || is_bare => console.say(help::help(options.help > 1)),
        _ if options.version => console.say(help::BANNER),
        Some(archive) => return run(archive, &options, console),
        None if options.list > 1 && options.quiet > 3 => console.say("600\n"),
        None if options.list > 1 => console.say(help::capabilities()),
        None => {
            console.complain(help::help(false));
            return Status::Usage;
        }
    }
    Status::Success
}

fn run(archive: &[u8], options: &Options, console: &mut Console) -> Status {
    if options.overwrite > 0 && options.never_overwrite {
        console.complain("caution:  both -n and -o specified; ignoring -o\n");
    }
    if options.destination.is_some() && !options.writes_files() {
        console.complain("caution:  not extracting; -d ignored\n");
    }
    let answers = Answers::new(options, locate::is_standard_input(archive));
    locate::run(archive, &mut Unzip { options, answers }, console)
}

struct Unzip<'a> {
    options: &'a Options,
    /// An "All" or a password holds for the next archive too.
    answers: Answers,
}

impl Task for Unzip<'_> {
    fn manner(&self) -> Manner {
        let Options { quiet, stamp, test, .. } = *self.options;
        Manner {
            zipinfo: false,
            indented: false,
            heading: quiet == 0 && !stamp,
            spaced: quiet == 0 && !stamp,
            quiet,
            no_summary: stamp && quiet > 1,
            tight_summary: stamp && quiet > 0 || test && quiet > 1,
        }
    }

    fn begin(
        &mut self,
        source: &Source,
        trailer: &Trailer,
        console: &mut Console,
    ) -> ControlFlow<Status, Status> {
        if self.options.strict {
            refuse_if_ambiguous(source, console)?;
        }
        let comment_only = self.options.comment_only > 0;
        let mut status = Status::Success;
        if comment_only || self.manner().heading {
            status = archive::show_comment(trailer, console);
        }
        if comment_only { ControlFlow::Break(status) } else { ControlFlow::Continue(status) }
    }

    fn run(&mut self, archive: &Archive, console: &mut Console) -> Status {
        let options = self.options;
        let selection = &mut Selection::new(&options.included, &options.excluded, options.matching);
        if options.stamp {
            stamp(archive, selection, options, console)
        } else if options.list > 0 && !options.test && !options.to_stdout {
            list::run(archive, selection, options, console)
        } else {
            extract::run(archive, selection, options, &mut self.answers, console)
        }
    }
}

/// `--strict`: reports each finding of an audit, and then has done with the archive.
fn refuse_if_ambiguous(source: &Source, console: &mut Console) -> ControlFlow<Status> {
    let findings = audit(source.bytes);
    if findings.is_empty() {
        return ControlFlow::Continue(());
    }
    console.ask(text!(
        "error [",
        source.path,
        "]:  refused by --strict; readers would disagree:\n"
    ));
    findings.iter().for_each(|finding| console.ask(format!("  {finding}\n")));
    ControlFlow::Break(Status::BadArchive)
}

/// `-T`: gives the archive the time of the newest file in it.
fn stamp(
    archive: &Archive,
    selection: &mut Selection,
    options: &Options,
    console: &mut Console,
) -> Status {
    let mut newest = None;
    let ending = archive.walk(|entry| {
        let name = options.naming.name(entry);
        if selection.selects(&name) && !name.ends_with(b"/") {
            let from_dos = || entry.modified().ok().map(|dos| time::from_dos(&dos));
            newest = newest.max(time::from_central_fields(entry).or_else(from_dos));
        }
    });
    let (status, path) = (ending.report(console), archive.source.path);
    let Some(newest) = newest.filter(|_| status <= Status::Warning) else {
        return if status > Status::Warning { status } else { Status::NoMatch };
    };
    if let Err(error) = files::touch(if path == b"-" { b"/dev/stdin" } else { path }, newest) {
        console.complain(text!(
            "warning:  cannot set time for ",
            path,
            ": ",
            describe(&error),
            "\n"
        ));
        return Status::Warning;
    }
    if options.quiet == 0 {
        console.say(text!("Updated time stamp for ", path, ".\n"));
    }
    status
}
