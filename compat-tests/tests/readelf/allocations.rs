//! Tables are walked without the heap.

use compat_tests::heap::{Counting, allocations};
use ipg_grammars::elf::{self, SectionContents};

use compat_tests::writers::elf::FORMATS;
use compat_tests::writers::elf_samples;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The total length of the symbols' names, and the number of relocations.
fn walk(bytes: &[u8]) -> Result<(usize, usize), ipg_core::Error> {
    let (mut names, mut relocations) = (0, 0);
    for section in elf::parse(bytes)?.sections()? {
        match section?.contents()? {
            SectionContents::Symbols(table) => {
                for symbol in table.symbols()? {
                    names += symbol?.name()?.len();
                }
            }
            SectionContents::Relocations(table) => {
                relocations += table.relocations()?.flatten().count();
            }
            _ => {}
        }
    }
    Ok((names, relocations))
}

#[test]
fn walking_all_symbols_and_relocations_allocates_nothing() {
    for format in FORMATS {
        let files =
            [(elf_samples::object(format), (39, 3)), (elf_samples::library(format), (23, 0))];
        for (file, expected) in files {
            let bytes = file.bytes();
            assert_eq!(allocations(|| assert_eq!(walk(&bytes), Ok(expected))), 0);
        }
    }
}
