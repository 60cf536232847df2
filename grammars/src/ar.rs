//! The `ar` archives of System V and GNU, thin ones included, which hold static libraries.
//!
//! ```
//! let bytes = b"!<arch>\nhello.txt/      0           0     0     644     2         `\nhi";
//! for member in ipg_grammars::ar::parse(bytes)?.members()? {
//!     let member = member?;
//!     assert_eq!(member.name()?.text(), b"hello.txt");
//!     assert_eq!(member.data()?, b"hi");
//! }
//! # Ok::<(), ipg_core::Error>(())
//! ```

ipg_core::include_grammar!("ar");
