//! Portable Executable images: Windows programs and libraries, .NET assemblies and EFI images.
//!
//! [`parse`] reads the headers. Each table is read when it is asked for, so a damaged one hides no
//! other. [`Address`] turns an RVA into a file offset.
//!
//! ```no_run
//! use ipg_grammars::pe::{self, ImportSymbol};
//!
//! let bytes = std::fs::read("zlib1.dll")?;
//! let Some(imports) = pe::parse(&bytes[..])?.imports()? else { return Ok(()) };
//! for descriptor in imports.descriptors()? {
//!     let descriptor = descriptor?;
//!     println!("{}", descriptor.name()?.escape_ascii());
//!     for import in descriptor.thunks()?.symbols()? {
//!         match import?.symbol()? {
//!             ImportSymbol::Name(symbol) => println!("  {}", symbol.name().escape_ascii()),
//!             ImportSymbol::Ordinal(ordinal) => println!("  #{ordinal}"),
//!             _ => {}
//!         }
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

ipg_core::include_grammar!("pe");
