//! PDF by the crate lopdf.

use lopdf::Document;
use lopdf::xref::XrefEntry;
use serde_json::json;

use super::Outcome;
use crate::escape::text;

pub fn facts(input: &[u8]) -> Outcome {
    let document = Document::load_mem(input)?;
    let in_use = document.reference_table.entries.values().filter(|entry| {
        matches!(entry, XrefEntry::Normal { offset: 1.., .. } | XrefEntry::Compressed { .. })
    });
    let mut facts = json!({
        "version": text(document.version.as_bytes()),
        "objects": in_use.count(),
        "encrypted": document.is_encrypted() || document.was_encrypted(),
        "linearized": document.linearization.is_some(),
    });
    // Without the password it loads no objects.
    if !document.is_encrypted() {
        facts["pages"] = document.page_iter().count().into();
    }
    Ok(facts)
}
