mod peers;
mod writers;

pub use compat_tests::writers::pe::sample;
use compat_tests::writers::pe::{
    BASE, DATA_OFFSET, Directory, IMAGE_BASE, Image, SUBDIRECTORY, resource_chain, words,
};
use ipg_grammars::pe;
use serde_json::json;

use crate::support::{assert_survives_damage, error, facts, rejection};

#[test]
fn every_table_is_read() {
    let bytes = sample();
    let image = pe::parse(&bytes).unwrap();
    let forwarder = image.directories().export().rva() + 52;
    let size = bytes.len() - DATA_OFFSET as usize - 28;
    let expected = json!({
        "bits": 32, "machine": 0x14c, "subsystem": 3, "image_base": IMAGE_BASE, "entry": BASE,
        "sections": [{"name": ".all", "address": BASE, "virtual_size": 0, "offset": DATA_OFFSET,
                      "size": size, "flags": 0x4000_0040}],
        "imports": [{"library": "a.dll", "symbols": ["Open", 5]}, {"library": "a.dll", "symbols": [5]}],
        "delay_imports": [{"library": "a.dll", "symbols": ["Open"]}],
        "exports": [
            {"ordinal": 10, "name": "a", "address": BASE, "forward": null},
            {"ordinal": 10, "name": "b", "address": BASE, "forward": null},
            {"ordinal": 12, "name": null, "address": forwarder, "forward": "b.Close"},
        ],
        "relocations": 3, "resources": 1, "certificates": 2,
    });
    assert_eq!(facts("pe", &bytes), expected);
    assert_eq!(peers::pdb_path(&image), Some(&b"a.pdb"[..]));
    assert_eq!(peers::tls_callbacks(&image), [u64::from(IMAGE_BASE + BASE)]);
    assert_eq!(image.overlay().unwrap().len(), 28);
    let offset = |rva| pe::Address::parse(&bytes, rva).map(|it| it.offset()).ok();
    assert_eq!(
        [64, BASE + 8, BASE * 2].map(offset),
        [Some(64), Some(u64::from(DATA_OFFSET) + 8), None]
    );
}

#[test]
fn a_section_with_too_large_a_size_does_not_hide_the_next() {
    const SECTION_COUNT: usize = 70;
    let table = DATA_OFFSET as usize - 40;
    // Each is a virtual size, an address, a raw size and an offset.
    for first in [[0x9000, BASE, 16, 0x200], [16, BASE, 0x9000, 0x200]] {
        let headers = [first, [16, 2 * BASE, 16, 0x300]]
            .map(|fields| [&[0; 8][..], &words(&fields), &[0; 16]].concat());
        let mut bytes = [&Image::default().finish()[..table], &headers.concat()].concat();
        bytes[SECTION_COUNT] = 2;
        bytes.resize(0x2000, 0);
        assert_eq!(pe::Address::parse(&bytes, 2 * BASE + 4).unwrap().offset(), 0x304);
    }
}

#[test]
fn a_circular_resource_tree_is_an_error_that_says_where() {
    for targets in [&[0][..], &[24, 24], &[24, 48, 24], &[24, 48, 72, 96, 24]] {
        let targets: Vec<_> = targets.iter().map(|target| target | SUBDIRECTORY).collect();
        let mut image = Image::default();
        image.table(Directory::Resource, &resource_chain(&targets));
        let bytes = image.finish();
        let error = error("pe", &bytes);
        assert!(error.contains("circular") && error.contains("offset"), "{error}");
        assert!(rejection("pe", &bytes).contains("circular"));
    }
}

#[test]
fn a_resource_tree_that_shares_its_branches_ends_soon() {
    let level =
        |target: u32| [words(&[0, 0, 0, 100 << 16]), words(&[1, target]).repeat(100)].concat();
    let levels = (1..=6).map(|next| level((next * 816) | if next < 6 { SUBDIRECTORY } else { 0 }));
    let mut image = Image::default();
    image.table(
        Directory::Resource,
        &levels.chain([words(&[BASE, 0, 0, 0])]).collect::<Vec<_>>().concat(),
    );
    assert!(error("pe", &image.finish()).contains("more entries than fit"));
}

#[test]
fn damage_is_named() {
    let mut image = Image::default();
    image.table(Directory::Import, &words(&[0, 0, 0, 0x9000, 0]));
    assert!(error("pe", &image.finish()).contains("an RVA lies in no section"));
    assert_survives_damage("pe", &sample());
}
