//! The object attributes of ELF files: ARM's, RISC-V's and GNU's.
//!
//! [`AttributeSection::parse`] takes the bytes of an attribute section.

ipg_core::include_grammar!("elf_attributes");
