//! Values that real files seldom show, and damage, beside UnZip.

use compat_tests::writers::zip::{
    End, Header, Member, archive, archive_ending, field, unicode_path,
};

use crate::scene::{Comparison, folder, link, with_mode};

const FAT: u8 = 0;
const DOS_FOLDER: u32 = 0x10;

fn file(name: impl AsRef<[u8]>) -> Member {
    Member::stored(name, "text\n")
}

fn assert_same(members: &[Member], scripts: &[&str]) {
    let mut comparison = Comparison::default();
    comparison.of("all", &archive(members), scripts);
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip"]
fn odd_names() {
    // Even taken as they stand, the absolute names stay in the temporary folder.
    let names = "../x|/proc/self/cwd/x|//proc/self/cwd/y|a/../b|./c|a//b|.|..|a/.|a/..|../|./|a;1|a;|a;1b|d;1/e|;1|x\x01y\x7f|\
        \x01|.\x01./z|a\\b| |a/\x01/b|a\0b|../d/|last|last/x";
    let from_dos = ["a\\b", "c\\", "d/e\\f", "..\\i", "\\proc\\self\\cwd\\j"]
        .map(|it| file(it).central(|it| (it.host, it.external_attributes) = (FAT, DOS_FOLDER)));
    let long = ["n".repeat(300), "d".repeat(300) + "/x"].map(file);
    let members =
        names.split('|').map(file).chain(from_dos).chain(long).chain([file(b"\xff\x80z")]);
    let mut comparison = Comparison::default();
    comparison.of_each(
        members,
        &["unzip -o $A -d to", "unzip -oqj $A", "unzip -o:^V $A -d to", "unzip -t $A"],
    );
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip"]
fn every_host_and_attribute() {
    let modes = [0, 0o100_765, 0o100_600, 0o100_400, 0o120_777, 0o120_644, 0o040_701, 0o107_777];
    let bits = (0..32).map(|bit| 1 << bit);
    let attributes = Vec::from_iter(
        bits.chain(modes.iter().flat_map(|mode| [0, 1, 16].map(|dos| mode << 16 | dos))),
    );
    let mut members = Vec::new();
    for host in (0..=20).chain([30, 31, 255]) {
        for (index, &attributes) in attributes.iter().enumerate() {
            let member = |end| file(format!("H{host}-{index}{end}"));
            let set = |it: &mut Header| (it.host, it.external_attributes) = (host, attributes);
            members.extend(["", "d/"].map(|end| member(end).central(set)));
        }
    }
    assert_same(&members, &["umask 027; unzip $A", "unzip -qKL $A"]);
}

#[test]
#[ignore = "needs unzip"]
fn every_flag_but_encryption() {
    let with_flag =
        |bit: u16| Member::deflated(bit.to_string(), "text").both(|it| it.flags = 1 << bit);
    let members =
        (1..16).map(|bit| if bit == 3 { with_flag(bit).streamed() } else { with_flag(bit) });
    assert_same(&Vec::from_iter(members), &["unzip $A", "unzip -t $A"]);
}

#[test]
#[ignore = "needs unzip"]
fn times_and_owners() {
    let timestamp = |time: u32| field(0x5455, &[&[1], &time.to_le_bytes()[..]].concat());
    let old = field(0x5855, b"\xe8\x03\0\0\xd0\x07\0\0\x05\0\x06\0");
    let fields = [
        Vec::new(),
        timestamp(9),
        timestamp(u32::MAX - 4),
        field(0x5455, b"\x02\x09\0\0\0"),
        field(0x000d, &old[4..]),
        old,
        field(0x7875, b"\x01\x04\x70\x11\x01\0\x02\x02\0"),
        field(0x756e, b"\0\0\0\0\xe9\x81\0\0\0\0\x07\0\x08\0"),
        field(0x4341, b"ARC0\0\xfb\xff\xff\0\0\0\0\x03\0\0\0\0\0\0\0"),
    ];
    let mut members = vec![file("short").both(|it| it.extra = field(0x7855, b"\x07\0\x08\0"))];
    for (index, extra) in fields.iter().enumerate() {
        members.extend([
            with_mode(file(format!("both{index}")), 0).both(|it| it.extra = extra.clone()),
            file(format!("local{index},123")).local(|it| it.extra = extra.clone()),
            file(format!("central{index}")).central(|it| it.extra = extra.clone()),
            file(format!("late{index}"))
                .both(|it| (it.extra, it.date) = (extra.clone(), 60 << 9 | 0x21)),
            file(format!("after{index}"))
                .both(|it| it.extra = [&timestamp(7), &extra[..]].concat()),
            folder(&format!("folder{index}/"), 0o755).both(|it| it.extra = extra.clone()),
            link(&format!("link{index}"), "x").both(|it| it.extra = extra.clone()),
        ]);
    }
    // No date, a leap day, 31 February, and the hours that summer time skips and repeats.
    for (date, time) in [(0, 0), (0x505d, 0xffff), (0x505f, 0), (0x5068, 0x13c0), (0x5161, 0x0bc0)]
    {
        members.push(file(format!("dos{date}")).both(|it| (it.date, it.time) = (date, time)));
    }
    // Without the right to give files away, only the wording of the warnings differs.
    assert_same(&members, &["unzip -F $A", "unzip -qX $A 2> /dev/null"]);
}

#[test]
#[ignore = "needs unzip"]
fn clashing_members() {
    let mut comparison = Comparison::default();
    let kinds = [file("x"), file("x/y"), folder("x/", 0o700), link("x", "a"), link("x", "b")];
    for (first, second) in
        kinds.iter().flat_map(|first| kinds.iter().map(move |second| (first, second)))
    {
        let label = [first, second]
            .map(|it| [&it.central.name[..], &it.data].concat().escape_ascii().to_string());
        let scripts = ["unzip -o $A", "unzip -n $A", "unzip -uo $A", "echo y | unzip $A"];
        comparison.of(label, &archive(&[first.clone(), second.clone()]), &scripts);
    }
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip"]
fn damaged_and_unreadable_members() {
    let methods = [2, 5, 7, 10, 11, 18, 19, 77, 94, 96, 97, 99, 65535];
    let members = [
        file("crc").both(|it| it.crc32 = 1),
        Member::deflated("deflated crc", "text").both(|it| it.crc32 = 1),
        link("link crc", "x").both(|it| it.crc32 = 1),
        file("inflate").with_data(8, b"\x07abc".into()),
        file("inflate64").with_data(9, b"\x07abc".into()),
        file("unshrink").with_data(1, vec![0xff; 9]),
        file("explode").with_data(6, vec![0xff; 9]),
        file("smaller").both(|it| it.size = 1),
        file("larger").both(|it| it.size = 9),
        Member::deflated("short", "text").both(|it| it.size = 9),
        file("offset").central(|it| it.offset = Some(1)),
        file("local name").local(|it| it.name = b"other".into()),
        file("overrun").both(|it| it.extra = b"\x09\0\x01\0".into()),
        file("stale").both(|it| it.extra = unicode_path(b"other", "name")),
        file("vms").both(|it| it.host_needed = 2),
        file("new vms").both(|it| (it.host_needed, it.version_needed) = (2, 50)),
        link("empty link", ""),
    ];
    let unsupported = methods.map(|method| file(method.to_string()).both(|it| it.method = method));
    let mut comparison = Comparison::default();
    let scripts = ["", "-q", "-t", "-tq", "-p", "-a"].map(|it| format!("unzip {it} $A"));
    comparison
        .of_each(members.into_iter().chain(unsupported), &scripts.each_ref().map(String::as_str));
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip"]
fn damaged_directories() {
    let members = [file("a"), Member::deflated("b", "text")];
    let sound = archive(&members);
    let with_end = |change: fn(&mut End)| {
        archive_ending(&members, |mut end| {
            change(&mut end);
            end.to_bytes()
        })
    };
    let replaced = |old: &[u8], nth| {
        let at = (0..sound.len()).filter(|&at| sound[at..].starts_with(old)).nth(nth).unwrap();
        [&sound[..at], b"XXXX", &sound[at + 4..]].concat()
    };
    let junk = |end: End| {
        [&b"junk"[..], &End { directory_size: end.directory_size + 4, ..end }.to_bytes()].concat()
    };
    let long_comment = with_end(|end| end.comment = b"comment".into());
    let archives = [
        ("empty", archive(&[])),
        ("stub and empty", [&b"xx"[..], &archive(&[])].concat()),
        ("one byte before", [&b"x"[..], &sound].concat()),
        ("bytes after", [&sound[..], &[0; 100]].concat()),
        ("too many", with_end(|end| end.entry_count = 3)),
        ("too few", with_end(|end| end.entry_count = 1)),
        ("short directory", with_end(|end| end.directory_size -= 5)),
        ("last part", with_end(|end| (end.disk, end.directory_disk) = (1, 1))),
        ("first entry", replaced(b"PK\x01\x02", 0)),
        ("second entry", replaced(b"PK\x01\x02", 1)),
        ("local header", replaced(b"PK\x03\x04", 1)),
        ("junk after entries", archive_ending(&members, junk)),
        ("cut comment", long_comment[..long_comment.len() - 2].to_vec()),
        ("overlap", archive(&[file("a"), file("a").central(|it| it.offset = Some(0))])),
    ];
    let mut comparison = Comparison::default();
    for (label, bytes) in archives {
        comparison.of(
            label,
            &bytes,
            &["", "-t", "-p", "-z", "-Tq"].map(|it| format!("unzip -o {it} $A")),
        );
    }
    comparison.assert_none();
}
