//! The page tree (ISO 32000, 7.7.3).

use std::collections::{HashMap, HashSet};

use super::{Dictionary, Document, DocumentError, Object};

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
        // Kept so that listing one large page many times does not parse it many times.
        let mut repeated: HashMap<u64, Option<Dictionary<'d>>> = HashMap::new();
        while let Some(node) = pending.pop() {
            let number = node.as_reference();
            if let Some(page) = number.and_then(|number| repeated.get(&number)) {
                page.iter().for_each(&mut visit);
                continue;
            }
            let again = number.filter(|number| !reached.insert(*number));
            let node = self.resolve(node)?.and_then(|node| node.as_dictionary());
            if let Some(kids) = node.as_ref().and_then(|node| node.get("Kids")) {
                if let Some(number) =
                    again.or(kids.as_reference().filter(|it| !reached.insert(*it)))
                {
                    return Err(DocumentError::Invalid(number, "the page tree is circular here"));
                }
                if let Some(Object::Array(kids)) = self.resolve(kids)? {
                    let start = pending.len();
                    pending.extend(kids.items());
                    pending[start..].reverse();
                }
                continue;
            }
            let page = node.filter(|node| !is_empty_branch(node));
            page.iter().for_each(&mut visit);
            repeated.extend(again.map(|number| (number, page)));
        }
        Ok(())
    }
}

fn is_empty_branch(node: &Dictionary<'_>) -> bool {
    node.get("Type").and_then(|it| it.as_name()).is_some_and(|name| *name == *b"Pages")
}
