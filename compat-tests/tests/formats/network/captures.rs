use serde_json::{Value, json};

use super::sample;
use crate::support::{assert_survives_damage, error, facts, line};
use compat_tests::writers::network::{ETHERNET, RAW, RESPONSE, Writer, datagram, ethernet};

const MICROSECONDS: u32 = 0xa1b2_c3d4;
const NANOSECONDS: u32 = 0xa1b2_3c4d;

/// The numbers of the packets that a list of the facts names.
fn numbers(facts: &Value, key: &str) -> Vec<u64> {
    facts[key].as_array().unwrap().iter().map(|it| it["packet"].as_u64().unwrap()).collect()
}

#[test]
fn both_byte_orders_and_time_units_are_read() {
    let expected = json!({
        "packets": 1,
        "udp": [{"packet": 1, "source": "192.0.2.1", "destination": "192.0.2.2",
                 "source_port": 53, "destination_port": 4000, "length": 8 + RESPONSE.len()}],
        "dns": [{"packet": 1, "id": 0x1234, "response": true,
                 "questions": [{"name": "Example.com", "type": 1}],
                 "answers": [{"name": "www.Example.com", "type": 1, "ttl": 60}],
                 "authorities": 0, "additionals": 0}],
    });
    for writer in [Writer::Little, Writer::Big] {
        for magic in [MICROSECONDS, NANOSECONDS] {
            assert_eq!(facts("pcap", &writer.pcap(magic, RAW, &[&datagram(RESPONSE)])), expected);
        }
    }
}

#[test]
fn each_link_type_leads_to_its_packet() {
    let headers = [
        (0, b"\x02\0\0\0".to_vec(), true),
        (0, b"\0\0\0\x02".to_vec(), true),
        (0, b"\x1e\0\0\0".to_vec(), false),
        (ETHERNET, ethernet(b"\x88\xa8\0\x01\x81\0\0\x02", b""), true),
        (ETHERNET, [&[2; 12][..], b"\x88\x47"].concat(), false),
        (113, [&[0; 14][..], b"\x08\0"].concat(), true),
        (228, Vec::new(), true),
        (276, [&b"\x08\0"[..], &[0; 18]].concat(), true),
        (147, Vec::new(), false),
    ];
    for (link_type, header, counts) in headers {
        let padded = [header, datagram(RESPONSE), vec![0; 9]].concat();
        let facts = facts("pcap", &Writer::Little.pcap(MICROSECONDS, link_type, &[b"", &padded]));
        assert_eq!(facts["packets"], 2);
        assert_eq!(numbers(&facts, "dns"), if counts { &[2][..] } else { &[] }, "{link_type}");
    }
}

#[test]
fn only_whole_datagrams_and_messages_count() {
    let whole = datagram(RESPONSE);
    let with = |at: usize, byte| {
        let mut packet = whole.clone();
        packet[at] = byte;
        packet
    };
    let circular = datagram(b"\0\0\0\0\0\x01\0\0\0\0\0\0\xc0\x0c\0\x01\0\x01");
    let (first_fragment, last_fragment, tcp, long_udp) =
        (with(6, 0x20), with(7, 1), with(9, 6), with(24, 9));
    let frames =
        [&first_fragment, &last_fragment, &tcp, &long_udp, &whole[..40], &circular, &whole];
    let facts = facts("pcap", &Writer::Big.pcap(MICROSECONDS, RAW, &frames));
    assert_eq!((numbers(&facts, "udp"), numbers(&facts, "dns")), (vec![6, 7], vec![7]));
}

#[test]
fn pcapng_follows_sections_and_interfaces() {
    assert_eq!(numbers(&facts("pcap", &sample()), "dns"), [1, 2, 3, 4, 5]);
    assert_eq!(facts("pcap", &Writer::Big.section())["packets"], 0);
}

#[test]
fn facts_too_long_to_hold_are_whole() {
    let name = [&[63][..], &[1; 63]].concat().repeat(3);
    let questions = [name, b"\0\0\x01\0\x01".to_vec(), b"\xc0\x0c\0\x01\0\x01".repeat(9)].concat();
    let packet = datagram(&[b"\0\0\0\0\0\x0a\0\0\0\0\0\0", &questions[..]].concat());
    let line = line("pcap", &Writer::Little.pcap(MICROSECONDS, RAW, &[&packet[..]; 1800]));
    assert!(line.to_string().len() > 16 << 20);
    assert_eq!(numbers(&line["facts"], "dns").len(), 1800);
}

#[test]
fn what_precedes_a_cut_is_still_read() {
    let packet = datagram(RESPONSE);
    let writer = Writer::Little;
    let cut = writer.packet(0, &packet[..30]);
    let bytes = [&writer.section(), &writer.interface(RAW), &cut, &cut[..20]].concat();
    let mut lengths = Vec::new();
    let result = ipg_grammars::pcap::parse(&bytes).unwrap().for_each_frame(|frame| {
        lengths.extend(frame.unwrap().partial_ipv4().map(|it| usize::from(it.total_length())));
        Ok::<(), ipg_core::Error>(())
    });
    assert!(result.is_err());
    assert_eq!(lengths, [packet.len()]);
}

#[test]
fn damage_is_named() {
    let (pcap, pcapng) = (Writer::Big.pcap(MICROSECONDS, RAW, &[&datagram(RESPONSE)]), sample());
    assert!(error("pcap", &pcap[..60]).contains("ends in the middle of a packet"));
    assert!(error("pcap", &pcapng[..100]).contains("ends in the middle of a block"));
    let stray = [Writer::Big.section(), Writer::Big.packet(0, b"")].concat();
    assert!(error("pcap", &stray).contains("not described"));
    assert_survives_damage("pcap", &pcap);
    assert_survives_damage("pcap", &pcapng);
}
