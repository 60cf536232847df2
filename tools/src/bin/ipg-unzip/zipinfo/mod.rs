//! The program as `zipinfo`, or as `unzip -Z`.

mod attributes;
mod extra;
mod host;
mod line;
mod options;
mod verbose;

use std::ops::ControlFlow;

use ipg_grammars::zip::Trailer;

pub use self::options::Wishes;
use self::options::{Format, Layout, SECTIONS};
use self::verbose::Pages;
use crate::archive::{self, Archive, Ending, Manner, Source, Task};
use crate::console::{Console, text};
use crate::list::sizes::Totals;
use crate::list::{checked_name, conclude};
use crate::options::Options;
use crate::selection::Selection;
use crate::status::Status;
use crate::{environment, help, locate};

const BANNER: &str =
    concat!("ZipInfo 3.00 compatible (ipg-unzip ", env!("CARGO_PKG_VERSION"), ")\n");

const USAGE: &str = "
Usage: zipinfo [OPTIONS] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...]
   or: ipg-unzip -Z [OPTIONS] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...]
Describe a ZIP archive and its members. A minus sign negates the next letter, as in --h-t.
The variable ZIPINFO, or else ZIPINFOOPT, holds default options.
";

pub fn main(arguments: Vec<Vec<u8>>) -> Status {
    let arguments = [environment::arguments(&["ZIPINFO", "ZIPINFOOPT"]), arguments].concat();
    let mut options = Options::default();
    let parsed = options.parse(arguments, &SECTIONS);
    let help = || text!(BANNER, USAGE, help::describe_flags(&SECTIONS));
    match (parsed, &options.archive) {
        (Err(refusal), _) => {
            let help = if refusal.with_help { help() } else { Vec::new() };
            Console::new(false).complain(text!("error:  ", refusal.reason, "\n", help));
            return Status::Usage;
        }
        _ if options.version => Console::new(false).say(BANNER),
        (_, Some(archive)) if options.help == 0 => return run(archive, &options),
        _ => Console::new(false).say(help()),
    }
    Status::Success
}

fn run(archive: &[u8], options: &Options) -> Status {
    let has_patterns = !options.included.is_empty() || !options.excluded.is_empty();
    let layout = options.zipinfo.layout(has_patterns || options.destination.is_some());
    let console = &mut Console::new(layout.totals);
    if options.destination.is_some() {
        console.complain("caution:  not extracting; -d ignored\n");
    }
    locate::run(archive, &mut Zipinfo { options, layout }, console)
}

struct Zipinfo<'a> {
    options: &'a Options,
    layout: Layout,
}

impl Task for Zipinfo<'_> {
    fn manner(&self) -> Manner {
        Manner {
            zipinfo: true,
            heading: self.layout.header,
            spaced: true,
            indented: self.layout.format == Format::Verbose,
            ..Manner::default()
        }
    }

    fn begin(
        &mut self,
        source: &Source,
        trailer: &Trailer,
        console: &mut Console,
    ) -> ControlFlow<Status, Status> {
        let size = source.bytes.len() as u64;
        if self.layout.format == Format::Verbose {
            return ControlFlow::Continue(verbose::write_trailer(trailer, size, console));
        }
        let comment = self.layout.comment.then(|| archive::show_comment(trailer, console));
        if self.layout.header {
            let count = trailer.entry_count();
            console.say(text!("Zip file size: ", size, " bytes, number of entries: ", count, "\n"));
        }
        ControlFlow::Continue(comment.unwrap_or_default())
    }

    fn run(&mut self, archive: &Archive, console: &mut Console) -> Status {
        let Self { options, layout } = *self;
        let mut selection = Selection::new(&options.included, &options.excluded, options.matching);
        let (mut totals, mut pages) = (Totals::default(), Pages::default());
        let ending = archive.walk(|entry| {
            let name = checked_name(entry, &options.naming, console);
            if !selection.selects(&name) {
                return pages.skip();
            }
            match layout.format {
                Format::Nothing => {}
                Format::BareNames | Format::Names => _ = console.name(&name).newline(),
                Format::Short | Format::Medium | Format::Long => {
                    line::write_columns(entry, &name, layout, &mut console.out);
                    console.name(&name).newline();
                }
                Format::Verbose => pages.write(entry, &name, &options.naming, console),
            }
            totals.add(entry);
        });
        if !matches!(ending, Ending::Complete | Ending::Junk) {
            return ending.report(console);
        }
        if layout.totals {
            line::write_totals(&totals, &mut console.out);
        }
        // A pattern that matches nothing is no failure here, as long as another does.
        selection.report_unmatched(console);
        let status = conclude(ending, &totals, console);
        if layout.format == Format::Verbose {
            console.say("\n");
        }
        status
    }
}
