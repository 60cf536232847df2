//! A page's blocks of code, and running them in a folder outside the workspace.

use std::path::Path;
use std::{env, fs};

use compat_tests::{ours, system};

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The language and the text of each block.
pub fn blocks(page: &str) -> Vec<(String, String)> {
    let page = fs::read_to_string(repository().join(page)).unwrap();
    let blocks = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    blocks.map(|(language, text)| (language.into(), text.into())).collect()
}

/// What a command prints, on both streams.
pub fn shell(folder: &Path, command: &str) -> String {
    let ipg = ours("ipg");
    let programs = Path::new(ipg.get_program()).parent().unwrap();
    let output = system("bash")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()))
        // The workspace's build has fetched these dependencies, and other tests compile them too.
        .env("CARGO_NET_OFFLINE", "true")
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside"))
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_TERM_COLOR", "never")
        .output()
        .unwrap();
    String::from_utf8_lossy(&output.stdout).into()
}

/// Runs the commands of a `console` block, which must print what follows them. Gives their number.
pub fn replay(block: &str, folder: &Path) -> usize {
    let block = format!("\n{block}");
    let replay = |step: &&str| {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = shell(folder, command);
        assert!(printed.trim_end() == shown.trim_end(), "$ {command}\n{printed}");
    };
    block.split("\n$ ").skip(1).inspect(replay).count()
}
