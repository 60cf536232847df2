//! `zipinfo -v`: a page for the end record, and one for each entry.

use ipg_grammars::zip::{EndRecord, Entry, Flags, InternalAttributes, Trailer};
use ipg_tools::output::Output;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::attributes::Attributes;
use super::{extra, host};
use crate::console::Console;
use crate::list::clock::Clock;
use crate::list::method;
use crate::name::Naming;
use crate::status::Status;
use crate::time;

const VALUE_COLUMN: usize = 50;
/// A local header without its name and extra field.
const LOCAL_HEADER_SIZE: u64 = 30;

/// Starts a line, and leaves `out` where its value goes.
pub fn label<'a>(out: &'a mut Output, label: &str) -> &'a mut Output {
    let start = out.position();
    out.spaces(2).str(label).byte(b':').pad_from(start, VALUE_COLUMN)
}

/// The archive's comment and its end record.
pub fn write_trailer(trailer: &Trailer, file_size: u64, console: &mut Console) -> Status {
    let status = write_comment(&trailer.record(), console);
    let out = &mut console.out;
    let (size, offset) = (trailer.directory_size(), trailer.directory_offset());
    out.str("\nEnd-of-central-directory record:\n-------------------------------\n\n");
    for (label, value) in [
        ("Zip archive file size:", file_size),
        ("Actual end-cent-dir record offset:", trailer.offset()),
        ("Expected end-cent-dir record offset:", offset.wrapping_add(size)),
    ] {
        writeln!(out, "  {label:37}{:11} ({value:016X}h)", value.cast_signed());
    }
    out.str("  (based on the length of the central directory and its expected offset)\n\n");
    write_directory(trailer, out);
    status
}

fn write_comment(record: &EndRecord, console: &mut Console) -> Status {
    const END: &str =
        "========================= zipfile comment ends ===========================\n";
    let length = record.comment_length();
    if length == 0 {
        console.say("There is no zipfile comment.\n");
        return Status::Success;
    }
    console.say(format!(
        "The zipfile comment is {length} bytes long and contains the following text:\n\
         ======================== zipfile comment begins ==========================\n"
    ));
    if record.comment().len() < usize::from(length) {
        console.unfinished_comment(record.comment());
        console.say(format!("{END}\n  The zipfile comment is truncated.\n"));
        return Status::Warning;
    }
    console.comment(record.comment());
    console.say(END);
    Status::Success
}

fn write_directory(trailer: &Trailer, out: &mut Output) {
    let both = |value: u64| format!("{} ({value:016X}h)", value.cast_signed());
    let (size, offset) = (both(trailer.directory_size()), both(trailer.directory_offset()));
    let total = trailer.entry_count();
    let entries = if total == 1 { "entry" } else { "entries" };
    if trailer.disk() == 0 {
        write!(
            out,
            "  This zipfile constitutes the sole disk of a single-part archive; its\n  \
             central directory contains {total} {entries}.\n  \
             The central directory is {size} bytes long,\n  \
             and its (expected) offset in bytes from the beginning of the zipfile\n  \
             is {offset}.\n\n"
        );
        return;
    }
    let [disk, directory_disk] =
        [trailer.disk(), trailer.directory_disk()].map(|index| u64::from(index) + 1);
    let here = trailer.entries_on_disk();
    let are = if here == 1 { "is" } else { "are" };
    write!(
        out,
        "  This zipfile constitutes disk {disk} of a multi-part archive.  The central\n  \
         directory starts on disk {directory_disk} at an offset within that archive part\n  \
         of {offset} bytes.  The entire\n  \
         central directory is {size} bytes long.\n  \
         {here} of the archive entries {are} contained within this zipfile volume,\n  \
         out of a total of {total} {entries}.\n\n"
    );
}

/// The pages of the entries, in the order of the directory.
#[derive(Default)]
pub struct Pages {
    /// How many entries have been listed or passed over.
    seen: u64,
    /// Where the previous entry ends, if it was listed and that can be guessed.
    previous_end: Option<u64>,
}

impl Pages {
    /// Passes over an entry that is not selected.
    pub fn skip(&mut self) {
        self.seen += 1;
        self.previous_end = None;
    }

