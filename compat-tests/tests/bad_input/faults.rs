//! The system fails a program, which must name the cause.

use std::fs::{self, File, Permissions};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};

use compat_tests::writers::zip::{Member, archive};

use crate::samples;
use crate::shell::Folder;

/// Every way to read a file and print something about it. The file is the last word.
const READERS: [&str; 11] = [
    "ipg-unzip -l a.zip",
    "ipg-unzip -t a.zip",
    "ipg-unzip -p a.zip",
    "ipg-unzip -Zv a.zip",
    "ipg-readelf -a a.o",
    "ipg parse gif a.gif",
    "ipg parse gif --json a.gif",
    "ipg facts a.zip",
    "ipg facts a.o",
    "ipg audit twice.zip",
    "ipg gen a.ipg",
];

fn folder() -> Folder {
    let member = Member::stored("a", "text");
    Folder::new()
        .with("twice.zip", archive(&[member.clone(), member.clone()]))
        .with("a.zip", archive(&[member]))
        .with("a.o", &samples::of("elf")[0])
        .with("a.gif", &samples::of("gif")[0])
        .with("a.ipg", "File -> all:repeat u8;")
}

#[test]
fn a_pipe_gives_what_a_file_gives() {
    let folder = folder();
    for reader in READERS {
        let (command, file) = reader.rsplit_once(' ').unwrap();
        let [mapped, piped] = [format!("<{file}"), format!("cat {file} |")]
            .map(|source| folder.run(&format!("{source} {command} /dev/stdin")));
        assert!(!piped.stdout.is_empty(), "{reader}: {}", piped.stderr);
        assert_eq!((piped.status, piped.stdout), (mapped.status, mapped.stdout), "{reader}");
    }
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let folder = folder();
    for command in READERS.iter().chain(&["ipg-unzip -h", "ipg-readelf -H", "ipg --help"]) {
        let (_, writer) = std::io::pipe().unwrap();
        let output = folder.command(command).stdout(writer).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{command}");
        // A process that another test is starting may hold the reading end for a moment.
        assert!(matches!(output.status.code(), Some(0 | 1 | 141)), "{command}: {}", output.status);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    let folder = folder();
    for reader in READERS {
        folder.assert_fails(&format!("{reader} >/dev/full"), "No space left on device");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_message_that_cannot_be_written_leaves_the_status() {
    for (command, status) in
        [("ipg-unzip", 9), ("ipg-readelf -h", 1), ("ipg check", 2), ("ipg audit", 2)]
    {
        assert_eq!(Folder::new().run(&format!("{command} missing 2>/dev/full")).status, status);
    }
}

#[test]
fn a_read_only_folder_is_named() {
    const NOBODY: u32 = 65534;
    let folder = folder();
    // Permissions do not bind root, and another user may not reach the programs where they are.
    folder.run("mkdir -m 555 to; cp \"$(command -v ipg)\" \"$(command -v ipg-unzip)\" .");
    fs::set_permissions(folder.path(), Permissions::from_mode(0o755)).unwrap();
    for script in
        ["./ipg-unzip a.zip -d to", "./ipg-unzip a.zip -d to/new", "./ipg mutate gif a.gif -o to"]
    {
        let mut command = folder.command(script);
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY);
        }
        let output = command.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains("Permission denied"), "{message}");
    }
}

#[test]
fn too_few_descriptors_are_named() {
    // The dynamic loader needs the one descriptor that is enough for reading.
    let folder = folder();
    for reader in READERS {
        assert!(!folder.run(&format!("ulimit -n 4; {reader}")).stdout.is_empty(), "{reader}");
    }
    let statuses = (4..10).map(|limit| {
        let run = folder.run(&format!("rm -rf to; ulimit -n {limit}; ipg-unzip a.zip -d to"));
        assert_eq!(run.status != 0, run.stderr.contains("Too many open files"), "{}", run.stderr);
        assert_eq!(run.status == 0, folder.path().join("to/a").exists());
        run.status
    });
    assert_eq!(statuses.collect::<Vec<_>>().last(), Some(&0));
}

/// `ipg parse`, once it has begun to print more than a pipe holds.
fn start_long_parse(folder: &Folder) -> Child {
    let mut command = folder.command("ipg parse a.ipg large --json");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[test]
fn a_file_that_shrinks_under_ipg_gives_a_message() {
    let folder = Folder::new().with("a.ipg", "File -> all:bytes;").with("large", vec![1; 4 << 20]);
    let child = start_long_parse(&folder);
    File::create(folder.path().join("large")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("shrank"));
}
