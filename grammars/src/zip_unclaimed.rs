//! What may lie in the parts of a ZIP archive that no record claims, for an audit to look at.

ipg_core::include_grammar!("zip_unclaimed");
