//! The sections that the MIPS ABI adds to ELF. Each rule takes the bytes of one.

ipg_core::include_grammar!("elf_mips");
