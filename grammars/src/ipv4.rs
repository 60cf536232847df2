//! IPv4 packets and the UDP datagrams in them, read without the heap.
//!
//! ```
//! use std::net::Ipv4Addr;
//!
//! let bytes = b"\x45\0\0\x1e\0\x01\0\0\x40\x11\0\0\xc0\0\x02\x01\xc0\0\x02\x02\
//!     \x30\x39\0\x07\0\x0a\0\0hi\0\0\0\0";
//! let packet = ipg_grammars::ipv4::parse(bytes)?;
//! assert_eq!(Ipv4Addr::from(packet.header().source()), Ipv4Addr::new(192, 0, 2, 1));
//! let udp = packet.udp().expect("a whole datagram");
//! assert_eq!((udp.destination_port(), udp.data()), (7, &b"hi"[..]));
//! # Ok::<(), ipg_core::Error>(())
//! ```

ipg_core::include_grammar!("ipv4");
