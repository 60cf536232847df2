//! Generates the parsers.

#[rustfmt::skip]
const GRAMMARS: &[&str] = &[
    "ar.ipg",
    "dns.ipg",
    "elf.ipg",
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
