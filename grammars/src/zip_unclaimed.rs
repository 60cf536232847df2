//! What may lie in the parts of a ZIP archive that its central directory does not claim.

ipg_core::include_grammar!("zip_unclaimed");
