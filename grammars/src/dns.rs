//! DNS messages, read without the heap.
//!
//! [`parse`] checks all four sections. The part of a name behind a compression pointer, and a
//! record's typed data, are read when they are asked for.
//!
//! ```
//! use ipg_grammars::dns::{self, RecordData};
//!
//! let response = b"\x12\x34\x81\x80\0\x01\0\x01\0\0\0\0\
//!     \x07example\x03com\0\0\x01\0\x01\
//!     \x03www\xc0\x0c\0\x01\0\x01\0\0\0\x3c\0\x04\xc0\0\x02\x01";
//! let answer = dns::parse(response)?.answers().next().unwrap();
//! let labels: Vec<_> = answer.name().all_labels().collect::<Result<_, _>>()?;
//! assert_eq!(labels.join(&b'.'), b"www.example.com");
//! let RecordData::A(data) = answer.data()? else { panic!("not an address") };
//! assert_eq!(std::net::Ipv4Addr::from(data.address()).octets(), [192, 0, 2, 1]);
//! # Ok::<(), ipg_core::Error>(())
//! ```

ipg_core::include_grammar!("dns");

impl<'a> Name<'a> {
    /// Every label of the name, following compression pointers. An error is the last item.
    #[inline]
    pub fn all_labels(self) -> impl Iterator<Item = Result<&'a [u8], ipg_core::Error>> {
        let mut run = Some((self.labels(), self.ending()));
        std::iter::from_fn(move || {
            loop {
                let (labels, ending) = run.as_mut()?;
                if let Some(label) = labels.next() {
                    return Some(Ok(label));
                }
                let NameEnding::Pointer(pointer) = *ending else { return None };
                run = None;
                match pointer.suffix() {
                    Ok(suffix) => run = Some((suffix.labels(), suffix.ending())),
                    Err(error) => return Some(Err(error)),
                }
            }
        })
    }
}
