//! Object syntax, streams and filters.

use ipg_grammars::pdf::{self, Document, Object};

use crate::support::tree;
use compat_tests::writers::pdf::{Pdf, deflate};

fn parse(text: &[u8]) -> Object<'_> {
    Object::parse(text).unwrap()
}

#[test]
fn strings_and_names_are_decoded() {
    let strings: [(&[u8], &[u8]); 5] = [
        (b"(a(b)\\)c%)", b"a(b))c%"),
        (b"(\\n\\b\\q\\0053\\5\\\\)", b"\n\x08q\x053\x05\\"),
        (b"(a\\\r\nb\r\nc\rd\\\n)", b"ab\nc\nd"),
        (b"<4 1\n6f7 >", b"Aop"),
        (b"<>", b""),
    ];
    for (text, expected) in strings {
        assert_eq!(parse(text).as_string().unwrap(), expected);
    }
    assert_eq!(&*parse(b"/A#20b#zz/C").as_name().unwrap(), b"A b#zz");
}

#[test]
fn tokens_need_no_space_between_them() {
    let text =
        b"[-12+3 0 .5 4. 99999999999999999999 1 0 R 7%c\r8/N(s)<73><</K/V/E>>[]true false null]";
    let text = String::from_utf8_lossy(text).replace("+3", " +3");
    let Object::Array(array) = parse(text.as_bytes()) else { panic!("not an array") };
    let kinds = array.items().map(|item| match item {
        Object::Integer(integer) => integer.value().to_string(),
        Object::Real(real) => format!("real:{}", real.text().escape_ascii()),
        Object::Boolean(boolean) => boolean.value().to_string(),
        Object::Reference(_) => "reference".into(),
        Object::Name(_) => "name".into(),
        Object::String(_) | Object::HexString(_) => "string".into(),
        Object::Dictionary(it) => format!("entries:{}", it.dictionary().entries().len()),
        Object::Array(_) => "array".into(),
        Object::Null(_) => "null".into(),
        other => panic!("{other:?}"),
    });
    let expected = "-12 3 0 real:.5 real:4. real:99999999999999999999 reference 7 8 name string \
                    string entries:2 array true false null";
    assert_eq!(kinds.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let nested = ["[".repeat(20_000), "]".repeat(20_000)].concat();
    assert!(matches!(parse(nested.as_bytes()), Object::Array(_)));
    assert!(pdf::Object::parse(&nested.as_bytes()[..30_000]).is_err());
}

#[test]
fn an_indirect_length_beats_a_keyword_in_the_data() {
    let data = b"before\nendstream\nendobj\nafter";
    let mut pdf = Pdf::with_pages();
    pdf.stream(5, "/Length 6 0 R", data).object(6, data.len().to_string());
    let mut compressed = pdf.clone();
    pdf.table("/Size 7", " \n");
    assert!(tree("pdf", &pdf.bytes).contains(r#""before\\x0aendstream\\x0aendobj\\x0aafter""#));
    compressed.rows.pop();
    compressed.object_stream(7, &[(6, &data.len().to_string())]).xref_stream(8, "/Size 9");
    for bytes in [&pdf.bytes, &compressed.bytes] {
        assert_eq!(Document::open(bytes).unwrap().raw_stream(5).unwrap().unwrap(), data);
    }
}

fn decode(keys: &str, data: &[u8]) -> Result<Vec<u8>, String> {
    let mut pdf = Pdf::default();
    pdf.stream(1, keys, data).table("/Size 2", " \n");
    let decoded = Document::open(&pdf.bytes).unwrap().decoded_stream(1);
    decoded.map(Option::unwrap).map_err(|error| error.to_string())
}

#[test]
fn a_wrong_length_gives_way_to_the_keyword() {
    for keys in ["", "/Length 2", "/Length 9999", "/Length 1 0 R", "/Length 8 0 R"] {
        assert_eq!(decode(keys, b"some data").unwrap(), b"some data");
    }
}

#[test]
fn filters_and_predictors_are_undone() {
    let mut bad_checksum = deflate(b"text");
    *bad_checksum.last_mut().unwrap() ^= 1;
    let png = deflate(&[1, 1, 1, 2, 1, 1, 3, 1, 1, 4, 1, 1, 0, 9]);
    let cases: [(&str, &[u8], &[u8]); 7] = [
        ("/FlateDecode", &bad_checksum, b"text"),
        ("/LZWDecode", b"\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01", b"-----A---B"),
        ("/ASCII85Decode", b"z9jq\no^Bla~>", b"\0\0\0\0Man is"),
        ("[/ASCIIHexDecode/RunLengthDecode]", b"01 6162 FE63 80>", b"abccc"),
        ("/FlateDecode/DecodeParms<</Predictor 15/Columns 2>>", &png, &[1, 2, 2, 3, 2, 3, 3, 4, 9]),
        ("/FlateDecode/DecodeParms<</Predictor 2/Columns 2>>", &deflate(&[1; 4]), &[1, 2, 1, 2]),
        ("[]", b"text", b"text"),
    ];
    for (filter, data, expected) in cases {
        assert_eq!(
            decode(&format!("/Length LENGTH/Filter{filter}"), data).unwrap(),
            expected,
            "{filter}"
        );
    }
    assert!(decode("/Filter/DCTDecode", b"").unwrap_err().contains("not supported"));
}
