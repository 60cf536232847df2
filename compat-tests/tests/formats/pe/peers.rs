//! The Debian images beside `object` and `goblin`.

use compat_tests::{debian_files, ours};
use ipg_grammars::pe::{self, CodeView};

pub fn pdb_path<'a>(image: &pe::Image<'a>) -> Option<&'a [u8]> {
    let mut entries = image.debug().unwrap()?.entries();
    entries.find_map(|entry| entry.code_view().unwrap()).map(|record: CodeView<'a>| record.path())
}

pub fn tls_callbacks(image: &pe::Image<'_>) -> Vec<u64> {
    let table = image.tls().unwrap();
    table.into_iter().flat_map(|table| table.callbacks().unwrap()).map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs IPG_DEBIAN"]
fn facts_agree_with_object_and_goblin() {
    let images = debian_files(b"MZ");
    assert_eq!(images.len(), 97);
    // shim's one block of relocations has 10 bytes, and `object` wants a multiple of 4.
    let accepted = tempfile::NamedTempFile::new().unwrap();
    let finding = "pe: object rejects: Invalid PE reloc block size\tshimx64.efi.signed";
    std::fs::write(&accepted, finding).unwrap();
    let mut diff = ours("ipg");
    diff.args(["diff", "--with", "object,goblin", "--accepted"]).arg(accepted.path());
    diff.args(&images).assert().success();
}

#[test]
#[ignore = "needs IPG_DEBIAN"]
fn the_fields_beyond_facts_agree_with_goblin() {
    let mut seen = [0; 4];
    for file in debian_files(b"MZ") {
        let (bytes, name) = (std::fs::read(&file).unwrap(), file.display());
        let (image, peer) = (pe::parse(&bytes).unwrap(), goblin::pe::PE::parse(&bytes).unwrap());
        image.validate().unwrap();
        let (header, fields) =
            (image.header(), peer.header.optional_header.unwrap().windows_fields);
        assert_eq!(header.size_of_heap_commit(), fields.size_of_heap_commit, "{name}");
        assert_eq!(header.dll_characteristics().0, fields.dll_characteristics, "{name}");
        let record = peer.debug_data.and_then(|data| data.codeview_pdb70_debug_info);
        let path = record.and_then(|record| record.filename.split(|&byte| byte == 0).next());
        assert_eq!(pdb_path(&image), path, "{name}");
        let callbacks = peer.tls_data.map(|data| data.callbacks).unwrap_or_default();
        assert_eq!(tls_callbacks(&image), callbacks, "{name}");
        let certificates =
            image.certificates().unwrap().into_iter().flat_map(|it| it.certificates());
        let expected = peer.certificates.iter().map(|it| it.certificate);
        assert!(certificates.map(|it| it.data()).eq(expected), "{name}");
        let token = peer.clr_data.map(|data| data.cor20_header.entry_point_token_or_rva);
        assert_eq!(image.clr().unwrap().map(|it| it.header().entry_point_token()), token, "{name}");
        let has =
            [path.is_some(), !callbacks.is_empty(), !peer.certificates.is_empty(), token.is_some()];
        seen.iter_mut().zip(has).for_each(|(count, has)| *count += u32::from(has));
    }
    assert!(!seen.contains(&0), "{seen:?}");
}
