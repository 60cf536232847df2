//! GIF images and animations.
//!
//! Blocks are read one at a time, and an image is decompressed only when its pixels are asked for.
//!
//! ```
//! use ipg_grammars::gif::{self, Block};
//!
//! let bytes = b"GIF89a\x01\0\x01\0\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0\x01\0\x01\0\0\x02\x02L\x01\0;";
//! let mut indexes = Vec::new();
//! for block in gif::parse(bytes)?.blocks()? {
//!     if let Block::Image(image) = block? {
//!         image.pixels().write_to(&mut indexes)?;
//!     }
//! }
//! assert_eq!(indexes, [1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::blackboxes;

ipg_core::include_grammar!("gif");
