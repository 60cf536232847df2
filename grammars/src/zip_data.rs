//! The data of a ZIP member: the headers of its codec and its cipher, and their blackboxes.
//!
//! [`zip_content`](crate::zip_content) runs them in turn.

use crate::blackboxes;

ipg_core::include_grammar!("zip_data");
