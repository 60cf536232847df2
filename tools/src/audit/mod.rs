//! Finds what lets two ZIP readers see different things in one archive.
//!
//! The kinds are those of "My ZIP isn't your ZIP" (USENIX Security 2025).

mod content;
mod end;
mod finding;
mod headers;
mod layout;
mod names;
mod unicode_path;

use std::ops::Range;

use ipg_grammars::zip::{self, Entry, Trailer};

use self::finding::Findings;
pub use self::finding::{Finding, Kind};

/// Everything ambiguous about the archive in `file`, in the order of the offsets.
pub fn audit(file: &[u8]) -> Vec<Finding> {
    let mut findings = Findings::default();
    if let Err(error) = examine(file, &mut findings) {
        findings.add(Kind::Unreadable, error.offset() as u64, error.message().to_owned());
    }
    findings.into_sorted()
}

fn examine(file: &[u8], findings: &mut Findings) -> Result<(), ipg_core::Error> {
    let trailer = Trailer::parse(file)?;
    end::check_zip64(file, &trailer, findings);
    let archive = zip::parse(file)?;
    end::check_directory(&archive, findings);

    let (mut names, mut layout) = (names::Names::default(), layout::Layout::default());
    let mut count = 0;
    for entry in archive.entries()? {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let problem = format!("the directory holds no header after {count} entries");
                findings.add(Kind::Count, error.offset() as u64, problem);
                break;
            }
        };
        count += 1;
        names.add(&entry, findings);
        headers::check_entry(&entry, findings);
        match entry.member() {
            Ok(member) => {
                headers::compare(&entry, &member, findings);
                unicode_path::check(&entry, &member, findings);
                layout.add(&archive, &entry, &member, findings);
            }
            Err(error) => {
                let problem = format!("its member cannot be read: {}", error.message());
                findings.about(&entry, Kind::Offset, start_of(&entry), problem);
            }
        }
    }
    end::check_count(&trailer, count, findings);
    names.check_collisions(findings);
    layout.check(file, archive.directory_start(), findings);
    end::check_rivals(file, &trailer, &layout, findings);

    // Members that share their data could make this take any time.
    if !layout.has_overlap() {
        archive.entries()?.flatten().for_each(|entry| content::check(&entry, findings));
    }
    Ok(())
}

/// Where an entry's central header is.
fn start_of(entry: &Entry) -> u64 {
    extent(entry.span()).start
}

/// A record's span, in the type that the grammar has for offsets.
fn extent(span: Option<Range<usize>>) -> Range<u64> {
    span.map_or(0..0, |span| span.start as u64..span.end as u64)
}
