//! Every object beside lopdf's, in the corpus and in what qpdf writes.

use std::fs;

use compat_tests::corpus_files;
use ipg_grammars::pdf::{Document, Object};
use serde_json::json;

use crate::support::{assert_includes, facts, run};
use compat_tests::writers::pdf::Pdf;

fn is_same(ours: &Object<'_>, peer: &lopdf::Object) -> bool {
    use lopdf::Object as Peer;
    match (ours, peer) {
        (Object::Null(_), Peer::Null) => true,
        (Object::Boolean(ours), Peer::Boolean(peer)) => ours.value() == *peer,
        (Object::Real(ours), Peer::Real(peer)) => {
            str::from_utf8(ours.text()).unwrap().parse() == Ok(*peer)
        }
        (_, Peer::Integer(peer)) => ours.as_integer() == Some(*peer),
        (_, Peer::Name(peer)) => ours.as_name().as_deref() == Some(peer),
        (_, Peer::String(peer, _)) => ours.as_string().as_ref() == Some(peer),
        (_, Peer::Reference((number, _))) => ours.as_reference() == Some(u64::from(*number)),
        (Object::Array(ours), Peer::Array(peer)) => {
            ours.items().len() == peer.len()
                && ours.items().zip(peer).all(|it| is_same(&it.0, it.1))
        }
        (
            Object::Dictionary(ours),
            Peer::Dictionary(peer) | Peer::Stream(lopdf::Stream { dict: peer, .. }),
        ) => {
            // lopdf replaces an indirect length with its value.
            let mut entries = ours.dictionary().entries().filter(|it| it.key().text() != b"Length");
            entries.all(|it| {
                peer.get(&it.key().decoded()).is_ok_and(|peer| is_same(&it.value(), peer))
            })
        }
        _ => false,
    }
}

fn assert_agrees_with_lopdf(bytes: &[u8], name: &str) {
    let (ours, peer) = (Document::open(bytes).unwrap(), lopdf::Document::load_mem(bytes).unwrap());
    let mut pages = 0;
    ours.for_each_page(|_| pages += 1).unwrap();
    assert_eq!(pages, peer.get_pages().len(), "{name}");
    assert!(!peer.objects.is_empty(), "{name}");
    for ((number, _), expected) in &peer.objects {
        let object = ours.object(u64::from(*number)).unwrap().unwrap();
        assert!(is_same(&object, expected), "{name}: object {number} is not {expected:?}");
        if let lopdf::Object::Stream(stream) = expected {
            let raw = ours.raw_stream(u64::from(*number)).unwrap().unwrap();
            assert!(raw == stream.content, "{name}: stream {number}");
        }
    }
}

#[test]
#[ignore = "needs IPG_CORPUS"]
fn the_corpus_agrees_with_lopdf() {
    for file in corpus_files("pdf") {
        assert_agrees_with_lopdf(&fs::read(&file).unwrap(), &file.to_string_lossy());
    }
}

#[test]
#[ignore = "needs qpdf"]
fn qpdf_output_is_read() {
    let mut pdf = Pdf::default();
    pdf.object(1, "<</Type/Catalog/Pages 2 0 R>>");
    pdf.object(2, "<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]>>");
    let page = "<</Type/Page/Parent 2 0 R/MediaBox[0 0 9.5 9]/Resources<<>>/Contents 5 0 R>>";
    pdf.object(3, page).object(4, page).stream(5, "/Length LENGTH", b"0 0 m 9 9 l S");
    pdf.free(0).table("/Size 6", " \n");
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), &pdf.bytes).unwrap();
    for streams in ["disable", "generate"] {
        for layout in ["", "--linearize", "--qdf"] {
            for cipher in ["", "--encrypt u o 256 --", "--allow-weak-crypto --encrypt u o 40 --"] {
                let options = format!("--object-streams={streams} {layout} {cipher}");
                run(folder.path(), &format!("qpdf {options} in out"));
                let bytes = fs::read(folder.path().join("out")).unwrap();
                let (facts, encrypted) = (facts("pdf", &bytes), !cipher.is_empty());
                let expected =
                    json!({"encrypted": encrypted, "linearized": layout == "--linearize"});
                assert_includes(&facts, &expected, &options);
                let is_hidden = encrypted && streams == "generate";
                assert_eq!(facts.get("pages"), (!is_hidden).then_some(&json!(2)), "{options}");
                if !encrypted {
                    assert_agrees_with_lopdf(&bytes, &options);
                }
            }
        }
    }
}
