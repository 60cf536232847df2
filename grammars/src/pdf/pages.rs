//! The page tree (ISO 32000, 7.7.3).

use std::collections::HashSet;

use super::{Dictionary, Document, DocumentError, Object};
use crate::blackboxes::pdf_filters::Allowance;

impl Document<'_> {
    /// Calls `visit` with the dictionary of each leaf of the page tree, in page order.
    ///
    /// A page that is listed twice is visited twice, and a kid that is no dictionary is passed
    /// over. An inner node that is reached twice is an error, so a circular tree ends at once.
    pub fn for_each_page<'d>(
        &'d self,
        mut visit: impl FnMut(&Dictionary<'d>),
    ) -> Result<(), DocumentError> {
        let catalog = self.resolve(self.trailer("Root").ok_or(DocumentError::NoPageTree)?)?;
        let root = catalog.and_then(|catalog| catalog.as_dictionary()?.get("Pages"));
        let mut pending = vec![root.ok_or(DocumentError::NoPageTree)?];
        let mut reached = HashSet::new();
        // A file could list one large page very many times.
        let allowance = Allowance::for_file(self.input.len());
        let resolve = |object| self.resolve_within(object, Some(&allowance));
        while let Some(node) = pending.pop() {
            let number = node.as_reference();
            let Some(node) = resolve(node)?.and_then(|it| it.as_dictionary()) else { continue };
            let Some(kids) = node.get("Kids") else {
                if !is_empty_branch(&node) {
                    visit(&node);
                }
                continue;
            };
            let mut numbers = [number, kids.as_reference()].into_iter().flatten();
            if let Some(number) = numbers.find(|number| !reached.insert(*number)) {
                return Err(DocumentError::Invalid(number, "the page tree is circular here"));
            }
            if let Some(Object::Array(kids)) = resolve(kids)? {
                let start = pending.len();
                pending.extend(kids.items());
                pending[start..].reverse();
            }
        }
        Ok(())
    }
}

fn is_empty_branch(node: &Dictionary<'_>) -> bool {
    node.get("Type").and_then(|it| it.as_name()).is_some_and(|name| *name == *b"Pages")
}
