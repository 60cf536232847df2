mod objects;
mod peers;
mod structure;

/// A file with a table, then an update with an object stream.
pub fn sample() -> Vec<u8> {
    let mut pdf = compat_tests::writers::pdf::Pdf::with_pages();
    let first = pdf.table("/Size 5", " \n");
    pdf.object_stream(6, &[(2, "<</Kids[3 0 R 4 0 R 5 0 R]>>"), (5, "<</Type/Page>>")]);
    pdf.xref_stream(7, &format!("/Size 8/Prev {first}"));
    pdf.bytes
}
