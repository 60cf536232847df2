//! Generated code, used as `docs/generated-code.md` describes it.

use ipg_core::{ErrorKind, Input};
use language_tests::cases::*;

fn assert_copy(_: impl Copy + Send + Sync) {}

#[test]
fn integers_have_their_types_and_names() {
    use enums_and_bits::{Kind, Mode};
    let root = enums_and_bits::parse(b"\x08\x06\0\xc0\x0f\x01\x7e").unwrap();
    assert_eq!(
        (root.kind(), root.kind().name(), Kind(99).name()),
        (Kind::PACKED, Some("Packed"), None)
    );
    assert!(root.mode().contains(Mode::READ | Mode::WRITE));
    assert_eq!(
        (root.urgent(), root.packed(), root.low(), root.signed()),
        (true, true, 15_u8, -2_i64)
    );
    assert_copy(root);
}

#[test]
fn lazy_arrays_give_each_element_its_own_result() {
    let lazy_terms::S::Alt1(root) = lazy_terms::parse(b"h\x01\x02X\x05e\x06").unwrap() else {
        panic!()
    };
    let table = root.table().unwrap();
    assert_eq!((table.total(), table.get(1).unwrap().unwrap().value()), (2, 6));
    assert!(table.get(2).is_none());
    assert_eq!(table.map(|entry| entry.is_ok()).collect::<Vec<_>>(), [false, true]);
    let error = root.validate().unwrap_err();
    assert_eq!((error.kind(), error.offset(), error.rule()), (ErrorKind::Mismatch, 3, "Entry"));
    assert_eq!(error.to_string(), "expected \"e\" (in Entry, at offset 3)");
    assert_copy(root);
}

#[test]
fn arrays_are_iterators_and_spans_are_file_offsets() {
    let root = repeat_and_folds::parse(Input::at(b"12\x01a\0", 100)).unwrap();
    assert_eq!(root.digits().collect::<Vec<u8>>(), b"12");
    assert_eq!(root.blocks().len(), 2);
    assert_eq!(
        root.blocks().map(|block| block.span()).collect::<Vec<_>>(),
        [Some(102..104), Some(104..105)]
    );
    assert_eq!(format!("{:?}", root.blocks().next().unwrap()), r#"Block { size: 1, data: b"a" }"#);
    assert_copy(root);
}

#[test]
fn a_check_gives_its_message() {
    let error = pointers::Name::parse(b"\xc0\x05", b"", 0).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Check, "a pointer must point back"));
    assert_eq!(size_of_val(&error), 2 * size_of::<usize>());
}

#[test]
fn mixed_switches_are_enums() {
    let root = switches::parse(b"\x01\x04\x05t").unwrap();
    assert!(matches!(root.mixed(), switches::SMixed::A(a) if a.v() == 5));
    assert!(matches!(root.choice(), switches::SChoice::Text(b"t")));
    assert_eq!(root.maybe().map(|a| a.v()), Some(4));
}

#[test]
fn a_lazy_blackbox_streams_and_its_output_is_parsed_in_a_second_step() {
    let blackboxes_and_output::S::Alt1(root) = blackboxes_and_output::parse(b"#\0\x02ab").unwrap()
    else {
        panic!()
    };
    let mut output = Vec::new();
    assert_eq!(root.data().write_to(&mut output), Ok(2));
    assert_eq!(
        root.data().parse_output(&output).unwrap().words().collect::<Vec<_>>(),
        [0x6161, 0x6262]
    );
}

#[test]
fn awkward_names_get_usable_methods() {
    let root = awkward_names::parse(b"\x01\x02\x03\x04\x05\x06\x07\x08iabr").unwrap();
    assert_eq!(
        (root.r#type(), root.self_(), root.span_(), root.option_2().value()),
        (3, 4, 5, b'b')
    );
}

#[test]
fn comments_become_rustdoc() {
    let case = ALL.iter().find(|case| case.path.ends_with("enums-and-bits.ipg")).unwrap();
    assert!(case.grammar().unwrap().generate().contains("/// How the data is kept."));
}
