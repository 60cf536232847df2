//! Small sound files for each grammar.

use compat_tests::writers::zip::{Member, archive, archive_ending, field, unicode_path};

use compat_tests::writers::elf::{BE32, LE64};
use compat_tests::writers::legacy_codecs::{implode, shrink};
use compat_tests::writers::network::{ETHERNET, RESPONSE, Writer, datagram, ethernet};
use compat_tests::writers::{elf_samples, pdf, pe};

const TEXT: &[u8] = b"one two one two one two one two ";
const PCAP_MAGIC: u32 = 0xa1b2_c3d4;

/// A loop extension, a comment, a graphic control, and an image of two pixels.
const GIF: &[u8] = b"GIF89a\x02\0\x01\0\x80\0\0\0\0\0\xff\xff\xff\
    !\xff\x0bNETSCAPE2.0\x03\x01\x03\0\0!\xfe\x02hi\0!\xf9\x04\0\x05\0\0\0\
    ,\0\0\0\0\x02\0\x01\0\0\x02\x02\x44\x0a\0;";

/// The files that `grammar` accepts.
pub fn of(grammar: &str) -> Vec<Vec<u8>> {
    match grammar {
        "ar" => vec![library_archive()],
        "dns" => vec![RESPONSE.into()],
        "elf" => vec![elf_samples::object(LE64).bytes(), elf_samples::library(BE32).bytes()],
        "gif" => vec![GIF.into()],
        "gzip" => vec![gzip()],
        "ipv4" => vec![datagram(RESPONSE)],
        "pcap" => captures(),
        "pdf" => vec![pdf()],
        "pe" => vec![pe::sample()],
        "zip" => archives(),
        "zip_extra" => vec![[field(1, &[0; 8]), field(0x7875, b"\x01\x01\0\x01\0")].concat()],
        "zip_unclaimed" => vec![vec![0; 16]],
        _ => panic!("{grammar} has no sample"),
    }
}

fn archives() -> Vec<Vec<u8>> {
    let extra = [unicode_path(b"d/a", "d/\u{e4}"), field(0x5455, b"\x01\0\0\0\x60")].concat();
    let usual = [
        Member::deflated("d/a", TEXT).both(|it| it.extra.clone_from(&extra)).streamed(),
        Member::stored("link", "d").central(|it| it.external_attributes = 0o120_777 << 16),
    ];
    let legacy = [
        Member::stored("s", TEXT).with_data(1, shrink(TEXT)),
        Member::stored("i", TEXT).with_data(6, implode(TEXT, 8, false, false)),
    ];
    vec![
        archive(&usual),
        archive_ending(&legacy, |end| [end.zip64_bytes(), end.to_bytes()].concat()),
    ]
}

fn gzip() -> Vec<u8> {
    let Member { data, central, .. } = Member::deflated("", TEXT);
    let trailer = [central.crc32, central.size].map(u32::to_le_bytes).concat();
    [&b"\x1f\x8b\x08\x08\0\0\0\0\0\x03name\0"[..], &data, &trailer].concat()
}

fn library_archive() -> Vec<u8> {
    let member = |name: &str, data: &[u8]| {
        [format!("{name:48}{:<10}`\n", data.len()).as_bytes(), data].concat()
    };
    let index = member("/", b"\0\0\0\x01\0\0\0\x9af\0");
    let header = &elf_samples::object(BE32).bytes()[..52];
    [b"!<arch>\n".into(), index, member("//", b"a_very_long.o/\n\n"), member("/0", header)].concat()
}

fn captures() -> Vec<Vec<u8>> {
    let (frame, writer) = (ethernet(b"", &datagram(RESPONSE)), Writer::Big);
    vec![
        Writer::Little.pcap(PCAP_MAGIC, ETHERNET, &[&frame]),
        [writer.section(), writer.interface(ETHERNET), writer.packet(0, &frame)].concat(),
    ]
}

fn pdf() -> Vec<u8> {
    let mut pdf = pdf::Pdf::with_pages();
    let table = pdf.table("/Size 5", "\r\n");
    pdf.object_stream(5, &[(4, "<</Type/Page/A#20[(a\\)) <61> 1.5 null]>>")]);
    pdf.xref_stream(6, &format!("/Size 7/Prev {table}"));
    pdf.bytes
}
