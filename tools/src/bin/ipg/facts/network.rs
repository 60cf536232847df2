//! Captures, and the bare packets and messages that they hold.

use std::net::Ipv4Addr;

use ipg_grammars::{dns, ipv4, pcap};

use super::writer::{Object, Result};
use crate::escape::text;

const DNS_PORT: u16 = 53;

/// Reads the capture once for each key, and so holds no list.
pub fn write_capture(facts: &mut Object<'_>, input: &[u8]) -> Result {
    let capture = pcap::parse(input)?;
    facts.field("packets", for_each_datagram(&capture, |_, _, _| Ok(()))?)?;
    facts.list("udp", |list| {
        let write = |number, header: pcap::Ipv4Header<'_>, udp: pcap::Udp<'_>| {
            list.object(|facts| {
                facts.field("packet", number)?;
                let udp = [udp.source_port(), udp.destination_port(), udp.length()];
                write_datagram(facts, [header.source(), header.destination()], Some(udp))
            })
        };
        for_each_datagram(&capture, write).map(drop)
    })?;
    facts.list("dns", |list| {
        let write = |number, _, udp: pcap::Udp<'_>| {
            let is_dns = [udp.source_port(), udp.destination_port()].contains(&DNS_PORT);
            let Some(Ok(message)) = is_dns.then(|| parse_message(udp.data())) else {
                return Ok(());
            };
            list.object(|facts| {
                facts.field("packet", number)?;
                write_message(facts, message)
            })
        };
        for_each_datagram(&capture, write).map(drop)
    })
}

/// Visits each whole UDP datagram with the number of its packet. Returns the number of packets.
fn for_each_datagram<'a>(
    capture: &pcap::Capture<'a>,
    mut visit: impl FnMut(u64, pcap::Ipv4Header<'a>, pcap::Udp<'a>) -> Result,
) -> Result<u64> {
    let mut number = 0;
    capture.for_each_frame(|frame| {
        number += 1;
        let packet = frame.and_then(|frame| frame.network()).map(|network| network.ipv4());
        match packet.and_then(|packet| Some((packet.header(), packet.udp()?))) {
            Some((header, udp)) => visit(number, header, udp),
            None => Ok(()),
        }
    })?;
    Ok(number)
}

pub fn write_packet(facts: &mut Object<'_>, packet: ipv4::Packet<'_>) -> Result {
    let udp = packet.udp().map(|udp| [udp.source_port(), udp.destination_port(), udp.length()]);
    write_datagram(facts, [packet.header().source(), packet.header().destination()], udp)
}

/// Takes plain values, as the `pcap` module has its own types for the rules that it imports.
fn write_datagram(facts: &mut Object<'_>, addresses: [u32; 2], udp: Option<[u16; 3]>) -> Result {
    facts.field("source", Ipv4Addr::from(addresses[0]).to_string())?;
    facts.field("destination", Ipv4Addr::from(addresses[1]).to_string())?;
    facts.field("source_port", udp.map(|[port, _, _]| port))?;
    facts.field("destination_port", udp.map(|[_, port, _]| port))?;
    facts.field("length", udp.map(|[_, _, length]| length))
}

/// A message whose names all lead to the root. Record data is not looked into.
pub fn parse_message(input: &[u8]) -> Result<dns::Message<'_>> {
    let message = dns::parse(input)?;
    let records = message.answers().chain(message.authorities()).chain(message.additionals());
    let names = message.questions().map(|it| it.name()).chain(records.map(|it| it.name()));
    names.flat_map(dns::Name::all_labels).try_for_each(|label| label.map(drop))?;
    Ok(message)
}

pub fn write_message(facts: &mut Object<'_>, message: dns::Message<'_>) -> Result {
    let header = message.header();
    facts.field("id", header.id())?;
    facts.field("response", header.response())?;
    facts.objects("questions", message.questions(), |facts, question| {
        facts.field("name", dotted(question.name())?)?;
        facts.field("type", question.r#type().0)
    })?;
    facts.objects("answers", message.answers(), |facts, answer| {
        facts.field("name", dotted(answer.name())?)?;
        facts.field("type", answer.r#type().0)?;
        facts.field("ttl", answer.ttl())
    })?;
    facts.field("authorities", header.nscount())?;
    facts.field("additionals", header.arcount())
}

fn dotted(name: dns::Name<'_>) -> Result<String> {
    let labels = name.all_labels().collect::<std::result::Result<Vec<_>, _>>()?;
    Ok(text(&labels.join(&b'.')))
}
