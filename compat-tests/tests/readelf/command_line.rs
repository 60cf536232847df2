//! Options, several files, and what goes wrong around a file.

use std::fs::File;
use std::io::Read;
use std::process::{Child, Command, Stdio};

use compat_tests::ours;

use crate::scratch::{Scratch, assert_contains};
use compat_tests::writers::elf::*;
use compat_tests::writers::elf_samples;

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    let object = elf_samples::object(LE64).bytes();
    scratch.write("a.o", &object);
    scratch.write("cut", &object[..30]);
    scratch.write("empty", "");
    scratch.write("text", "Not an ELF file. ".repeat(10));
    scratch.write("arguments", "--file-h\n'@more' \"a.o\"");
    scratch.write("more", "-SW");
    scratch
}

#[test]
fn an_object_file_is_shown() {
    let run = scratch().run("-h -S -s -r -g -C -W a.o");
    assert_eq!((run.status, &*run.messages), (0, ""));
    for line in [
        "  Machine:                           Advanced Micro Devices X86-64\n",
        "  [ 1] .text             PROGBITS        0000000000000000 000100 000014 00  AX  0   0  0\n",
        "     2: 0000000000000004     0 FUNC    GLOBAL DEFAULT    1 main\n",
        " R_X86_64_32            0000000000000000 space::a_rather_long_function(int) - 1\n",
        "COMDAT group section [    6] `.group' [main] contains 2 sections:\n",
    ] {
        assert_contains(&run.out, line);
    }
}

#[test]
fn a_library_is_shown_in_every_class_and_byte_order() {
    for format in FORMATS {
        let out = crate::compare::printed("-a", elf_samples::library(format));
        for part in ["function@@V1\n", "LIB2@LIB2 (3)\n", "[libc.so.6]", "  3 offsets\n", "2h(V1)"]
        {
            assert_contains(&out, part);
        }
    }
}

#[test]
fn prefixes_clusters_and_response_files_mean_the_same() {
    let scratch = scratch();
    let expected = scratch.run("-h -S -W a.o").out;
    for arguments in ["a.o -hSW", "--file-h --sections --wi -- a.o", "@arguments", "-hSW -wN a.o"] {
        assert_eq!(scratch.run(arguments).out, expected, "{arguments}");
    }
}

#[test]
fn mistakes_are_named() {
    let scratch = scratch();
    scratch.write("loop", "@loop");
    for (arguments, message) in [
        ("-h missing", "'missing': No such file"),
        ("-h .", "'.' is not an ordinary file"),
        ("-h empty", "empty: Failed to read file's magic number"),
        ("-h cut", "cut: Failed to read file header"),
        ("-h text", "Not an ELF file"),
        ("-h", "Nothing to do."),
        ("a.o", "Usage: "),
        ("-y a.o", "invalid option -- 'y'"),
        ("--se a.o", "option '--se' is ambiguous"),
        ("a.o -x", "option requires an argument -- 'x'"),
        ("@loop", "too many @-files"),
    ] {
        let run = scratch.run(arguments);
        assert_eq!((run.status, &*run.out), (1, ""), "{arguments}");
        assert_contains(&run.messages, message);
    }
}

#[test]
fn unsupported_dumps_fail_and_hide_nothing_else() {
    let scratch = scratch();
    for option in ["-w", "-wi", "--debug-dump=frames", "--ctf=.ctf", "--sframe", "-P"] {
        let run = scratch.run(&format!("-h {option} a.o"));
        assert_eq!(run.status, 1);
        assert_contains(&run.messages, "not supported");
        assert_contains(&run.out, "ELF Header:");
    }
}

#[test]
fn the_version_line_satisfies_build_scripts() {
    let out = scratch().run("--version").out;
    assert!(out.starts_with("GNU readelf compatible (ipg-readelf ") && out.ends_with(") 2.40\n"));
}

#[test]
fn a_pipe_is_read() {
    let mut command = ours("ipg-readelf");
    command.args(["-s", "/dev/stdin"]).write_stdin(elf_samples::object(LE64).bytes());
    assert_contains(&String::from_utf8_lossy(&command.output().unwrap().stdout), " main\n");
}

/// Starts a dump that fills any pipe, and waits for its first byte.
fn long_dump(scratch: &Scratch) -> Child {
    let large = section(".large", SHT_PROGBITS, vec![0; 2 << 20]);
    let path =
        scratch.write("large", elf_samples::object(LE64).with(|elf| _ = elf.add(large)).bytes());
    let mut command = Command::new(ours("ipg-readelf").get_program());
    command.arg("-x.large").arg(path).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = long_dump(&Scratch::new());
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(141), &b""[..]));
}

#[test]
fn a_file_that_shrinks_gives_a_message() {
    let scratch = Scratch::new();
    let child = long_dump(&scratch);
    File::create(scratch.path("large")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&String::from_utf8_lossy(&output.stderr), "shrank");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    let scratch = scratch();
    let mut command = Command::new(ours("ipg-readelf").get_program());
    command.arg("-h").arg(scratch.path("a.o")).stdout(File::create("/dev/full").unwrap());
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&String::from_utf8_lossy(&output.stderr), "No space left on device");
}

#[test]
#[ignore = "needs GNU readelf 2.40"]
fn messages_and_statuses_are_readelfs() {
    let scratch = scratch();
    for arguments in [
        "-h missing . empty cut text a.o",
        "-h /dev/null",
        "@arguments",
        "-c a.o",
        "-N --symb a.o",
        "-x 99 -x 98 -p nothing -x none -x 0x1 -x '' -p 02 a.o",
        "-s --sym-base=8 a.o",
        "-s --sym-base=0x10 a.o",
        "-s -C --no-demangle a.o",
        "-sT --demangle=gnu-v3 --no-rec a.o",
        "-wK --debug-dump=no-follow-links --dwarf-depth 1 -h a.o",
        "-L a.o",
    ] {
        scratch.same_merged(arguments);
    }
}
