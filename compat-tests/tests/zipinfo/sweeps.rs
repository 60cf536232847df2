//! Every value of the fields that listings decode, beside the system's listings.

use compat_tests::writers::zip::{Header, Member, archive, field, unicode_path};

use crate::compare::Sample;

const LISTINGS: [&str; 5] = ["-v a.zip", "-Z a.zip", "-ZmT a.zip", "-Zl a.zip", "-Zv a.zip"];

/// Lists an archive with one member for each value.
fn sweep<T>(values: impl IntoIterator<Item = T>, change: impl Fn(&mut Header, T)) {
    sweep_under(&LISTINGS, values, change);
}

fn sweep_under<T>(
    listings: &[&str],
    values: impl IntoIterator<Item = T>,
    change: impl Fn(&mut Header, T),
) {
    let member = |value| Member::stored("f", "").central(|header| change(header, value));
    let members: Vec<_> = values.into_iter().map(member).collect();
    Sample::new(&archive(&members)).assert_same(listings);
}

fn pairs<A: Copy, B>(
    firsts: impl IntoIterator<Item = A>,
    seconds: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    firsts.into_iter().flat_map(move |a| seconds.clone().into_iter().map(move |b| (a, b)))
}

#[test]
#[ignore = "needs unzip"]
fn every_extra_field_id() {
    let data: Vec<u8> = (1..=26).collect();
    sweep(0..=u8::MAX, |header, high| {
        let ids = (0..=u8::MAX).map(|low| u16::from_be_bytes([high, low]));
        header.extra = ids.flat_map(|id| field(id, &data)).collect();
    });
}

#[test]
#[ignore = "needs unzip"]
fn decoded_extra_fields_at_every_length_and_with_any_content() {
    #[rustfmt::skip]
    let starts: [(u16, &[u8]); 25] = [
        (0x0009, b""), (0x000d, b""), (0x07c8, b"JLEE"), (0x2605, b"ZPIT\x03"), (0x2705, b"ZPIT"),
        (0x334d, b""), (0x4154, b""), (0x4154, b"\0\x65"), (0x4453, b""), (0x4b46, b"MD5"),
        (0x4c41, b""), (0x4d49, b"VFAB"), (0x4d49, b"VKEY"), (0x4d49, b"VMSV"), (0x4d49, b""),
        (0x4d63, b"dZip"), (0x5356, b"FCI\0"), (0x5455, b""), (0x5855, b""), (0x6375, b""),
        (0x6542, b""), (0x7075, b"\x01"), (0x7441, b""), (0x7855, b""), (0xfb4a, b""),
    ];
    let lengths = (0..=66).chain([14, 20, 40, 64].repeat(8));
    let random = std::cell::RefCell::new(fastrand::Rng::with_seed(1));
    let cases = pairs(starts, pairs([0, b' '], lengths).collect::<Vec<_>>());
    // UnZip reads a Unicode Path field that is too short from beyond its end.
    let cases = cases.filter(|&((id, _), (_, length))| id != 0x7075 || length >= 5);
    sweep_under(&["-Zv a.zip"], cases, |header, ((id, start), (lowest, length))| {
        let filler = std::iter::repeat_with(|| random.borrow_mut().u8(lowest..0x7f));
        let data: Vec<u8> = start.iter().copied().chain(filler).take(length).collect();
        header.extra = field(id, &data);
    });
}

#[test]
#[ignore = "needs unzip"]
fn malformed_extra_fields() {
    let extras = [
        b"abc".to_vec(),
        b"\x02\0\x10\0abc".to_vec(),
        [field(2, b"a"), b"bc".to_vec()].concat(),
        unicode_path(b"f", "other"),
        unicode_path(b"f", ""),
        unicode_path(b"stale", "other"),
    ];
    sweep(extras, |header, extra| header.extra = extra);
}

#[test]
#[ignore = "needs unzip"]
fn every_host_and_version() {
    sweep(0..=u8::MAX, |header, host| (header.host, header.host_needed) = (host, host));
    sweep(0..=u8::MAX, |header, it| (header.version_made_by, header.version_needed) = (it, it));
}

#[test]
#[ignore = "needs unzip"]
fn every_method_and_flag() {
    let methods = (0..=130).chain([999, 1000, 0xabcd, u16::MAX]);
    sweep(pairs(methods, [0, 2, 4, 6]), |header, it| (header.method, header.flags) = it);
    sweep(pairs(0..16, 0..16), |header, (flag, attribute)| {
        (header.flags, header.internal_attributes) = (1 << flag, 1 << attribute);
    });
}

#[test]
#[ignore = "needs unzip"]
fn every_attribute_bit_on_every_host() {
    let single_bits = (0..32).flat_map(|bit| [1 << bit, !(1 << bit), 0o100644 << 16 ^ 1 << bit]);
    let values = single_bits.chain((0..16).map(|file_type| file_type << 28)).chain([0xc000]);
    sweep(pairs(0..=20, values), |header, it| (header.host, header.external_attributes) = it);
}

#[test]
#[ignore = "needs unzip"]
fn dos_programs() {
    let names = ["a.exe", "A.COM", "a.bat", "a.cmd", "a.btm", "a.exec", "a.ex", "a.com.x", "exe"];
    sweep(names, |header, name| {
        (header.host, header.external_attributes, header.name) = (0, 0, name.into());
    });
}

#[test]
#[ignore = "needs unzip"]
fn sizes_and_ratios() {
    let sizes = [0, 1, 5, 6, 12, 995, 1000, 1006, 1995, 2_000_000, 2_000_999, 123_456_789, !1];
    sweep(pairs([0, 1], pairs(sizes, sizes).collect::<Vec<_>>()), |header, (flags, sizes)| {
        (header.flags, (header.size, header.compressed_size)) = (flags, sizes);
    });
}

#[test]
#[ignore = "needs unzip"]
fn dates_and_times() {
    sweep((0..=u16::MAX).step_by(97), |header, it| (header.date, header.time) = (it, !it));
    let seconds = [0, 1_000_000_000, 1_300_000_000, 0x7fff_ffff, 0x8000_0001, u32::MAX];
    sweep(pairs([0x5021, 0xf021], seconds), |header, (date, seconds)| {
        header.date = date;
        header.extra = field(0x5455, &[&[1], &seconds.to_le_bytes()[..]].concat());
    });
}

#[test]
#[ignore = "needs unzip"]
fn control_characters() {
    sweep(pairs(0..0x80, [b'\n', b'z']), |header, (byte, next)| {
        header.name = vec![b'a', byte, next];
        header.comment = header.name.clone();
    });
}
