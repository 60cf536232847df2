//! A temporary folder with an archive, and what a command leaves in it.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::SystemTime;

use compat_tests::writers::zip::{Member, archive};
use compat_tests::{ours, system};
use tempfile::TempDir;

/// A zone with summer time, which needs no zone database.
const ZONE: &str = "EST5EDT,M3.2.0,M11.1.0";

/// `a.zip`, and beside it the folder `out`, in which commands run.
pub struct Scene {
    folder: TempDir,
    created: i64,
}

/// What a command did.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn link(name: &str, target: &str) -> Member {
    with_mode(Member::stored(name, target), 0o120_777)
}

pub fn folder(name: &str, mode: u32) -> Member {
    with_mode(Member::stored(name, ""), 0o040_000 | mode)
}

pub fn with_mode(member: Member, mode: u32) -> Member {
    member.central(|it| it.external_attributes = mode << 16)
}

pub fn our_program() -> PathBuf {
    ours("ipg-unzip").get_program().into()
}

impl Scene {
    pub fn of(members: &[Member]) -> Self {
        Self::new(&archive(members))
    }

    pub fn new(bytes: &[u8]) -> Self {
        let created = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs().cast_signed();
        let scene = Self { folder: TempDir::new().unwrap(), created };
        fs::write(scene.path("../a.zip"), bytes).unwrap();
        scene
    }

    /// A path in `out`.
    pub fn path(&self, name: &str) -> PathBuf {
        let out = self.folder.path().join("out");
        fs::create_dir_all(&out).unwrap();
        out.join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a shell script in which `unzip` is our program, and `$A` the archive.
    pub fn run(&self, script: &str) -> Run {
        self.run_with(&our_program(), script)
    }

    /// The same, for a script that must succeed and complain of nothing. Returns its output.
    #[track_caller]
    pub fn succeed(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{script}: {}", run.stdout);
        run.stdout
    }

    /// Our program with these arguments, for a test that needs its process.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(our_program());
        command.current_dir(self.path("")).args(arguments.split_whitespace());
        command.env_remove("UNZIP").env_remove("UNZIPOPT");
        command
    }

    fn run_with(&self, program: &Path, script: &str) -> Run {
        let mut shell = system("/bin/sh");
        shell
            .current_dir(self.path(""))
            .env("TZ", ZONE)
            .env("A", "../a.zip")
            .env("PROGRAM", program);
        let prelude = r#"umask 022; unzip() { command "$PROGRAM" "$@"; }; "#;
        let Output { status, stdout, stderr } =
            shell.args(["-c", &format!("{prelude}{script}")]).write_stdin("").output().unwrap();
        Run { status: status.code(), stdout: text(&stdout), stderr: text(&stderr) }
    }

    /// The paths below `out`.
    pub fn names(&self) -> Vec<String> {
        self.tree().into_keys().collect()
    }

    /// Each path below `out`, with its mode, owner, time and content.
    pub fn tree(&self) -> BTreeMap<String, String> {
        let (mut tree, root) = (BTreeMap::new(), self.path(""));
        let mut folders = vec![root.clone()];
        while let Some(folder) = folders.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                let name = text(path.strip_prefix(&root).unwrap().as_os_str().as_encoded_bytes());
                tree.insert(name, self.describe(&path));
                folders.extend((path.is_dir() && !path.is_symlink()).then_some(path));
            }
        }
        tree
    }

    fn describe(&self, path: &Path) -> String {
        let found = fs::symlink_metadata(path).unwrap();
        let (mode, user, group) = (found.mode(), found.uid(), found.gid());
        // Wide enough for a member that was written from a pipe earlier in the test.
        let is_recent = (found.mtime() - self.created).abs() < 1200;
        let time = if is_recent { "now".into() } else { found.mtime().to_string() };
        if !found.is_symlink() && mode & 0o700 != 0o700 && (found.is_dir() || mode & 0o400 == 0) {
            fs::set_permissions(path, Permissions::from_mode(0o700)).unwrap();
        }
        let content = match fs::read_link(path) {
            Ok(target) => format!("-> {}", target.display()),
            Err(_) if found.is_dir() => String::new(),
            Err(_) => format!("{:08x}", crc32fast::hash(&fs::read(path).unwrap())),
        };
        format!("{mode:o} {user}:{group} {time} {content}")
    }
}

/// Text that loses nothing: bytes that are not UTF-8 are escaped.
fn text(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

/// The differences between our program and the system's, gathered so that a test shows them all.
#[derive(Default)]
pub struct Comparison(Vec<String>);

impl Comparison {
    /// Runs each script with both programs, and compares status, both streams and all files.
    pub fn of(&mut self, label: impl Debug, archive: &[u8], scripts: &[impl AsRef<str>]) {
        for script in scripts.iter().map(AsRef::as_ref) {
            let [found, expected] = [our_program(), "unzip".into()].map(|program| {
                let scene = Scene::new(archive);
                let run = scene.run_with(&program, &format!("export LC_ALL=C.UTF-8; {script}"));
                let mut lines = vec![format!("status {:?}", run.status)];
                lines.extend(run.stdout.split_inclusive('\n').map(|line| format!("out {line:?}")));
                lines.extend(run.stderr.split_inclusive('\n').map(|line| format!("err {line:?}")));
                lines.extend(scene.tree().iter().map(|(name, facts)| format!("{name:?} {facts}")));
                lines
            });
            let differs = |index: &usize| found.get(*index) != expected.get(*index);
            if let Some(index) = (0..found.len().max(expected.len())).find(differs) {
                let [found, expected] = [found, expected]
                    .map(|lines| lines[index..lines.len().min(index + 3)].join("\n           "));
                self.0.push(format!(
                    "{label:?}: {script}\n     ours: {found}\n    unzip: {expected}"
                ));
            }
        }
    }

    /// The same for each member, in an archive with an ordinary one after it.
    pub fn of_each(&mut self, members: impl IntoIterator<Item = Member>, scripts: &[&str]) {
        for member in members {
            let label = text(&member.central.name);
            self.of(label, &archive(&[member, Member::stored("last", "text")]), scripts);
        }
    }

    #[track_caller]
    pub fn assert_none(self) {
        assert!(self.0.is_empty(), "{}", self.0.join("\n"));
    }
}
