use crate::{folder_with, ipg};

#[test]
fn every_bundled_grammar_passes_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let names = ["check", "zip", "elf", "ar", "pe", "gif", "pdf", "ipv4", "dns", "pcap"];
    assert_eq!(ipg(folder.path(), &names, b""), (0, String::new(), String::new()));
}

#[test]
fn the_status_tells_a_refusal_from_a_warning_and_from_no_answer() {
    for (grammar, arguments, status, message) in [
        ("S -> Nope;", &["check", "g.ipg"][..], 1, "error[undefined-rule]"),
        ("S -> u8; Other -> u8;", &["check", "g.ipg"], 0, "warning[unused-rule]"),
        ("S -> Nope;", &["check", "none.ipg", "g.ipg"], 2, "none.ipg: No such file"),
        ("S -> Nope;", &["parse", "g.ipg", "-"], 2, "error[undefined-rule]"),
        ("S -> Nope;", &["gen", "g.ipg"], 2, "error[undefined-rule]"),
    ] {
        let (code, out, err) = ipg(folder_with(grammar).path(), arguments, b"");
        assert_eq!((code, out.as_str()), (status, ""), "{err}");
        assert!(err.contains(message) && !err.contains('\x1b'), "{err}");
    }
}

#[test]
fn gen_prints_the_parser_of_a_grammar_that_imports_a_bundled_one() {
    let folder = folder_with("import \"dns.ipg\"; Framed -> size:u16be Message[size];");
    let (status, code, err) = ipg(folder.path(), &["gen", "g.ipg"], b"");
    assert_eq!((status, err.as_str()), (0, ""));
    assert!(code.contains("pub struct Framed<'a>") && code.contains("pub struct Message<'a>"));
}
