//! Packet captures, as pcap or pcapng, down to IPv4, UDP and DNS.
//!
//! Packets are read one at a time, so memory does not grow with their number.
//!
//! ```
//! let bytes = b"\xd4\xc3\xb2\xa1\x02\0\x04\0\0\0\0\0\0\0\0\0\xff\xff\0\0\x65\0\0\0\
//!     \0\0\0\0\0\0\0\0\x1e\0\0\0\x1e\0\0\0\
//!     \x45\0\0\x1e\0\x01\0\0\x40\x11\0\0\xc0\0\x02\x01\xc0\0\x02\x02\x30\x39\0\x07\0\x0a\0\0hi";
//! let mut payloads = Vec::new();
//! ipg_grammars::pcap::parse(bytes)?.for_each_frame(|frame| {
//!     let udp = frame.and_then(|frame| frame.network()?.ipv4().udp());
//!     payloads.extend(udp.map(|udp| udp.data()));
//!     Ok::<(), ipg_core::Error>(())
//! })?;
//! assert_eq!(payloads, [b"hi"]);
//! # Ok::<(), ipg_core::Error>(())
//! ```

ipg_core::include_grammar!("pcap");

impl<'a> Capture<'a> {
    /// Calls `visit` for each packet of either file format, in order, until the first error.
    ///
    /// The frame is `None` if its link type is unknown or its link header is cut short.
    pub fn for_each_frame<E: From<ipg_core::Error>>(
        &self,
        mut visit: impl FnMut(Option<Frame<'a>>) -> Result<(), E>,
    ) -> Result<(), E> {
        match self.file() {
            CaptureFile::Pcap(file) => file.records()?.try_for_each(|it| visit(it?.frame()?)),
            CaptureFile::Pcapng(file) => file.sections()?.try_for_each(|section| {
                section?.blocks()?.try_for_each(|block| match block?.body() {
                    BlockBody::Packet(packet) | BlockBody::Obsolete(packet) => {
                        visit(packet.frame()?)
                    }
                    BlockBody::SimplePacket(packet) => visit(packet.frame()?),
                    BlockBody::Other(_) => Ok(()),
                })
            }),
        }
    }
}
