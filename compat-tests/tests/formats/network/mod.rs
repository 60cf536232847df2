mod allocations;
mod captures;
mod messages;
mod peers;

use compat_tests::writers::network::{ETHERNET, RAW, RESPONSE, Writer, datagram, ethernet};

/// A pcapng file of five responses: two sections, each kind of packet block, and a late interface.
pub fn sample() -> Vec<u8> {
    let (packet, little, big) = (datagram(RESPONSE), Writer::Little, Writer::Big);
    let frame = ethernet(b"", &packet);
    let blocks = [
        little.section(),
        little.interface(ETHERNET),
        little.packet(0, &frame),
        little.block(0xbad, &[], b"unknown"),
        little.interface(RAW),
        little.packet(1, &packet),
        little.block(3, &[frame.len() as u32], &frame),
        big.section(),
        big.interface(RAW),
        big.interface(ETHERNET),
        big.packet(0, &packet),
        big.obsolete_packet(1, &frame),
    ];
    blocks.concat()
}
