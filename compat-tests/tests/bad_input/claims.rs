//! Small files that ask for much memory, time or stack. All run under the cap.

use compat_tests::writers::zip::{Member, archive, archive_ending};

use crate::shell::Folder;
use compat_tests::writers::elf::{LE64, SHT_PROGBITS, Section, section};
use compat_tests::writers::elf_samples::{self, SH_SIZE, with_field};
use compat_tests::writers::pdf::Pdf;

const LZMA: u16 = 14;
const ZSTD: u16 = 93;
const XZ: u16 = 95;
const PPMD: u16 = 98;

fn xz_with_largest_dictionary() -> Vec<u8> {
    let checked = |bytes: &[u8]| [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat();
    let block_header = checked(b"\x02\0\x21\x01\x27\0\0\0");
    [b"\xfd7zXZ\0", &checked(b"\0\0")[..], &block_header, b"\x01\0\0x\0"].concat()
}

#[test]
fn a_dictionary_is_no_larger_than_its_member_needs_or_is_an_error() {
    let streams = [
        (LZMA, [&b"\x09\x14\x05\0\x5d\xff\xff\xff\x3f"[..], &[0; 20]].concat()),
        (ZSTD, b"\x28\xb5\x2f\xfd\0\xa0\x09\0\0x".into()),
        (XZ, xz_with_largest_dictionary()),
        (PPMD, [&b"\xff\x0f"[..], &[0; 20]].concat()),
    ];
    for (method, data) in streams {
        for size in [10, 0xffff_fff0] {
            let member = Member::stored("a", "").with_data(method, data.clone());
            let members = vec![member.both(|it| it.size = size); 4];
            let folder = Folder::new().with("a.zip", archive(&members));
            for command in ["ipg-unzip -t", "ipg-unzip -o", "ipg facts --content", "ipg parse zip"]
            {
                let run = folder.run(&format!("{command} a.zip"));
                let said = run.stderr + &String::from_utf8_lossy(&run.stdout);
                let case = format!("{command}, method {method}, size {size}: {said}");
                assert!(size > 10 || !said.contains("memory"), "{case}");
                // No checksum is right, but only ipg-unzip judges that.
                assert!(run.status != 0 || !command.contains("unzip"), "{case}");
            }
        }
    }
}

#[test]
fn counts_that_the_file_cannot_hold_are_refused() {
    let zip = archive_ending(&[Member::stored("a", "")], |mut end| {
        (end.entry_count, end.entries_on_disk) = (1 << 60, 1 << 60);
        [end.zip64_bytes(), end.to_bytes()].concat()
    });
    let object = elf_samples::object(LE64);
    // With no count in the file header, the size of section 0 is the number of sections.
    let mut sections = with_field(&object, 0, SH_SIZE, u32::MAX.into());
    sections[60..62].fill(0);
    let folder = Folder::new().with("a.zip", zip).with("sections", sections);
    let folder = folder.with("symbols", with_field(&object, 3, SH_SIZE, 24 << 40));
    for command in ["ipg-unzip -o", "ipg-unzip -Z", "ipg facts", "ipg parse zip", "ipg audit"] {
        let run = folder.run(&format!("{command} a.zip"));
        assert!(run.stdout.len() < 100_000, "{command}");
    }
    for command in ["ipg-readelf -a", "ipg facts", "ipg parse elf"] {
        for file in ["sections", "symbols"] {
            let run = folder.run(&format!("{command} {file}"));
            assert!(run.status != 0 || !run.stderr.is_empty(), "{command} {file}");
        }
    }
}

#[test]
fn a_declared_size_is_not_allocated() {
    const SHF_COMPRESSED: u64 = 0x800;
    let mut elf = elf_samples::object(LE64);
    let header = [LE64.u32s(&[1, 0]), LE64.words(&[1 << 40, 1])].concat();
    let data = [header, compat_tests::writers::pdf::deflate(b"text")].concat();
    elf.add(Section { flags: SHF_COMPRESSED, ..section(".z", SHT_PROGBITS, data) });
    let zip = archive(&[Member::deflated("a", "text").both(|it| it.size = 0xffff_fff0)]);
    let gif = b"GIF89a\xff\xff\xff\xff\0\0\0,\0\0\0\0\xff\xff\xff\xff\0\x02\x02\x44\x0a\0;";
    let folder = Folder::new().with("a.o", elf.bytes()).with("a.zip", zip).with("a.gif", gif);
    for dump in ["-x", "-p", "-R"] {
        assert!(folder.run(&format!("ipg-readelf -z {dump} .z a.o")).stderr.contains("Error"));
    }
    assert_eq!(folder.run("ipg-unzip -p a.zip").stdout, b"text");
    assert!(!folder.run("ipg facts --content a.gif a.zip a.o").stdout.is_empty());
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let mut pdf = Pdf::with_pages();
    pdf.object(5, "[".repeat(20_000) + &"]".repeat(20_000)).object(6, "(".repeat(20_000));
    pdf.object(7, "[".repeat(300_000)).table("/Size 8", " \n");
    let folder = Folder::new().with("a.pdf", pdf.bytes);
    assert!(!folder.run("ipg facts --content a.pdf").stdout.is_empty());
    assert!(!folder.run("ipg parse pdf a.pdf --json").stdout.is_empty());
}

#[test]
fn grammars_that_nest_or_repeat_without_measure_are_refused() {
    let grammars = [
        format!("A -> {{x = {}1}};", "(".repeat(100_000)),
        format!("A -> {{x = {}1}};", "-".repeat(100_000)),
        format!("A -> {{x = 1{}}};", " + 1".repeat(100_000)),
        format!("A -> {}u8;", "x:switch (1 => ".repeat(20_000)),
        format!("A -> {}u8;", "repeat ".repeat(100_000)),
        "import \"/dev/zero\"; A -> u8;".into(),
    ];
    for grammar in grammars {
        let run = Folder::new().with("a.ipg", &grammar).run("ipg check a.ipg");
        assert!(run.status == 1 && run.stderr.contains("error"), "{grammar:.40}");
    }
}

#[test]
fn a_tree_that_outgrows_the_memory_is_an_error() {
    let folder = Folder::new().with("a.ipg", "S -> repeat A; A -> a:u8;");
    let run = folder.with("a", vec![0; 4 << 20]).run("ulimit -v 200000; ipg parse a.ipg a");
    assert!(run.status == 2 && run.stderr.ends_with("ipg: out of memory\n"), "{}", run.stderr);
}

#[test]
fn input_that_never_ends_is_an_error() {
    let folder = Folder::new();
    for command in ["ipg parse gif /dev/zero", "ipg facts /dev/zero", "ipg check /dev/zero"] {
        folder.assert_fails(command, "memory");
    }
    folder.assert_fails("cat /dev/zero | ipg-readelf -h /dev/stdin", "memory");
}
