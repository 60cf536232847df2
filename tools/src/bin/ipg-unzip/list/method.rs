//! What the listings call a compression method.
//!
//! Methods that UnZip has no name for keep their numbers, even those that we can extract.

use ipg_grammars::zip::{Entry, Flags, Method};
use ipg_tools::output::Output;

/// A method's names in `unzip -v`, in zipinfo's lines, and in `zipinfo -v`.
struct Names {
    label: &'static str,
    code: &'static str,
    description: &'static str,
}

fn names(method: Method) -> Option<Names> {
    let (label, code, description) = match method {
        Method::STORED => ("Stored", "stor", "none (stored)"),
        Method::SHRINK => ("Shrunk", "shrk", "shrunk"),
        Method::REDUCE1 => ("Reduce1", "re:1", "reduced (factor 1)"),
        Method::REDUCE2 => ("Reduce2", "re:2", "reduced (factor 2)"),
        Method::REDUCE3 => ("Reduce3", "re:3", "reduced (factor 3)"),
        Method::REDUCE4 => ("Reduce4", "re:4", "reduced (factor 4)"),
        Method::IMPLODE => ("Implode", "i", "imploded"),
        Method::TOKENIZE => ("Token", "tokn", "tokenized"),
        Method::DEFLATE => ("Defl:", "def", "deflated"),
        Method::DEFLATE64 => ("Def64", "d64", "deflated (enhanced-64k)"),
        Method::DCL_IMPLODE => ("ImplDCL", "dcli", "imploded (PK DCL)"),
        Method::BZIP2 => ("BZip2", "bzp2", "bzipped"),
        Method::LZMA => ("LZMA", "lzma", "LZMA-ed"),
        Method::TERSE => ("Terse", "ters", "tersed (IBM)"),
        Method::LZ77 => ("IBMLZ77", "lz77", "LZ77-compressed (IBM)"),
        Method::WAVPACK => ("WavPack", "wavp", "WavPacked"),
        Method::PPMD => ("PPMd", "ppmd", "PPMd-ed"),
        _ => return None,
    };
    Some(Names { label, code, description })
}

/// The two option bits of an entry's flags.
fn options(entry: &Entry) -> (bool, bool) {
    (entry.flags().contains(Flags::OPTION1), entry.flags().contains(Flags::OPTION2))
}

/// The letter and the word for how hard a deflater has tried.
pub fn deflate_level(entry: &Entry) -> Option<(&'static str, &'static str)> {
    matches!(entry.method(), Method::DEFLATE | Method::DEFLATE64).then(|| match options(entry) {
        (false, false) => ("N", "normal"),
        (true, false) => ("X", "maximum"),
        (false, true) => ("F", "fast"),
        (true, true) => ("S", "superfast"),
    })
}

/// An imploded entry's window in KiB, and its number of trees.
pub fn implode_variant(entry: &Entry) -> Option<(u8, u8)> {
    let (large_window, literal_tree) = options(entry);
    (entry.method() == Method::IMPLODE)
        .then_some((if large_window { 8 } else { 4 }, if literal_tree { 3 } else { 2 }))
}

/// The seven columns of `unzip -v`.
pub fn write_label(entry: &Entry, out: &mut Output) {
    let start = out.position();
    match names(entry.method()) {
        Some(names) => out.str(names.label).str(deflate_level(entry).unwrap_or_default().0),
        None => write_number(entry.method(), ":", out.str("Unk")),
    };
    out.pad_from(start, 7);
}

/// The four columns of zipinfo.
pub fn write_code(entry: &Entry, out: &mut Output) {
    match names(entry.method()) {
        Some(names) => out.str(names.code).str(deflate_level(entry).unwrap_or_default().0),
        None => write_number(entry.method(), "u", out),
    };
    if let Some((window, trees)) = implode_variant(entry) {
        write!(out, "{window}:{trees}");
    }
}

/// The words of `zipinfo -v`.
pub fn write_description(method: Method, out: &mut Output) {
    match names(method) {
        Some(names) => write!(out, "{}", names.description),
        None => write!(out, "unknown ({})", method.0),
    }
}

/// Four columns: `prefix` and three decimal digits if those will do, else hexadecimal.
fn write_number<'a>(method: Method, prefix: &str, out: &'a mut Output) -> &'a mut Output {
    match method.0 {
        number @ ..1000 => write!(out, "{prefix}{number:03}"),
        number => write!(out, "{number:04X}"),
    }
    out
}
