//! The structure of PDF files: cross-references, objects, streams and the page tree.
//!
//! [`parse`] gives the file as it is written, revision by revision. [`Document`] merges the
//! revisions, decodes cross-reference and object streams, and finds an object by its number.
//!
//! ```
//! use ipg_grammars::pdf::Document;
//!
//! let bytes = b"%PDF-1.4
//! 1 0 obj <</Pages 2 0 R>> endobj
//! 2 0 obj <</Kids [3 0 R]>> endobj
//! 3 0 obj <</Rotate 90>> endobj
//! xref
//! 1 3
//! 0000000009 00000 n
//! 0000000041 00000 n
//! 0000000074 00000 n
//! trailer <</Size 4 /Root 1 0 R>>
//! startxref
//! 104
//! %%EOF";
//! let document = Document::open(bytes)?;
//! let mut rotations = Vec::new();
//! document.for_each_page(|page| rotations.push(page.get("Rotate").and_then(|it| it.as_integer())))?;
//! assert_eq!(rotations, [Some(90)]);
//! # Ok::<(), ipg_grammars::pdf::DocumentError>(())
//! ```

mod document;
mod error;
mod index;
mod objects;
mod pages;

pub use document::Document;
pub use error::DocumentError;
pub use index::Location;

use crate::blackboxes;

ipg_core::include_grammar!("pdf");
