//! Cross-references, revisions and the page tree.

use serde_json::json;

use super::sample;
use crate::support::{assert_includes, assert_survives_damage, error, facts, rejection, tree};
use compat_tests::writers::pdf::{Pdf, deflate};

#[track_caller]
fn assert_counts(bytes: &[u8], objects: u32, pages: u32) {
    assert_includes(&facts("pdf", bytes), &json!({"objects": objects, "pages": pages}), "facts");
}

#[test]
fn rows_of_any_line_ending_are_read() {
    for ending in [" \n", "\r\n", " \r", "\n", "\r", " \r\n"] {
        let mut pdf = Pdf::with_pages();
        pdf.free(0).table("/Size 5", ending);
        let expected = json!({"version": "1.7", "objects": 4, "pages": 2, "encrypted": false, "linearized": false});
        assert_eq!(facts("pdf", &pdf.bytes), expected);
    }
}

#[test]
fn bytes_may_surround_the_file() {
    assert_counts(&[b"From: someone\n", &sample()[..], &[0; 5000]].concat(), 7, 3);
}

#[test]
fn offsets_may_count_the_bytes_before_the_header() {
    let mut pdf = Pdf::default();
    pdf.bytes.splice(..0, *b"Content-Type: application/pdf\n\n");
    pdf.object(1, "<</Pages<<>>>>").table("/Size 2", " \n");
    assert_counts(&pdf.bytes, 1, 1);
}

#[test]
fn a_table_numbered_from_one_is_put_right() {
    let mut pdf = Pdf::with_pages();
    pdf.free(0).table("/Size 5", " \n");
    let at = pdf.bytes.windows(22).position(|it| it == b"0 5\n0000000000 00000 f").unwrap();
    pdf.bytes[at..at + 22].copy_from_slice(b"1 5\n0000000000 65535 f");
    assert_counts(&pdf.bytes, 4, 2);
}

#[test]
fn a_small_file_cannot_ask_for_much_work() {
    let mut pdf = Pdf::default();
    pdf.object(1, format!("<</Pages<</Kids[{}]>>>>", "2 0 R ".repeat(9000)));
    pdf.object(2, format!("<</A({})>>", "x".repeat(50_000))).table("/Size 3", " \n");
    assert!(error("pdf", &pdf.bytes).contains("limit"));
    let mut pdf = Pdf::default();
    let keys = "/Size 99999999/W[0 1 0]/Filter[/Fl/Fl]/Length LENGTH";
    let start = pdf.bytes.len();
    pdf.stream(1, keys, &deflate(&deflate(&vec![1; 40 << 20])));
    pdf.bytes.extend(format!("startxref {start}").bytes());
    assert!(error("pdf", &pdf.bytes).contains("limit"));
}

#[test]
fn the_newest_entry_counts() {
    let mut pdf = Pdf::with_pages();
    let first = pdf.table("/Size 5", " \n");
    pdf.object(2, "<</Kids[3 0 R]>>").free(4).table(&format!("/Size 5/Prev {first}"), " \n");
    assert_counts(&pdf.bytes, 3, 1);
    assert_counts(&sample(), 7, 3);
    assert!(tree("pdf", &sample()).matches(r#""Kids""#).count() == 2);
}

#[test]
fn entries_at_offset_zero_or_beyond_the_size_do_not_count() {
    let mut pdf = Pdf::with_pages();
    pdf.rows.push((5, 1, 0, 0));
    pdf.object(6, "null").table("/Size 6", " \n");
    assert_counts(&pdf.bytes, 4, 2);
}

#[test]
fn a_hybrid_file_shows_its_hidden_objects() {
    let mut pdf = Pdf::default();
    pdf.object_stream(4, &[(2, "<</Kids[3 0 R]>>"), (3, "<</Type/Page>>")]);
    let hidden = pdf.xref_stream(5, "/Size 6");
    pdf.object(1, "<</Pages 2 0 R>>").free(2).free(3);
    pdf.table(&format!("/Size 6/XRefStm {hidden}"), " \n");
    assert_counts(&pdf.bytes, 5, 1);
}

/// A file whose `startxref` names the first of some tables, each with `/Prev` to `next[index]`.
fn chain(next: &[Option<usize>]) -> Vec<u8> {
    let write = |offsets: &[usize]| {
        let mut pdf = Pdf::with_pages();
        let previous = next.iter().map(|next| next.map_or(0, |next| offsets[next]));
        let offsets: Vec<_> =
            previous.map(|it| pdf.table(&format!("/Size 5/Prev {it:08}"), " \n")).collect();
        pdf.bytes.extend(format!("startxref\n{}\n%%EOF", offsets[0]).bytes());
        (pdf.bytes, offsets)
    };
    write(&write(&vec![0; next.len()]).1).0
}

#[test]
fn a_long_chain_may_lead_forward() {
    let next: Vec<_> = (1..300).map(Some).chain([None]).collect();
    assert_counts(&chain(&next), 4, 2);
}

#[test]
fn a_circular_chain_is_an_error_that_says_where() {
    for next in [&[0][..], &[1, 0], &[1, 2, 3, 4, 5, 6, 2]] {
        let bytes = chain(&next.iter().copied().map(Some).collect::<Vec<_>>());
        let error = error("pdf", &bytes);
        assert!(error.contains("circular") && error.contains("offset"), "{error}");
        assert!(rejection("pdf", &bytes).contains("circular"));
    }
}

#[test]
fn circular_objects_are_errors_that_say_where() {
    let cases = [
        ("<</Kids[2 0 R]>>", "object 2: the page tree is circular"),
        ("<</Kids 5 0 R>>", "object 5: the page tree is circular"),
        ("4 0 R", "object 4: its chain of references is circular"),
    ];
    for (body, expected) in cases {
        let mut pdf = Pdf::with_pages();
        let first = pdf.table("/Size 5", " \n");
        pdf.object(4, body).object(5, "[<</Kids 5 0 R>>]");
        pdf.table(&format!("/Size 6/Prev {first}"), " \n");
        assert!(error("pdf", &pdf.bytes).starts_with(expected), "{body}");
    }
    let mut pdf = Pdf::default();
    pdf.rows.push((1, 2, 1, 0));
    pdf.xref_stream(2, "/Size 3");
    assert_eq!(error("pdf", &pdf.bytes), "object 1: it is not an object stream");
}

#[test]
fn only_leaves_are_pages() {
    let mut pdf = Pdf::default();
    pdf.object(1, "<</P#61ges 2 0 R>>").object(2, "<</Count 99/Kids 3 0 R>>");
    pdf.object(3, "[4 0 R 4 0 R 4 0 R 9 0 R <</Type/Pages>> <</Kids[<<>>]>>]").object(4, "<<>>");
    pdf.table("/Size 5", " \n");
    assert_counts(&pdf.bytes, 4, 4);
}

#[test]
fn damage_is_named() {
    let misled = [&sample()[..], b"startxref 20"].concat();
    assert!(error("pdf", &misled).contains("startxref leads to no cross-reference section"));
    assert_survives_damage("pdf", &sample());
}
