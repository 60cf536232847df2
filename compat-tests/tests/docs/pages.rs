//! The examples of the other pages, on files with the names that they use.

use std::fs;

use compat_tests::writers::pdf::Pdf;
use compat_tests::writers::zip::{Member, archive};
use compat_tests::writers::{elf, elf_samples};
use tempfile::TempDir;

use crate::blocks::{blocks, replay, repository, shell};

const PAGES: [&str; 7] = [
    "README.md",
    "docs/audit.md",
    "docs/diff.md",
    "docs/facts.md",
    "docs/mutate.md",
    "docs/readelf.md",
    "docs/unzip.md",
];

fn files(page: &str) -> TempDir {
    let site =
        archive(&["index.html", "a.css", "old/b.css"].map(|name| Member::stored(name, "text")));
    let mut upload = Member::stored("notes.txt", "text");
    if page == "docs/audit.md" {
        upload.local.name = "run.sh".into();
    }
    let hello = ["hello.txt", "hello.txu"].map(|name| Member::stored(name, "Hello\n"));
    let mut object = elf_samples::object(elf::LE64);
    object.add(elf::section(".debug_str", elf::SHT_PROGBITS, "text\0"));
    let object = object.bytes();
    let member = format!("!<arch>\n{:48}{:<10}`\n", "foo.o/", object.len());
    let mut pdf = Pdf::with_pages();
    pdf.table("/Size 5", "\r\n");
    let folder = TempDir::new().unwrap();
    for (name, bytes) in [
        ("archive.zip", site.clone()),
        ("release.zip", site.clone()),
        ("site.zip", site),
        ("upload.zip", archive(&[upload])),
        ("hello.zip", archive(&hello)),
        ("libfoo.a", [member.as_bytes(), &object].concat()),
        ("foo.o", object),
        ("a.pdf", pdf.bytes),
        ("cut.gif", b"GIF89a\x01\0\x01\0\0\0\0!\xfe\x09cut".into()),
    ] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let examples = repository().join("examples");
    assert_eq!(shell(folder.path(), &format!("cp -r '{}' .", examples.display())), "");
    folder
}

#[test]
#[ignore = "needs python3 and an ELF /bin/ls"]
fn every_example_runs() {
    for page in PAGES {
        let mut commands = 0;
        for (language, text) in blocks(page) {
            if language == "console" {
                commands += replay(&text, files(page).path());
            }
            let is_ours = |line: &&str| language == "sh" && !line.starts_with("cargo");
            for line in text.lines().filter(is_ours) {
                let printed = shell(files(page).path(), &format!("{line}\necho status $?"));
                // A comparison may well have findings.
                let is_answer = line.starts_with("ipg diff") && printed.ends_with("status 1\n");
                assert!(is_answer || printed.ends_with("status 0\n"), "{line}\n{printed}");
                commands += 1;
            }
        }
        assert!(commands > 0, "{page}");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.chain(["README.md", "SECURITY.md"].map(|name| repository().join(name)));
    for page in pages.filter(|page| page.extension().is_some_and(|it| it == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let text = fs::read_to_string(target).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let mut headings = text.lines().filter(|line| line.starts_with('#')).map(|line| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace(['`', ','], "")
            });
            assert!(anchor.is_empty() || headings.any(|it| it == anchor), "{page:?}: {link}");
        }
    }
}
