//! Writes packets and captures.

use etherparse::PacketBuilder;

pub const ETHERNET: u16 = 1;
pub const RAW: u16 = 101;

/// A response with one question, and an answer whose name ends in a pointer.
pub const RESPONSE: &[u8] = b"\x12\x34\x81\x80\0\x01\0\x01\0\0\0\0\x07Example\x03com\0\0\x01\0\x01\
    \x03www\xc0\x0c\0\x01\0\x01\0\0\0\x3c\0\x04\xc0\0\x02\x01";

/// An IPv4 packet with a UDP datagram from port 53.
pub fn datagram(payload: &[u8]) -> Vec<u8> {
    let mut packet = Vec::new();
    let builder = PacketBuilder::ipv4([192, 0, 2, 1], [192, 0, 2, 2], 64).udp(53, 4000);
    builder.write(&mut packet, payload).unwrap();
    packet
}

pub fn ethernet(tags: &[u8], packet: &[u8]) -> Vec<u8> {
    [&[2; 12], tags, b"\x08\0", packet].concat()
}

/// The byte order of a capture.
#[derive(Clone, Copy)]
pub enum Writer {
    Little,
    Big,
}

impl Writer {
    fn words(self, words: &[u32]) -> Vec<u8> {
        let order = |word: &u32| match self {
            Self::Little => word.to_le_bytes(),
            Self::Big => word.to_be_bytes(),
        };
        words.iter().flat_map(order).collect()
    }

    /// The word that holds two 16-bit fields.
    fn pair(self, first: u16, second: u16) -> u32 {
        match self {
            Self::Little => u32::from(second) << 16 | u32::from(first),
            Self::Big => u32::from(first) << 16 | u32::from(second),
        }
    }

    pub fn pcap(self, magic: u32, link_type: u16, frames: &[&[u8]]) -> Vec<u8> {
        let mut bytes = self.words(&[magic, self.pair(2, 4), 0, 0, 65535, link_type.into()]);
        for frame in frames {
            bytes.extend(self.words(&[1, 2, frame.len() as u32, frame.len() as u32]));
            bytes.extend(*frame);
        }
        bytes
    }

    pub fn block(self, kind: u32, fields: &[u32], data: &[u8]) -> Vec<u8> {
        let mut body = [&self.words(fields), data].concat();
        body.resize(body.len().next_multiple_of(4), 0);
        let length = body.len() as u32 + 12;
        [self.words(&[kind, length]), body, self.words(&[length])].concat()
    }

    pub fn section(self) -> Vec<u8> {
        self.block(0x0a0d_0d0a, &[0x1a2b_3c4d, self.pair(1, 0), !0, !0], b"")
    }

    pub fn interface(self, link_type: u16) -> Vec<u8> {
        self.block(1, &[self.pair(link_type, 0), 0, self.pair(2, 2)], b"lo")
    }

    pub fn packet(self, interface: u32, frame: &[u8]) -> Vec<u8> {
        self.block(6, &[interface, 0, 0, frame.len() as u32, frame.len() as u32], frame)
    }

    pub fn obsolete_packet(self, interface: u16, frame: &[u8]) -> Vec<u8> {
        let size = frame.len() as u32;
        self.block(2, &[self.pair(interface, 7), 0, 0, size, size], frame)
    }
}
