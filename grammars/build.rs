//! Generates the parsers.

#[rustfmt::skip]
const GRAMMARS: &[&str] = &[
    "dns.ipg",
    "gif.ipg",
    "gzip.ipg",
    "ipv4.ipg",
    "pcap.ipg",
    "pdf.ipg",
    "pe.ipg",
    "zip.ipg",
    "zip_data.ipg",
    "zip_extra.ipg",
    "zip_unclaimed.ipg",
];

fn main() {
    ipg_gen::build(GRAMMARS);
}
