//! A thousand UDP packets, and a thousand DNS responses with compressed names.

use std::net::Ipv4Addr;

use etherparse::{Ipv4Slice, PacketBuilder, UdpSlice};
use hickory_proto::op::{Message, OpCode, Query};
use hickory_proto::rr::rdata::{A, CNAME};
use hickory_proto::rr::{Name, RData, Record, RecordType};
use ipg_grammars::{dns, ipv4};

use crate::{Outcome, Workload, add, text};

pub const UDP: Workload = Workload {
    name: "IPv4 and UDP",
    input: || batch(packet),
    contenders: &[
        ("ipg", |input| each(input, our_packet)),
        ("etherparse", |input| each(input, etherparse_packet)),
    ],
};

pub const DNS: Workload = Workload {
    name: "DNS",
    input: || batch(response),
    contenders: &[
        ("ipg", |input| each(input, our_message)),
        ("hickory-proto", |input| each(input, hickory_message)),
    ],
};

/// Each message is padded to this size, so that finding it costs nothing.
const SLOT: usize = 256;

fn batch(make: fn(u16) -> Vec<u8>) -> Vec<u8> {
    (0..1000)
        .flat_map(|number| make(number).into_iter().chain(std::iter::repeat(0)).take(SLOT))
        .collect()
}

fn each(
    input: &[u8],
    parse: impl Fn(&[u8], &mut u64) -> Result<(), Box<dyn std::error::Error>>,
) -> Outcome {
    let mut sum = 0;
    input.chunks(SLOT).try_for_each(|message| parse(std::hint::black_box(message), &mut sum))?;
    Ok(sum)
}

fn packet(number: u16) -> Vec<u8> {
    let builder = PacketBuilder::ipv4([192, 0, 2, number as u8], [198, 51, 100, 7], 64)
        .udp(1024 + number, 53);
    let mut bytes = Vec::new();
    builder
        .write(&mut bytes, &vec![number as u8; 1 + usize::from(number) % 200])
        .expect("a small packet");
    bytes
}

fn our_packet(input: &[u8], sum: &mut u64) -> Result<(), Box<dyn std::error::Error>> {
    let packet = ipv4::parse(input)?;
    let (header, udp) = (packet.header(), packet.udp().ok_or("no UDP")?);
    add(
        sum,
        [
            header.source().into(),
            header.destination().into(),
            udp.source_port().into(),
            udp.destination_port().into(),
            text(udp.data()),
        ],
    );
    Ok(())
}

fn etherparse_packet(input: &[u8], sum: &mut u64) -> Result<(), Box<dyn std::error::Error>> {
    let packet = Ipv4Slice::from_slice(input)?;
    let (header, payload) = (packet.header(), packet.payload());
    if payload.ip_number != etherparse::ip_number::UDP || payload.fragmented {
        return Err("no UDP".into());
    }
    let udp = UdpSlice::from_slice(payload.payload)?;
    let [source, destination] =
        [header.source_addr(), header.destination_addr()].map(|address| address.to_bits().into());
    add(
        sum,
        [
            source,
            destination,
            udp.source_port().into(),
            udp.destination_port().into(),
            text(udp.payload()),
        ],
    );
    Ok(())
}

fn response(number: u16) -> Vec<u8> {
    let name =
        |host: &str| Name::from_ascii(format!("{host}{number}.example.org.")).expect("a name");
    let mut message = Message::response(number, OpCode::Query);
    message.add_query(Query::query(name("www"), RecordType::A));
    message.add_answer(Record::from_rdata(name("www"), 300, RData::CNAME(CNAME(name("edge.cdn")))));
    for host in 0..=(number % 4) as u8 {
        message.add_answer(Record::from_rdata(
            name("edge.cdn"),
            60,
            RData::A(A(Ipv4Addr::new(192, 0, 2, host))),
        ));
    }
    message.to_vec().expect("a small message")
}

fn our_message(input: &[u8], sum: &mut u64) -> Result<(), Box<dyn std::error::Error>> {
    let labels = |name: dns::Name<'_>| {
        name.all_labels().map(|label| label.map(text)).sum::<Result<u64, _>>()
    };
    let message = dns::parse(input)?;
    for question in message.questions() {
        add(
            sum,
            [message.header().id().into(), labels(question.name())?, question.r#type().0.into()],
        );
    }
    for answer in message.answers() {
        let data = match answer.data()? {
            dns::RecordData::A(record) => record.address().into(),
            dns::RecordData::Cname(host) => labels(host.name())?,
            _ => 0,
        };
        add(sum, [labels(answer.name())?, answer.ttl().into(), data]);
    }
    Ok(())
}

fn hickory_message(input: &[u8], sum: &mut u64) -> Result<(), Box<dyn std::error::Error>> {
    let labels = |name: &Name| name.iter().map(text).sum::<u64>();
    let message = Message::from_vec(input)?;
    for query in &message.queries {
        add(
            sum,
            [message.metadata.id.into(), labels(&query.name), u16::from(query.query_type).into()],
        );
    }
    for answer in &message.answers {
        let data = match &answer.data {
            RData::A(record) => record.0.to_bits().into(),
            RData::CNAME(host) => labels(&host.0),
            _ => 0,
        };
        add(sum, [labels(&answer.name), answer.ttl.into(), data]);
    }
    Ok(())
}
