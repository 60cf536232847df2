//! The built-in peers agree with us on sound files, and a real disagreement is found.

use etherparse::PacketBuilder;
use hickory_proto::op::{Message, Query};
use hickory_proto::rr::RecordType;
use lopdf::{Document, Object, dictionary};

use crate::{Project, archive};

fn image() -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), 2, 2, &[0, 0, 0, 9, 9, 9]).unwrap();
    encoder.set_repeat(gif::Repeat::Finite(3)).unwrap();
    let frame = gif::Frame::from_indexed_pixels(2, 2, [0, 1, 1, 0], None);
    encoder.write_frame(&gif::Frame { delay: 7, ..frame }).unwrap();
    encoder.into_inner().unwrap()
}

fn document() -> Vec<u8> {
    let mut document = Document::with_version("1.5");
    let pages = document.new_object_id();
    let page = document.add_object(dictionary! { "Type" => "Page", "Parent" => pages });
    let kids = vec![Object::from(page)];
    document.set_object(pages, dictionary! { "Type" => "Pages", "Kids" => kids, "Count" => 1 });
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => pages });
    document.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

fn query() -> Vec<u8> {
    let mut message = Message::query();
    message.add_query(Query::query("example.org.".parse().unwrap(), RecordType::A));
    message.to_vec().unwrap()
}

fn packet() -> Vec<u8> {
    let mut bytes = Vec::new();
    let builder = PacketBuilder::ipv4([192, 0, 2, 1], [192, 0, 2, 2], 64).udp(4000, 53);
    builder.write(&mut bytes, &query()).unwrap();
    bytes
}

fn capture() -> Vec<u8> {
    let length = packet().len() as u32;
    let words = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 65535, 101, 0, 0, length, length];
    [words.map(u32::to_le_bytes).concat(), packet()].concat()
}

#[test]
fn each_format_has_a_default_peer_that_agrees() {
    let project = Project::new();
    let cases = [
        ("zip", archive(&[5]), &["zip"][..]),
        ("gif", image(), &["gif"]),
        ("pdf", document(), &["lopdf"]),
        ("pcap", capture(), &["etherparse", "hickory-proto"]),
        ("ipv4", packet(), &["etherparse"]),
        ("dns", query(), &["hickory-proto"]),
        #[cfg(target_os = "linux")]
        ("elf", std::fs::read("/bin/sh").unwrap(), &["goblin", "object"]),
    ];
    for (format, bytes, peers) in cases {
        project.write("file", bytes);
        let run = project.diff(&["--content", "--format", format, "file"]);
        let compared: String =
            peers.iter().map(|peer| format!("Compared 1 {format} file with {peer}.\n")).collect();
        assert_eq!(run.stdout, compared + "No findings.\n", "{}", run.stderr);
    }
}

#[test]
fn the_zip_crate_hides_a_member_whose_name_is_taken() {
    let project = Project::new();
    let mut bytes = archive(&[1, 2]);
    for start in memchr::memmem::find_iter(&bytes.clone(), b"member1") {
        bytes[start..][..7].copy_from_slice(b"member0");
    }
    project.write("twice.zip", bytes);
    let findings = project.diff(&["--json", "--with", "zip", "twice.zip"]).findings();
    assert_eq!(findings[0]["key"], "entries.length");
    assert_eq!([&findings[0]["ours"], &findings[0]["theirs"]], [2, 1]);
}
