//! IPv4 and UDP by the crate etherparse, and DNS by hickory-proto. Neither reads capture files, so
//! our grammar cuts those into frames for them.

use etherparse::{EtherType, Ipv4Slice, NetSlice, SlicedPacket, TransportSlice, UdpSlice};
use hickory_proto::op::{Message, MessageType};
use hickory_proto::rr::Name;
use ipg_grammars::pcap::{self, BlockBody, CaptureFile, LinkType};
use serde_json::{Value, json};

use super::Outcome;
use crate::escape::text;

const DNS_PORT: u16 = 53;

pub fn ipv4(input: &[u8]) -> Outcome {
    let packet = Ipv4Slice::from_slice(input)?;
    let payload = packet.payload();
    let is_udp = payload.ip_number == etherparse::ip_number::UDP && !payload.fragmented;
    let udp = is_udp.then(|| UdpSlice::from_slice(payload.payload).ok()).flatten();
    Ok(packet_facts(&packet, udp.as_ref()))
}

fn packet_facts(packet: &Ipv4Slice, udp: Option<&UdpSlice>) -> Value {
    json!({
        "source": packet.header().source_addr().to_string(),
        "destination": packet.header().destination_addr().to_string(),
        "source_port": udp.map(UdpSlice::source_port),
        "destination_port": udp.map(UdpSlice::destination_port),
        "length": udp.map(UdpSlice::length),
    })
}

pub fn dns(input: &[u8]) -> Outcome {
    let message = Message::from_vec(input)?;
    let dotted = |name: &Name| text(&name.iter().collect::<Vec<_>>().join(&b'.'));
    let questions = (message.queries.iter())
        .map(|query| json!({ "name": dotted(&query.name), "type": u16::from(query.query_type) }));
    let answers = message.answers.iter().map(|record| {
        let kind = u16::from(record.record_type());
        json!({ "name": dotted(&record.name), "type": kind, "ttl": record.ttl })
    });
    // It takes these two out of the additional section.
    let set_apart = usize::from(message.edns.is_some()) + usize::from(message.signature.is_some());
    Ok(json!({
        "id": message.metadata.id,
        "response": message.metadata.message_type == MessageType::Response,
        "questions": questions.collect::<Value>(),
        "answers": answers.collect::<Value>(),
        "authorities": message.authorities.len(),
        "additionals": message.additionals.len() + set_apart,
    }))
}

pub fn captured_udp(input: &[u8]) -> Outcome {
    in_each_datagram(input, "udp", |packet, udp| Some(packet_facts(packet, Some(udp))))
}

pub fn captured_dns(input: &[u8]) -> Outcome {
    in_each_datagram(input, "dns", |_, udp| {
        let is_dns = [udp.source_port(), udp.destination_port()].contains(&DNS_PORT);
        is_dns.then(|| dns(udp.payload()).ok())?
    })
}

/// The list `key`, or no opinion if the capture has a link layer that etherparse does not read.
fn in_each_datagram(
    input: &[u8],
    key: &str,
    facts_of: impl Fn(&Ipv4Slice, &UdpSlice) -> Option<Value>,
) -> Outcome {
    let mut list = Vec::new();
    for (number, (link_type, frame)) in (1u64..).zip(frames(input)?) {
        let packet = match link_type {
            LinkType::ETHERNET => SlicedPacket::from_ethernet(frame),
            LinkType::LINUX_SLL => SlicedPacket::from_linux_sll(frame),
            LinkType::RAW => SlicedPacket::from_ip(frame),
            LinkType::IPV4 => SlicedPacket::from_ether_type(EtherType::IPV4, frame),
            _ => return Ok(json!({})),
        };
        if let Ok(SlicedPacket { net: Some(NetSlice::Ipv4(ip)), transport, .. }) = packet
            && let Some(TransportSlice::Udp(udp)) = transport
            && let Some(mut facts) = facts_of(&ip, &udp)
        {
            facts["packet"] = number.into();
            list.push(facts);
        }
    }
    Ok(json!({ key: list }))
}

fn frames(input: &[u8]) -> Outcome<Vec<(LinkType, &[u8])>> {
    let mut frames = Vec::new();
    match pcap::parse(input)?.file() {
        CaptureFile::Pcap(file) => {
            for record in file.records()? {
                frames.push((file.header().link_type(), record?.data()));
            }
        }
        CaptureFile::Pcapng(file) => {
            for section in file.sections()? {
                for block in section?.blocks()? {
                    frames.push(match block?.body() {
                        BlockBody::Packet(it) | BlockBody::Obsolete(it) => {
                            (it.link_type(), it.data())
                        }
                        BlockBody::SimplePacket(it) => (it.link_type(), it.data()),
                        _ => continue,
                    });
                }
            }
        }
        _ => return Err("not a kind of capture that has frames".into()),
    }
    Ok(frames)
}
