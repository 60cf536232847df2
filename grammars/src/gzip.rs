//! One member of a gzip file.

use crate::blackboxes;

ipg_core::include_grammar!("gzip");