    /// Writes the page of the next entry.
    pub fn write(&mut self, entry: &Entry, name: &[u8], naming: &Naming, console: &mut Console) {
        self.seen += 1;
        write!(console.out, "\nCentral directory entry #{}:\n", self.seen);
        console.out.str("---------------------------\n\n");
        self.write_gap(entry, &mut console.out);
        console.out.spaces(2);
        let out = console.name(name).str("\n\n");
        write_origin(entry, out);
        write_encoding(entry, out);
        write_times(entry, out);
        write_sizes(entry, out);
        let attributes = Attributes::of(entry);
        attributes.iter().for_each(|attributes| attributes.write_lines(out));
        if !entry.extra().is_empty() {
            extra::write_subfields(entry.extra(), console);
        }
        attributes.iter().for_each(|attributes| attributes.write_local_field(&mut console.out));
        if entry.comment().is_empty() {
            console.out.str("\n  There is no file comment.\n");
            return;
        }
        console
            .say("\n------------------------- file comment begins ----------------------------\n");
        console.comment(&naming.comment(entry));
        console.say("-------------------------- file comment ends -----------------------------\n");
    }

    /// zipinfo guesses the local header's size from the central one, and ignores descriptors.
    fn write_gap(&mut self, entry: &Entry, out: &mut Output) {
        if let Some(end) = self.previous_end.filter(|&end| end != entry.offset()) {
            let gap = entry.offset().wrapping_sub(end).cast_signed();
            write!(out, "  There are an extra {gap} bytes preceding this file.\n\n");
        }
        let noted = Attributes::of(entry).map_or(0, |attributes| attributes.local_field_size());
        self.previous_end = extra::local_size(entry).map(|extra| {
            let header = LOCAL_HEADER_SIZE + u64::from(entry.name_length()) + extra + noted;
            entry.offset().wrapping_add(header).wrapping_add(entry.compressed_size())
        });
    }
}

fn write_origin(entry: &Entry, out: &mut Output) {
    let offset = entry.offset();
    let version = |version: u8| format!("{}.{}\n", version / 10, version % 10);
    writeln!(
        label(out, "offset of local header from start of archive"),
        "{}",
        offset.cast_signed()
    );
    writeln!(out.spaces(VALUE_COLUMN), "({offset:016X}h) bytes");
    label(out, "file system or operating system of origin");
    out.str(&host::origin(entry.host())).newline();
    label(out, "version of encoding software").str(&version(entry.version_made_by()));
    label(out, "minimum file system compatibility required");
    out.str(&host::description(entry.host_needed())).newline();
    label(out, "minimum software version required to extract");
    out.str(&version(entry.version_needed()));
}

fn write_encoding(entry: &Entry, out: &mut Output) {
    method::write_description(entry.method(), label(out, "compression method"));
    out.newline();
    if let Some((window, trees)) = method::implode_variant(entry) {
        writeln!(label(out, "size of sliding dictionary (implosion)"), "{window}K");
        writeln!(label(out, "number of Shannon-Fano trees (implosion)"), "{trees}");
    }
    if let Some((_, level)) = method::deflate_level(entry) {
        label(out, "compression sub-type (deflation)").str(level).newline();
    }
    let has = |flag| entry.flags().contains(flag);
    label(out, "file security status");
    out.str(if has(Flags::ENCRYPTED) { "encrypted\n" } else { "not encrypted\n" });
    label(out, "extended local header").str(if has(Flags::DESCRIPTOR) { "yes\n" } else { "no\n" });
}

fn write_times(entry: &Entry, out: &mut Output) {
    Clock::dos(entry).write_long(label(out, "file last modified on (DOS date/time)"));
    out.newline();
    let Some(seconds) = time::from_central_fields(entry) else { return };
    let utc = TimeZone::UTC.to_datetime(Timestamp::from_second(seconds).unwrap_or_default());
    for (time, zone) in [(time::local(seconds), " local\n"), (utc, " UTC\n")] {
        Clock::from(time).write_long(label(out, "file last modified on (UT extra field modtime)"));
        out.str(zone);
    }
}

fn write_sizes(entry: &Entry, out: &mut Output) {
    label(out, "32-bit CRC value (hex)").hex(entry.crc32(), 8).newline();
    for (what, count, unit) in [
        ("compressed size", entry.compressed_size(), " bytes\n"),
        ("uncompressed size", entry.size(), " bytes\n"),
        ("length of filename", entry.name_length().into(), " characters\n"),
        ("length of extra field", entry.extra_length().into(), " bytes\n"),
        ("length of file comment", entry.comment_length().into(), " characters\n"),
    ] {
        label(out, what).decimal(count, 0).str(unit);
    }
    writeln!(
        label(out, "disk number on which file begins"),
        "disk {}",
        u32::from(entry.disk()) + 1
    );
    let has = |attribute| entry.internal_attributes().contains(attribute);
    label(out, "apparent file type").str(match () {
        () if has(InternalAttributes::TEXT) => "text\n",
        // Info-ZIP's meaning of the bit.
        () if has(InternalAttributes::RECORD_LENGTHS) => "ebcdic\n",
        () => "binary\n",
    });
}
