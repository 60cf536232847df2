//! The cross-references of all revisions, merged.

use std::cell::Cell;

use ipg_core::BlackboxError;

use super::{DocumentError, EntryType, File, SectionXref, XrefStream, XrefTable};

/// Where the cross-references say that an object is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// At this offset from the file's header.
    Offset(u64),
    /// In the object stream with this number.
    Stream(u64),
}

/// How many more bytes a document may decode from its cross-reference and object streams.
#[derive(Debug)]
pub(super) struct Allowance(Cell<usize>);

impl Allowance {
    pub fn for_file(size: usize) -> Self {
        Self(Cell::new(size.saturating_mul(64).saturating_add(32 << 20)))
    }

    pub fn left(&self) -> usize {
        self.0.get()
    }

    pub fn spend(&self, bytes: usize) -> Result<(), BlackboxError> {
        let left = self.left().checked_sub(bytes);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(BlackboxError::new("the file's streams decode to more than the limit"))
    }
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
    let mut decoded = Vec::new();
    blackbox.write_to(&mut decoded).map_err(undecodable)?;
    allowance.spend(decoded.len()).map_err(undecodable)?;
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
