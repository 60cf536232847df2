//! Names and comments that would drive a terminal stay text.

use std::fs::File;
use std::io::Read;

use compat_tests::writers::zip::{Member, archive_ending, unicode_path};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::shell::Folder;
use compat_tests::writers::elf::*;
use compat_tests::writers::elf_samples::EM_X86_64;

/// ESC, BEL, backspace, DEL, and CSI as a character. `MARK` shows that the text was printed.
const HOSTILE: &str = "\x1b]0;\x07\x08\x7f\u{9b}MARK";

fn folder() -> Folder {
    let member = Member::stored(HOSTILE, "text").central(|it| it.comment = HOSTILE.into());
    let members = [
        member.clone(),
        member.both(|it| it.crc32 = 0),
        Member::stored("u", "").both(|it| it.extra = unicode_path(b"u", HOSTILE)),
        Member::stored("v", "").local(|it| it.name = HOSTILE.into()),
        Member::stored("link", HOSTILE).central(|it| it.external_attributes = 0o120_777 << 16),
    ];
    let zip = archive_ending(&members, |mut end| {
        end.comment = HOSTILE.into();
        end.to_bytes()
    });
    let mut elf = Elf::new(LE64, EM_X86_64);
    elf.add(section(HOSTILE, SHT_PROGBITS, HOSTILE));
    let mut note =
        [&LE64.u32s(&[HOSTILE.len() as u64 + 1, 0, 1]), HOSTILE.as_bytes(), b"\0"].concat();
    pad(&mut note, 4);
    elf.add(section(".note", SHT_NOTE, note));
    // DT_NEEDED, DT_SONAME and DT_RUNPATH, each with the symbol's name.
    elf.add_dynamic(&[symbol(HOSTILE, 0, 0x12, 1)], &[[1, 1], [14, 1], [29, 1]]);
    let member = format!("!<arch>\n{:47}{:<10}`\n", format!("{HOSTILE}/"), elf.bytes().len());
    Folder::new()
        .with("a.zip", &zip)
        .with(&format!("{HOSTILE}.zip"), zip)
        .with("a.o", elf.bytes())
        .with("a.a", [member.into(), elf.bytes()].concat())
        .with("bad.ipg", format!("A -> u8 /* {HOSTILE} */ {HOSTILE};"))
        .with("check.ipg", format!("A -> check(EOI == 0, \"{HOSTILE}\");"))
}

fn assert_harmless(script: &str, output: &[u8]) {
    let text = String::from_utf8_lossy(output);
    assert!(text.contains("MARK"), "{script} does not show the name: {text:?}");
    let is_harmful = |letter: char| letter.is_control() && !"\t\r\n".contains(letter);
    let harmful: Vec<_> = text.lines().filter(|line| line.contains(is_harmful)).collect();
    assert!(harmful.is_empty(), "{script}: {harmful:?}");
}

fn on_terminal(folder: &Folder, script: &str) -> Vec<u8> {
    let terminal = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&terminal).and_then(|()| unlockpt(&terminal)).unwrap();
    let (name, flags) = (ptsname(&terminal, []).unwrap(), OFlags::RDWR | OFlags::NOCTTY);
    let side = || rustix::fs::open(&*name, flags | OFlags::CLOEXEC, Mode::empty()).unwrap();
    let mut child = folder.command(script).stdout(side()).stderr(side()).spawn().unwrap();
    let mut screen = Vec::new();
    // Reading fails once the program has closed its side.
    let _ = File::from(terminal).read_to_end(&mut screen);
    child.wait().unwrap();
    screen
}

#[test]
fn the_drop_in_tools_escape_on_a_terminal() {
    let folder = folder();
    let unzip = ["-l", "-v", "-z", "-t", "-o -d to", "-Z", "-Z1", "-Zvz", "--strict"];
    let unzip = unzip.map(|options| format!("ipg-unzip {options} '*.zip'"));
    let readelf = ["-aW a.o", "-tW a.o", "-n a.o", "-x1 a.o", "-p1 a.o", "-h a.a", "-h *.zip a.a"];
    for script in unzip.into_iter().chain(readelf.map(|rest| format!("ipg-readelf {rest}"))) {
        for locale in ["C", "C.UTF-8"] {
            assert_harmless(&script, &on_terminal(&folder, &format!("LC_ALL={locale} {script}")));
        }
    }
}

#[test]
fn ipg_always_escapes() {
    let folder = folder();
    for command in [
        "parse zip a.zip",
        "parse zip a.zip --hex",
        "parse zip a.zip --json",
        "parse gif *MARK.zip",
        "parse check.ipg a.zip",
        "facts *.zip a.o",
        "audit *.zip",
        "audit --json *.zip",
        "diff *.zip",
        "diff --json *.zip",
        "diff missing-*MARK.zip *MARK.zip/",
        "check bad.ipg",
        "check *MARK.zip",
    ] {
        assert_harmless(command, &folder.run(&format!("ipg {command} 2>&1")).stdout);
    }
}
