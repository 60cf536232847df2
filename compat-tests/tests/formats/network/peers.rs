//! The fields that facts leave out, beside etherparse's and hickory-proto's.

use std::net::{Ipv4Addr, Ipv6Addr};

use compat_tests::corpus_files;
use hickory_proto::op::{Edns, Message, OpCode, Query};
use hickory_proto::rr::rdata::opt::EdnsOption;
use hickory_proto::rr::{Name, RData, Record, RecordType, rdata};
use ipg_grammars::dns::{self, RecordData};
use ipg_grammars::{ipv4, pcap};

use compat_tests::writers::network::datagram;

fn assert_agrees_with_etherparse(bytes: &[u8]) {
    let (packet, peer) =
        (ipv4::parse(bytes).unwrap(), etherparse::Ipv4Slice::from_slice(bytes).unwrap());
    let (ours, header) = (packet.header(), peer.header());
    assert_eq!((ours.dscp(), ours.ecn()), (header.dcp().value(), header.ecn().value()));
    assert_eq!(
        (ours.identification(), ours.time_to_live()),
        (header.identification(), header.ttl())
    );
    assert_eq!(
        (ours.dont_fragment(), ours.checksum()),
        (header.dont_fragment(), header.header_checksum())
    );
    assert_eq!(
        (ours.protocol().0, packet.is_fragment()),
        (header.protocol().0, header.is_fragmenting_payload())
    );
    assert_eq!(Ipv4Addr::from(ours.source()), header.source_addr());
    assert_eq!(Ipv4Addr::from(ours.destination()), header.destination_addr());
    assert_eq!(packet.payload(), peer.payload().payload);
    if let Some(ours) = packet.udp() {
        let peer = etherparse::UdpSlice::from_slice(packet.payload()).unwrap();
        assert_eq!(
            (ours.source_port(), ours.destination_port()),
            (peer.source_port(), peer.destination_port())
        );
        assert_eq!((ours.checksum(), ours.data()), (peer.checksum(), peer.payload()));
    }
}

fn name(name: dns::Name<'_>) -> Name {
    Name::from_labels(name.all_labels().map(Result::unwrap)).unwrap()
}

/// A record's typed data as hickory holds it.
fn data(record: dns::Record<'_>) -> Option<RData> {
    Some(match record.data().unwrap() {
        RecordData::A(it) => RData::A(Ipv4Addr::from(it.address()).into()),
        RecordData::Aaaa(it) => {
            RData::AAAA(Ipv6Addr::from(<[u8; 16]>::try_from(it.address()).unwrap()).into())
        }
        RecordData::Ns(it) => RData::NS(rdata::NS(name(it.name()))),
        RecordData::Cname(it) => RData::CNAME(rdata::CNAME(name(it.name()))),
        RecordData::Ptr(it) => RData::PTR(rdata::PTR(name(it.name()))),
        RecordData::Mx(it) => RData::MX(rdata::MX::new(it.preference(), name(it.exchange()))),
        RecordData::Txt(it) => RData::TXT(rdata::TXT::try_new(it.strings()).unwrap()),
        RecordData::Srv(it) => {
            RData::SRV(rdata::SRV::new(it.priority(), it.weight(), it.port(), name(it.target())))
        }
        RecordData::Soa(it) => {
            let [refresh, retry, expire] =
                [it.refresh(), it.retry(), it.expire()].map(u32::cast_signed);
            let (mname, rname) = (name(it.mname()), name(it.rname()));
            RData::SOA(rdata::SOA::new(
                mname,
                rname,
                it.serial(),
                refresh,
                retry,
                expire,
                it.minimum(),
            ))
        }
        _ => return None,
    })
}

