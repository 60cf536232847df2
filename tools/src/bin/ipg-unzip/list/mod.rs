//! `unzip -l` and `unzip -v`, and what they share with zipinfo's listings.

pub mod clock;
pub mod method;
pub mod sizes;

use std::borrow::Cow;

use ipg_grammars::zip::Entry;
use ipg_tools::output::Output;

use self::clock::Clock;
use self::sizes::{Sizes, Totals};
use crate::archive::{Archive, Ending};
use crate::console::Console;
use crate::name::{self, Naming};
use crate::options::Options;
use crate::selection::Selection;
use crate::status::Status;

/// The lines around the rows.
struct Frame {
    titles: &'static str,
    top_rule: &'static str,
    bottom_rule: &'static str,
}

const BRIEF: Frame = Frame {
    titles: "  Length      Date    Time    Name",
    top_rule: "---------  ---------- -----   ----",
    bottom_rule: "---------                     -------",
};

const VERBOSE: Frame = Frame {
    titles: " Length   Method    Size  Cmpr    Date    Time   CRC-32   Name",
    top_rule: "--------  ------  ------- ---- ---------- ----- --------  ----",
    bottom_rule: "--------          -------  ---                            -------",
};

/// Lists the selected members of one archive.
pub fn run(
    archive: &Archive,
    selection: &mut Selection,
    options: &Options,
    console: &mut Console,
) -> Status {
    let (verbose, framed, naming) = (options.list > 1, options.quiet < 2, &options.naming);
    let frame = if verbose { &VERBOSE } else { &BRIEF };
    if framed {
        let (title, rule) =
            if naming.lowercase > 0 { (" (\"^\" ==> case", "   conversion)") } else { ("", "") };
        console.out.str(frame.titles).str(title).newline().str(frame.top_rule).str(rule).newline();
    }
    let mut totals = Totals::default();
    let ending = archive.walk(|entry| {
        let name = checked_name(entry, naming, console);
        if !selection.selects(&name) {
            return;
        }
        write_columns(entry, verbose, &mut console.out);
        console.out.byte(if naming.lowers(entry) { b'^' } else { b' ' });
        console.name(&name).newline();
        if options.quiet == 0 && !entry.comment().is_empty() {
            console.comment(&naming.comment(entry));
        }
        totals.add(entry);
    });
    if framed && matches!(ending, Ending::Complete | Ending::Junk) {
        write_totals(&totals, verbose, console.out.str(frame.bottom_rule).newline());
    }
    conclude(ending, &totals, console)
}

/// Reports a damaged directory, and gives the status of a listing.
pub fn conclude(ending: Ending, totals: &Totals, console: &mut Console) -> Status {
    match ending.report(console) {
        Status::Success if totals.members == 0 => Status::NoMatch,
        status => status,
    }
}

/// The entry's name, after a warning if its Unicode Path field cannot be used.
#[inline]
pub fn checked_name<'a>(
    entry: &Entry<'a>,
    naming: &Naming,
    console: &mut Console,
) -> Cow<'a, [u8]> {
    if !entry.extra().is_empty()
        && naming.no_unicode < 2
        && let Some(Err(warning)) = name::unicode_path(entry)
    {
        console.complain(warning);
    }
    naming.name(entry)
}

/// Writes all that precedes the name.
#[inline]
fn write_columns(entry: &Entry, verbose: bool, out: &mut Output) {
    if verbose {
        let sizes = Sizes::of(entry);
        method::write_label(entry, out.decimal(sizes.content, 8).spaces(2));
        sizes.write_saving(out.decimal(sizes.compressed, 8).byte(b' '));
        Clock::of(entry).write_iso(out.byte(b' '));
        out.byte(b' ').hex(entry.crc32(), 8).byte(b' ');
    } else {
        Clock::of(entry).write_iso(out.decimal(entry.size(), 9).spaces(2));
        out.spaces(2);
    }
}

fn write_totals(totals: &Totals, verbose: bool, out: &mut Output) {
    let sizes = totals.sizes;
    if verbose {
        out.decimal(sizes.content, 8).spaces(9).decimal(sizes.compressed, 8).byte(b' ');
        sizes.write_saving(out);
        out.spaces(28);
    } else {
        out.decimal(sizes.content, 9).spaces(21);
    }
    totals.write_members(out).newline();
}
