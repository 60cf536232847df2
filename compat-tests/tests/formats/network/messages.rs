//! Bare IPv4 packets and DNS messages.

use ipg_grammars::ipv4;
use serde_json::json;

use crate::support::{assert_includes, assert_survives_damage, error, facts, rejection};
use compat_tests::writers::network::{RESPONSE, datagram};

/// A query for the given names, in wire form.
fn query(names: &[&[u8]]) -> Vec<u8> {
    let mut message = vec![0, 7, 0, 0, 0, names.len() as u8, 0, 0, 0, 0, 0, 0];
    message.extend(names.iter().flat_map(|name| [*name, b"\0\x01\0\x01"].concat()));
    message
}

#[test]
fn options_come_before_the_payload() {
    let mut bytes = datagram(b"hi");
    bytes.splice(20..20, *b"\x01\x94\x04ab\0\0\0");
    (bytes[0], bytes[3]) = (0x47, bytes[3] + 8);
    assert_includes(&facts("ipv4", &bytes), &json!({"source_port": 53, "length": 10}), "facts");
    let options = ipv4::parse(&bytes).unwrap().options().unwrap().map(Result::unwrap);
    let options: Vec<_> = options.map(|option| (option.r#type().0, option.data())).collect();
    assert_eq!(options, [(1, &b""[..]), (148, b"ab"), (0, b"\0\0")]);
}

#[test]
fn a_fragment_has_no_datagram() {
    let mut bytes = datagram(b"hi");
    bytes[6] = 0x20;
    assert!(ipv4::parse(&bytes).unwrap().is_fragment());
    assert_includes(
        &facts("ipv4", &bytes),
        &json!({"source": "192.0.2.1", "length": null}),
        "facts",
    );
    assert!(error("ipv4", &bytes[..25]).contains("shorter than its total length"));
}

#[test]
fn names_follow_pointers_and_keep_their_bytes() {
    let message = query(&[b"\x02A\xff\0", b"\x01b\xc0\x0c", b"\xc0\x14", b"\0"]);
    let names = [r"A\xff", r"b.A\xff", r"b.A\xff", ""].map(|name| json!({"name": name}));
    assert_includes(&facts("dns", &message), &json!({"id": 7, "questions": names}), "facts");
}

#[test]
fn a_circular_name_is_an_error_that_says_where() {
    let cases: [(&[&[u8]], usize); 4] = [
        (&[b"\xc0\x0c"], 12),
        (&[b"\x01a\xc0\x0c"], 14),
        (&[b"\xc0\x12", b"\xc0\x0c"], 12),
        // The circle hides in a label of the first name.
        (&[b"\x02\xc0\x0d\0", b"\xc0\x0d"], 13),
    ];
    for (names, pointer) in cases {
        let error = error("dns", &query(names));
        let is_near = (pointer..=pointer + 2).any(|at| error.ends_with(&format!("offset {at})")));
        assert!(error.contains("circular") && is_near, "{error}");
        assert!(rejection("dns", &query(names)).contains("circular"));
    }
}

#[test]
fn a_name_has_at_most_255_bytes() {
    let label = |size: u8| [vec![size], vec![b'a'; size.into()]].concat();
    let suffix = [label(63).repeat(3), vec![0]].concat();
    let message = |size| query(&[&suffix, &[label(size), b"\xc0\x0c".to_vec()].concat()]);
    assert_eq!(facts("dns", &message(61))["questions"][1]["name"].as_str().unwrap().len(), 253);
    assert!(error("dns", &message(62)).contains("longer than 255 bytes"));
}

#[test]
fn damage_never_stops_the_command() {
    assert_survives_damage("dns", RESPONSE);
    assert_survives_damage("ipv4", &datagram(b"hi"));
}
