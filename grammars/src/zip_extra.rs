//! The extra fields and attributes of a ZIP entry that only `zipinfo` describes.

ipg_core::include_grammar!("zip_extra");
