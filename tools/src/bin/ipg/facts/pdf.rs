use ipg_grammars::pdf::{Document, DocumentError};

use super::writer::{Object, Result};
use crate::escape::text;

pub fn write(facts: &mut Object<'_>, input: &[u8]) -> Result {
    let document = Document::open(input)?;
    facts.field("version", text(document.file().header().version()))?;
    facts.field("objects", document.locations().len())?;
    let mut pages = 0_u64;
    match document.for_each_page(|_| pages += 1) {
        Ok(()) => facts.field("pages", pages)?,
        Err(DocumentError::Encrypted(_)) => {}
        Err(error) => return Err(error.into()),
    }
    facts.field("encrypted", document.file().encrypted())?;
    facts.field("linearized", document.file().linearized())
}
