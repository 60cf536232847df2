//! ELF programs, libraries, objects and core files, of 32 and 64 bits in both byte orders.
//!
//! [`parse`] reads only the file header. Tables are parsed as they are walked, without allocating,
//! and a damaged one hides no other. Fields have the names that the System V ABI gives them.
//!
//! ```
//! use ipg_grammars::elf::{self, SectionContents};
//!
//! /// The names of the functions that a file defines.
//! fn functions(bytes: &[u8]) -> Result<Vec<&[u8]>, ipg_core::Error> {
//!     let mut names = Vec::new();
//!     for section in elf::parse(bytes)?.sections()? {
//!         let SectionContents::Symbols(table) = section?.contents()? else { continue };
//!         for symbol in table.symbols()? {
//!             let symbol = symbol?;
//!             if symbol.r#type() == elf::SymbolType::FUNC && symbol.st_shndx() != 0 {
//!                 names.push(symbol.name()?);
//!             }
//!         }
//!     }
//!     Ok(names)
//! }
//!
//! assert!(functions(b"#!/bin/sh").is_err());
//! # if cfg!(target_os = "linux") {
//! let program = std::fs::read(std::env::current_exe()?)?;
//! assert!(functions(&program)?.contains(&&b"main"[..]));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::blackboxes;

ipg_core::include_grammar!("elf");

impl Integers<'_> {
    /// Each integer in turn.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = u64> {
        self.values().into_iter().flatten().map_while(Result::ok)
    }

    /// The integer at `index`, in constant time.
    #[inline]
    pub fn get(self, index: usize) -> Option<u64> {
        self.values().ok()?.get(index)?.ok()
    }
}
