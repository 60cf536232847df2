//! Commands under test and their references, in one fixed environment.

use std::path::PathBuf;

use assert_cmd::Command;

/// One of this workspace's programs, as `cargo test --workspace` has built it.
pub fn ours(program: &str) -> Command {
    let test = std::env::current_exe().expect("the path of the test");
    let path: PathBuf = test.ancestors().nth(2).expect("the profile's folder").join(program);
    assert!(path.exists(), "{} is not built: pass --workspace to cargo", path.display());
    pinned(Command::new(path))
}

/// A program on `PATH`.
pub fn system(program: &str) -> Command {
    pinned(Command::new(program))
}

fn pinned(mut command: Command) -> Command {
    command.env("LC_ALL", "C");
    for variable in ["UNZIP", "UNZIPOPT", "ZIPINFO", "ZIPINFOOPT"] {
        command.env_remove(variable);
    }
    command
}
