//! Parsing alone: each parser reads the same fields of bytes in memory into a checked sum.
//!
//! `benches/run` fetches the inputs, and runs these beside the comparison of whole commands.

mod documents;
mod elf;
mod engines;
mod network;
mod pe;
mod zip_directory;

use std::path::PathBuf;

type Outcome = Result<u64, Box<dyn std::error::Error>>;

/// A parser's name, and the function that gives its sum.
pub type Contender = (&'static str, fn(&[u8]) -> Outcome);

/// One piece of work, and the parsers that do it. Ours is the first.
pub struct Workload {
    /// Its name in the results.
    pub name: &'static str,
    /// Reads or makes the input.
    pub input: fn() -> Vec<u8>,
    /// All must give the same sum.
    pub contenders: &'static [Contender],
}

/// All the work.
pub const WORKLOADS: &[Workload] = &[
    elf::SYMBOLS,
    elf::RELOCATIONS,
    pe::IMPORTS_AND_EXPORTS,
    zip_directory::DIRECTORY,
    network::UDP,
    network::DNS,
    documents::GIF,
    documents::PDF,
    engines::ZIP,
    engines::ELF,
];

/// A file that `benches/run` has fetched.
fn fetched(name: &str) -> Vec<u8> {
    let folder = std::env::var_os("IPG_BENCH_INPUTS").expect("benches/run sets IPG_BENCH_INPUTS");
    let path = PathBuf::from(folder).join(name);
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Adds fields to a sum that depends on their order.
#[inline(always)]
fn add<const N: usize>(sum: &mut u64, fields: [u64; N]) {
    *sum = fields.into_iter().fold(sum.rotate_left(1), u64::wrapping_add);
}

/// What a name adds to a sum. Finding its ends is the parser's work; reading it is not.
#[inline(always)]
fn text(bytes: &[u8]) -> u64 {
    bytes.len() as u64 + bytes.last().map_or(0, |&byte| byte.into())
}
