//! A printer for each option, and the order in which they run.

mod arch;
mod checks;
mod dump;
mod dynamic;
mod groups;
mod header;
mod histogram;
mod lto;
mod notes;
mod relocations;
mod sections;
mod segments;
mod symbols;
mod unwind;
mod versions;

use ipg_grammars::elf::Ident;

use crate::console::Console;
use crate::context::Context;
use crate::file::{Elf, Section};
use crate::names::c_hex;
use crate::options::Options;
use crate::text;

/// The size of the smaller class of file header.
const ELF32_HEADER_SIZE: usize = 52;

/// Shows all that was asked about one file or member. `is_one_of_many` puts its name first.
pub fn file(bytes: &[u8], name: &[u8], is_one_of_many: bool, options: &Options, out: &mut Console) {
    let elf = Elf::parse(bytes);
    if elf.is_err() && (bytes.len() < ELF32_HEADER_SIZE || Ident::parse(bytes).is_ok()) {
        let name = String::from_utf8_lossy(name);
        return out.fatal(format_args!("{name}: Failed to read file header"));
    }
    if is_one_of_many {
        out.print("\nFile: ");
        out.text(name).newline();
    }
    match &elf {
        Ok(elf) => tables(&mut Context { elf, options, out }),
        Err(_) => header::wrong_magic(bytes, out),
    }
}

fn tables(cx: &mut Context) {
    let options = cx.options;
    if options.file_header {
        header::print(cx);
    }
    // These also run when they print nothing, for their warnings.
    let has_sections = sections::print(cx);
    if (options.groups || options.unwind)
        && cx.elf.sections.is_empty()
        && cx.elf.declared_sections() != 0
    {
        cx.out.error("Section headers are not available!");
    } else if options.groups {
        groups::print(cx);
    }
    segments::print(cx);
    dynamic::print(cx);

    let has_tables = has_sections || options.use_dynamic;
    if options.relocations && has_tables {
        relocations::print(cx);
    }
    if options.unwind && has_sections {
        unwind::print(cx);
    }
    if (options.symbols || options.dynamic_symbols) && has_tables {
        symbols::print(cx);
    }
    if options.histogram {
        histogram::print(cx);
    }
    if options.lto_symbols {
        lto::print(cx);
    }
    if options.dynamic {
        dynamic::print_symbol_info(cx);
    }
    if options.versions && has_sections {
        versions::print(cx);
    }
    if has_sections {
        dump::print(cx);
    }
    if options.notes {
        notes::print(cx);
    }
    if options.architecture && has_sections {
        arch::print(cx);
    }
    if options.lint_everything {
        checks::unchecked_debugging_information(cx);
    }
}

impl<'a> Context<'a> {
    /// The bytes at a virtual address. One that is not loaded counts as an offset, with a warning.
    fn loaded(&mut self, address: u64, size: u64) -> Option<&'a [u8]> {
        let offset = self.elf.offset_of(address, size);
        if self.elf.segments.is_empty() {
            self.out.warn("Cannot interpret virtual addresses without program headers.");
        } else if offset.is_none() {
            let address = c_hex(address);
            self.out.warn(format_args!(
                "Virtual address {address} not located in any PT_LOAD segment."
            ));
        }
        self.elf.bytes_at(offset.unwrap_or(address), size)
    }

    /// Writes a section's name between two texts, with readelf's bytes even for a DEL.
    fn titled(&mut self, before: &str, section: &Section, after: &str) {
        self.out.print(before);
        self.out.text(&text::title(self.elf.section_name(section))).print(after);
    }

    /// How many hexadecimal digits an address has.
    pub fn address_width(&self) -> usize {
        2 * usize::from(self.elf.word_size())
    }
}

/// The first `width` bytes of one of our own ASCII names: C's `%.*s`.
fn cut(name: &str, width: usize) -> &str {
    name.get(..width).unwrap_or(name)
}
