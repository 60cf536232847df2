use serde_json::{Value, json};

use crate::{folder_with, ipg};

fn parse(grammar: &str, options: &[&str], input: &[u8]) -> (i32, String, String) {
    ipg(folder_with(grammar).path(), &[&["parse", "g.ipg", "-"], options].concat(), input)
}

fn json(grammar: &str, options: &[&str], input: &[u8]) -> (i32, Value) {
    let (status, out, err) = parse(grammar, &[&["--json"], options].concat(), input);
    (status, serde_json::from_str(&out).unwrap_or_else(|_| panic!("{out}{err}")))
}

#[test]
fn json_has_attributes_labels_and_nonterminals_and_nothing_else() {
    let grammar = "S -> \"s\" u8 A A {x = -1} text:bytes[4] for i = 0 to 1 do A switch (x => E / else => A) switch (!x => A / else => \"\");
                   A -> v:u8; E -> \"\";";
    let a = |value, start| json!({"$span": [start, start + 1], "v": value});
    let expected = json!({
        "$span": [0, 9], "A": a(1, 2), "A#2": a(2, 3), "x": -1, "text": "\"\\x5c\\x1b\\xff", "A#3": [a(3, 8)], "E": {"$span": null},
    });
    assert_eq!(json(grammar, &["--spans"], b"s-\x01\x02\"\\\x1b\xff\x03"), (0, expected));
}

#[test]
fn a_rejected_input_prints_no_json_but_does_print_the_tree_so_far() {
    let grammar = "S -> n:u8 items:for i = 0 to n do Item; Item -> id:u8 \"!\";";
    let message = "ipg: -: expected \"!\" (at offset 4, in S > Item)\n".to_owned();
    assert_eq!(parse(grammar, &["--json"], b"\x02a!b?"), (1, String::new(), message.clone()));
    let tree = "\
0000..0001  S
0000..0001    n: 2
0001..0003    items:
0001..0003      [0]: Item
0001..0002        id: 97 (0x61)
0003..0004      [1]: Item
0003..0004        id: 98 (0x62)
";
    assert_eq!(parse(grammar, &[], b"\x02a!b?"), (1, tree.to_owned(), message));
}

#[test]
fn a_lazy_failure_is_printed_in_place_and_a_path_can_avoid_it() {
    let grammar = "S -> items:lazy for i = 0 to 2 do Item[2]; Item -> \"i\" id:u8;";
    let error = json!({"$error": "expected \"i\" (at offset 0, in Item)"});
    assert_eq!(json(grammar, &[], b"X\x01i\x02"), (1, json!({"items": [error, {"id": 2}]})));
    assert!(parse(grammar, &[], b"X\x01i\x02").2.contains("items[0]: expected"));
    assert_eq!(json(grammar, &["--path", "items[1].id"], b"X\x01i\x02"), (0, json!(2)));
    assert_eq!(parse(grammar, &["--path", "items[0].id"], b"X\x01i\x02").0, 1);
    assert_eq!(json(grammar, &["--rule", "Item"], b"i\x07"), (0, json!({"id": 7})));
}

#[test]
fn a_path_into_a_huge_array_parses_one_element() {
    let grammar = "S -> all:lazy for i = 0 to 1 << 60 do At(i)[0, 0]; At(i) -> {i = i};";
    assert_eq!(
        json(grammar, &["--path", "all[1000000000000].i", "--max-steps", "10"], b""),
        (0, json!(1_000_000_000_000_u64))
    );
    let (status, cut_short) = json(grammar, &["--max-steps", "100"], b"");
    assert_eq!((status, &cut_short["all"][0]), (2, &json!({"i": 0})));
}

#[test]
fn what_cannot_be_answered_has_status_2_and_says_why() {
    for (grammar, options, message) in [
        ("Start -> size:u8;", &["--rule", "Stat"][..], "did you mean `Start`?"),
        ("S -> size:u8;", &["--path", "sise"], "did you mean `size`?"),
        ("S -> size:u8;", &["--path", "size[0]"], "`size` has no element 0"),
        ("S(n) -> bytes[n];", &[], "takes arguments"),
        ("blackbox mine; S -> mine / \"\";", &[], "nothing provides the blackbox `mine`"),
        ("S -> for i = 0 to 1 << 60 do \"\" / \"\";", &["--max-steps", "99"], "--max-steps"),
        ("S -> u8 S / \"\";", &["--max-depth", "2"], "--max-depth"),
    ] {
        let (status, out, err) = parse(grammar, options, b"abc");
        assert_eq!((status, out.as_str()), (2, ""), "{err}");
        assert!(err.contains(message), "{err}");
    }
}

#[test]
fn a_bundled_blackbox_runs_and_its_output_is_parsed() {
    let stored = b"\x78\x01\x01\x02\x00\xfd\xffhi\x01\x3b\x00\xd2";
    let grammar = "blackbox zlib; S -> data:lazy zlib into Text; Text -> text:bytes;";
    assert_eq!(json(grammar, &[], stored), (0, json!({"data": {"$output": {"text": "hi"}}})));
    assert_eq!(
        json("blackbox zlib; S -> data:lazy zlib;", &[], stored),
        (0, json!({"data": {"$output_size": 2}}))
    );
    assert_eq!(json(grammar, &[], &stored[..8]).0, 1);
    assert_eq!(json(grammar, &["--skip-blackboxes"], &stored[..8]), (0, json!({"data": {}})));
}

#[test]
fn a_decompressor_may_be_declared_without_its_size() {
    for grammar in ["inflate; S -> a:lazy inflate;", "inflate(size); S -> a:lazy inflate(1);"] {
        let (status, tree) = json(&format!("blackbox {grammar}"), &[], b"\x4b\x04\x00");
        assert_eq!((status, &tree["a"]["$output_size"]), (0, &json!(1)));
    }
}

#[test]
fn the_tree_names_values_and_is_coloured_only_on_request() {
    let grammar = "enum Kind { Two = 2 } flags Mode { A = 1, B = 2, C = 4 } S -> kind:u8 as Kind mode:u8 as Mode text:bytes;";
    let (_, plain, _) = parse(grammar, &[], b"\x02\x05\x1b[0m");
    assert!(
        plain.contains("kind: 2 Two\n")
            && plain.contains("mode: 5 A | C\n")
            && !plain.contains('\x1b'),
        "{plain}"
    );
    assert!(parse(grammar, &["--color", "always"], b"\x02\x05").1.contains("\x1b[33mTwo\x1b[0m"));
}

#[test]
fn a_tree_100_000_deep_is_printed_in_linear_space() {
    let input = vec![b'a'; 100_000];
    let (status, tree, _) = parse("S -> \"a\" S / \"\";", &[], &input);
    assert_eq!((status, tree.lines().count()), (0, 100_001));
    assert!(tree.len() < 150 * input.len());
}
