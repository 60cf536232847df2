//! Packets and messages are read without the heap.

use std::hint::black_box;

use compat_tests::heap::{Counting, allocations};
use ipg_grammars::{dns, ipv4, pcap};

use super::peers::response_with_every_type;
use compat_tests::writers::network::{RAW, RESPONSE, Writer, datagram};

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_packet_and_its_message_allocate_nothing() {
    assert_eq!(allocations(|| drop(black_box(Box::new(1)))), 1);
    let bytes = datagram(&response_with_every_type());
    let read = || {
        let packet = ipv4::parse(&bytes).unwrap();
        packet.validate().unwrap();
        let message = dns::parse(packet.udp().unwrap().data()).unwrap();
        message.validate().unwrap();
        assert_eq!(message.answers().flat_map(|it| it.name().all_labels()).count(), 20);
    };
    assert_eq!(allocations(read), 0);
}

#[test]
fn a_capture_allocates_nothing_for_each_packet() {
    let (packet, writer) = (datagram(RESPONSE), Writer::Little);
    let count = |bytes: &[u8]| {
        allocations(|| {
            let visit = |frame: Option<pcap::Frame<'_>>| frame.unwrap().validate();
            pcap::parse(bytes).unwrap().for_each_frame(visit).unwrap();
        })
    };
    assert_eq!(count(&writer.pcap(0xa1b2_c3d4, RAW, &[&packet[..]; 1000])), 0);
    let pcapng =
        |n| [writer.section(), writer.interface(RAW), writer.packet(0, &packet).repeat(n)].concat();
    assert_eq!(count(&pcapng(1000)), count(&pcapng(1)));
}
