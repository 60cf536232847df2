//! The notes of NetBSD's programs, which readelf lays out unlike all others.

use ipg_grammars::elf_notes::{DescribedNote, DescribedNoteDescriptor as Descriptor};

use super::types;
use crate::context::Context;
use crate::names::Bits;

const PAX: Bits = Bits(&[
    (1 << 0, "+mprotect"),
    (1 << 1, "-mprotect"),
    (1 << 2, "+guard"),
    (1 << 3, "-guard"),
    (1 << 4, "+ASLR"),
    (1 << 5, "-ASLR"),
]);

pub fn owns(owner: &[u8]) -> bool {
    owner.starts_with(b"PaX") || owner.starts_with(b"NetBSD") && !owner.starts_with(b"NetBSD-CORE")
}

pub fn print(cx: &mut Context, note: &DescribedNote) {
    let size = note.header().n_descsz();
    let heading = format!("  NetBSD\t\t{size:#010x}\t");
    match note.descriptor() {
        Ok(Descriptor::NetbsdVersion(version)) => {
            writeln!(cx.out, "{heading}IDENT {version} ({})", release(version))
        }
        Ok(Descriptor::Pax(flags)) => {
            writeln!(cx.out, "{heading}PaX <{}>", PAX.names(flags).collect::<String>())
        }
        Ok(Descriptor::March(name)) => {
            write!(cx.out, "{heading}MARCH <");
            cx.out.text(name);
            cx.out.str(">\n");
        }
        _ => {
            writeln!(cx.out, "  NetBSD\t{size:#010x}\t{}", types::unknown(note.header().n_type()));
            cx.out.fail();
        }
    }
}

/// The version's decimal digits are `MMmmrrpp00`. Before NetBSD 2, `rr` stood for letters.
fn release(version: u32) -> String {
    let (major, minor) = (version / 100_000_000, version / 1_000_000 % 100);
    let letter = char::from(b'A' + (version / 10_000 % 26) as u8);
    match version / 10_000 % 100 {
        0 => format!("{major}.{minor}.{}", version / 100 % 100),
        1..=26 => format!("{major}.{minor}{letter}"),
        _ => format!("{major}.{minor}Z{letter}"),
    }
}
