//! The listings with one line for each member, in the style of `ls -l`.

use ipg_grammars::zip::{Entry, Flags, InternalAttributes};
use ipg_tools::output::Output;

use super::attributes::Attributes;
use super::host;
use super::options::{Format, Layout};
use crate::list::clock::Clock;
use crate::list::method;
use crate::list::sizes::{Sizes, Totals};

/// The attributes and the writer's version share these columns.
const ATTRIBUTES_WIDTH: u64 = 11;
const VERSION_WIDTH: u64 = 4;

/// Writes all that precedes the name.
pub fn write_columns(entry: &Entry, name: &[u8], layout: Layout, out: &mut Output) {
    let start = out.position();
    let attributes = Attributes::of(entry);
    if let Some(attributes) = &attributes {
        attributes.write_column(name, out);
    }
    // Long VMS rights leave no room for the version.
    if out.position() - start <= ATTRIBUTES_WIDTH {
        let version = entry.version_made_by();
        out.pad_from(start, ATTRIBUTES_WIDTH as usize);
        out.decimal(version / 10, 2).byte(b'.').decimal(version % 10, 1);
    }
    out.pad_from(start, (ATTRIBUTES_WIDTH + VERSION_WIDTH) as usize);
    out.byte(b' ').str(host::code(entry.host())).byte(b' ').decimal(entry.size(), 8).byte(b' ');
    out.bytes(&marks(entry, attributes.is_some_and(|it| it.mark_local_field())));
    match layout.format {
        Format::Medium => write!(out, "{:3}%", (Sizes::of(entry).saved_permille() + 5) / 10),
        Format::Long => _ = out.byte(b' ').decimal(entry.compressed_size(), 8),
        _ => {}
    }
    method::write_code(entry, out.byte(b' '));
    match layout.sortable_times {
        true => Clock::of(entry).write_sortable(out.byte(b' ')),
        false => Clock::of(entry).write_short(out.byte(b' ')),
    }
    out.byte(b' ');
}

/// Text or binary, in capitals if encrypted; then whether there is a descriptor or an extra field.
fn marks(entry: &Entry, has_local_field: bool) -> [u8; 2] {
    let is_text = entry.internal_attributes().contains(InternalAttributes::TEXT);
    let content = match (is_text, entry.flags().contains(Flags::ENCRYPTED)) {
        (false, false) => b'b',
        (true, false) => b't',
        (false, true) => b'B',
        (true, true) => b'T',
    };
    let has_field = has_local_field || !entry.extra().is_empty();
    let additions = match (entry.flags().contains(Flags::DESCRIPTOR), has_field) {
        (false, false) => b'-',
        (true, false) => b'l',
        (false, true) => b'x',
        (true, true) => b'X',
    };
    [content, additions]
}

/// The last line of a listing.
pub fn write_totals(totals: &Totals, out: &mut Output) {
    let Sizes { content, compressed } = totals.sizes;
    let permille = totals.sizes.saved_permille();
    let sign = if permille < 0 { "-" } else { "" };
    let (whole, tenths) = (permille.abs() / 10, permille.abs() % 10);
    writeln!(
        totals.write_members(out),
        ", {content} bytes uncompressed, {compressed} bytes compressed:  {sign}{whole}.{tenths}%"
    );
}
