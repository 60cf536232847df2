//! The unwind tables of 32-bit ARM.
//!
//! [`IndexTable::parse`] takes the bytes of `.ARM.exidx`. An entry's instructions are packed into
//! words: collect [`Program::code`], and give that to [`Instructions::parse`].

ipg_core::include_grammar!("elf_arm");
