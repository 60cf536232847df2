//! The cross-references of all revisions, merged.

use super::{DocumentError, EntryType, File, SectionXref, XrefStream, XrefTable};
use crate::blackboxes::pdf_filters::{self, Allowance};

/// Where the cross-references say that an object is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// At this offset from [`File::base`].
    Offset(u64),
    /// In the object stream with this number.
    Stream(u64),
}

/// An object's number and place, or `None` if it is free.
type Row = (u64, Option<Location>);

/// The objects in use whose number is below `size`, by number. The newest entry of each counts.
pub(super) fn merge(
    file: &File<'_>,
    size: u64,
    allowance: &Allowance,
) -> Result<Vec<(u64, Location)>, DocumentError> {
    let mut rows = Vec::new();
    for section in file.sections() {
        match section.xref() {
            SectionXref::Table(table) => add_table(&table, allowance, &mut rows)?,
            SectionXref::Stream(stream) => add_stream(&stream, allowance, &mut rows)?,
        }
    }
    // The sort is stable, and newer sections came first.
    rows.sort_by_key(|row| row.0);
    rows.dedup_by_key(|row| row.0);
    let wanted = rows.into_iter().filter(|row| row.0 < size);
    Ok(wanted.filter_map(|(number, location)| Some((number, location?))).collect())
}

fn add_table(
    table: &XrefTable<'_>,
    allowance: &Allowance,
    rows: &mut Vec<Row>,
) -> Result<(), DocumentError> {
    let mut free = Vec::new();
    for subsection in table.subsections()? {
        for entry in subsection?.entries()? {
            match entry? {
                entry if entry.in_use() => {
                    rows.push((entry.number(), Some(Location::Offset(entry.offset()))));
                }
                entry => free.push((entry.number(), None)),
            }
        }
    }
    // A hybrid file's table lists as free the objects that it hides in its stream.
    if let Some(stream) = table.hybrid()? {
        add_stream(&stream, allowance, rows)?;
    }
    rows.append(&mut free);
    Ok(())
}

fn add_stream(
    stream: &XrefStream<'_>,
    allowance: &Allowance,
    rows: &mut Vec<Row>,
) -> Result<(), DocumentError> {
    let undecodable = |error| DocumentError::Filter(stream.number(), error);
    let malformed = |error| DocumentError::Object(stream.number(), error);
    let blackbox = stream.rows();
    // Many tables may name one stream, so reading it counts too.
    allowance.spend(stream.span().map_or(0, |span| span.len())).map_err(undecodable)?;
    let decoded = pdf_filters::decode(blackbox.input(), &stream.trailer(), &Some, allowance);
    let decoded = decoded.map_err(undecodable)?;
    for subsection in blackbox.parse_output(&decoded).map_err(malformed)?.subsections() {
        for entry in subsection.entries().map_err(malformed)? {
            let entry = entry.map_err(malformed)?;
            allowance.spend(size_of::<Row>()).map_err(undecodable)?;
            let location = match entry.r#type() {
                EntryType::COMPRESSED => Location::Stream(entry.place()),
                _ => Location::Offset(entry.place()),
            };
            rows.push((entry.number(), entry.in_use().then_some(location)));
        }
    }
    Ok(())
}
