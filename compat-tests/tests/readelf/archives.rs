//! Static libraries, thin ones included.

use crate::scratch::{Scratch, assert_contains, run_on};
use compat_tests::writers::elf::LE64;
use compat_tests::writers::elf_samples;

const LONG_NAME: &str = "a_name_too_long_for_a_header.o";

fn header(name: &str, size: usize) -> Vec<u8> {
    format!("{name:16}{:<12}{:<6}{:<6}{:<8}{size:<10}`\n", 0, 0, 0, 644).into()
}

fn member(name: &str, data: &[u8]) -> Vec<u8> {
    [&header(name, data.len()), data, &b"\n"[..data.len() % 2]].concat()
}

fn long_names() -> Vec<u8> {
    member("//", format!("{LONG_NAME}/\n").as_bytes())
}

/// An index with numbers of `size` bytes, a text file of odd length, and two objects.
pub fn archive(size: usize) -> Vec<u8> {
    let object = elf_samples::object(LE64).bytes();
    let index = |offset: usize| {
        let table = [LE64.ints(size, &[offset as u64, 1]), b"main\0\0\0\0"[..size.max(6)].into()];
        let numbers: Vec<u8> = table[0].iter().rev().copied().collect();
        member(if size == 4 { "/" } else { "/SYM64/" }, &[&numbers[..], &table[1]].concat())
    };
    let before = [long_names(), member("odd.txt/", &[b'x'; 99])].concat();
    let first = 8 + index(0).len() + before.len();
    [b"!<arch>\n".into(), index(first), before, member("/0", &object), member("b.o/", &object)]
        .concat()
}

#[test]
fn each_member_is_shown_whatever_comes_before_it() {
    for size in [4, 8] {
        let run = run_on("-c -s", archive(size));
        assert_contains(&run.out, &format!("Contents of binary file({LONG_NAME}) at offset 0x"));
        assert_contains(&run.out, "\nFile: file(b.o)\n\nSymbol table");
        assert_contains(&run.messages, "Not an ELF file");
        assert_eq!(run.status, 1);
    }
}

#[test]
fn a_thin_archive_names_files_beside_it() {
    let scratch = Scratch::new();
    scratch.write("thin.a", [b"!<thin>\n".into(), long_names(), header("/0", 999)].concat());
    let run = scratch.run("-s thin.a");
    assert_eq!(run.status, 1);
    assert_contains(&run.messages, "No such file");

    scratch.write(LONG_NAME, elf_samples::object(LE64).bytes());
    assert_contains(&scratch.run("-s thin.a").out, &format!("thin.a[{LONG_NAME}]\n\nSymbol table"));
}

#[test]
#[ignore = "needs GNU readelf 2.40 and ar"]
fn archives_match_readelf() {
    let scratch = Scratch::new();
    scratch.write("32.a", archive(4));
    scratch.write("64.a", archive(8));
    scratch.write("a.o", elf_samples::object(LE64).bytes());
    scratch.shell(&format!(
        "mkdir sub; cp a.o sub/{LONG_NAME}
         ar rc whole.a a.o sub/*.o; ar rcS bare.a a.o; ar rc empty.a
         ar rcT sub/thin.a a.o sub/*.o \"$PWD/a.o\"; ar rcT nested.a a.o whole.a
         head -c 30 whole.a > cut.a"
    ));
    for file in ["32.a", "64.a", "whole.a", "bare.a", "empty.a", "sub/thin.a", "cut.a"] {
        for options in ["-c", "-a", "-c -s"] {
            scratch.same_merged(&format!("{options} {file}"));
        }
    }
    scratch.same_merged("-c nested.a");
    assert_eq!(scratch.run("-s nested.a").out.matches(" main\n").count(), 3);
}
