//! What ELF notes say: build ids, program properties, probes, build attributes and mapped files.
//!
//! [`NoteArea::parse`] takes the bytes of a note section or segment.

ipg_core::include_grammar!("elf_notes");