/// Returns how many records had typed data.
fn assert_agrees_with_hickory(bytes: &[u8], peer: &Message) -> usize {
    let ours = dns::parse(bytes).unwrap();
    let (header, metadata) = (ours.header(), &peer.metadata);
    assert_eq!((header.id(), header.opcode().0), (metadata.id, metadata.op_code.into()));
    assert_eq!(header.authoritative(), metadata.authoritative);
    assert_eq!(header.recursion_desired(), metadata.recursion_desired);
    assert_eq!(header.rcode().0, metadata.response_code.low());
    assert!(
        ours.questions()
            .map(|it| name(it.name()))
            .eq(peer.queries.iter().map(|it| it.name.clone()))
    );
    let all = ours.answers().chain(ours.authorities()).chain(ours.additionals());
    let (options, records): (Vec<_>, Vec<_>) = all.partition(|it| it.r#type() == dns::Type::OPT);
    assert_eq!(records.len(), peer.all_sections().count());
    let mut typed = 0;
    for (record, peer) in records.into_iter().zip(peer.all_sections()) {
        assert_eq!((name(record.name()), record.ttl()), (peer.name.clone(), peer.ttl));
        assert_eq!(record.r#type().0, u16::from(peer.record_type()));
        typed += data(record).inspect(|data| assert_eq!(*data, peer.data)).iter().count();
    }
    assert_eq!(options.len(), peer.edns.iter().count());
    for (record, peer) in options.into_iter().zip(&peer.edns) {
        let RecordData::Opt(data) = record.data().unwrap() else {
            panic!("an OPT record is untyped")
        };
        let codes = peer.options().options.iter().map(|option| u16::from(option.0));
        assert!(data.options().map(|option| option.code()).eq(codes));
    }
    typed
}

/// A response with each type of data that the grammar knows, compressed as hickory does it.
pub fn response_with_every_type() -> Vec<u8> {
    let host = |label: &str| Name::from_ascii(format!("{label}.example.org.")).unwrap();
    let mut message = Message::response(9, OpCode::Query);
    message.add_query(Query::query(host("a"), RecordType::ANY));
    let records = [
        RData::A(Ipv4Addr::new(192, 0, 2, 7).into()),
        RData::AAAA(Ipv6Addr::LOCALHOST.into()),
        RData::NS(rdata::NS(host("ns"))),
        RData::CNAME(rdata::CNAME(host("c.ns"))),
        RData::PTR(rdata::PTR(host("p.c.ns"))),
        RData::MX(rdata::MX::new(10, host("mail"))),
        RData::TXT(rdata::TXT::try_new([&b"one"[..], b""].into_iter()).unwrap()),
        RData::SRV(rdata::SRV::new(1, 2, 3, host("sip"))),
        RData::SOA(rdata::SOA::new(host("ns"), host("admin"), 1, 2, 3, 4, 5)),
    ]
    .map(|data| Record::from_rdata(host("b.a"), 300, data));
    message.add_answers(records[..5].to_vec()).add_authorities(records[5..7].to_vec());
    let mut edns = Edns::new();
    edns.options_mut().insert(EdnsOption::Unknown(65001, vec![1, 2]));
    message.add_additionals(records[7..].to_vec()).set_edns(edns);
    message.to_vec().unwrap()
}

#[test]
fn what_the_peers_write_is_read() {
    let bytes = response_with_every_type();
    assert_eq!(assert_agrees_with_hickory(&bytes, &Message::from_vec(&bytes).unwrap()), 9);
    assert_agrees_with_etherparse(&datagram(&bytes));
    crate::support::facts("dns", &bytes);
}

#[test]
#[ignore = "needs IPG_CORPUS"]
fn the_corpus_agrees_with_the_peers() {
    let (mut packets, mut records) = (0, 0);
    for file in corpus_files("pcap") {
        let bytes = std::fs::read(file).unwrap();
        let compare = |frame: Option<pcap::Frame<'_>>| {
            let Some(network) = frame.and_then(|frame| frame.network()) else { return Ok(()) };
            assert_agrees_with_etherparse(&bytes[network.span().unwrap()]);
            packets += 1;
            // hickory refuses some options that are well formed but make no sense to it.
            if network.dns()?.is_some()
                && let Some(udp) = network.ipv4().udp()
                && let Ok(peer) = Message::from_vec(udp.data())
            {
                records += assert_agrees_with_hickory(udp.data(), &peer);
            }
            Ok::<(), ipg_core::Error>(())
        };
        pcap::parse(&bytes).unwrap().for_each_frame(compare).unwrap();
    }
    assert!(packets > 150 && records > 30, "{packets} packets, {records} records");
}
