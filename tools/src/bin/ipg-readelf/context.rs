//! What each printer receives.

use crate::console::Console;
use crate::file::Elf;
use crate::options::Options;

/// One file, what was asked about it, and where the answer goes.
///
/// A printer is `fn print(cx: &mut Context)`. `elf` and `options` are shared references, so what is
/// borrowed from them stays usable while `out` is written.
pub struct Context<'a> {
    pub elf: &'a Elf<'a>,
    pub options: &'a Options,
    pub out: &'a mut Console,
}
