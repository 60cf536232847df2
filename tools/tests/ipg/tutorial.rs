//! Follows `docs/tutorial.md` in a folder outside the workspace.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// What a command prints, on both streams.
fn shell(folder: &Path, command: &str) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_ipg")).parent().unwrap();
    let output = Command::new("sh")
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
    String::from_utf8(output.stdout).unwrap()
}

/// Writes each block that starts with a file's name, and runs each `console` block.
fn follow(page: &str, folder: &Path) -> usize {
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').unwrap();
        if language == "console" {
            for step in format!("\n{text}").split("\n$ ").skip(1) {
                let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                assert_eq!(shell(folder, command).trim_end(), shown.trim_end(), "{command}");
                commands += 1;
            }
        } else {
            let name = text.lines().next().unwrap().trim_start_matches(['/', '#', ' ']);
            fs::write(
                folder.join(name),
                text.replace("IPG/", &format!("{}/", repository().display())),
            )
            .unwrap();
        }
    }
    commands
}

#[test]
fn the_tutorial_ends_in_a_crate_that_works_without_std_and_refuses_a_bad_grammar() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::create_dir(folder.join("src")).unwrap();
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    assert_eq!(
        follow(&fs::read_to_string(repository().join("docs/tutorial.md")).unwrap(), folder),
        9
    );

    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
    let bare = manifest
        .replace("ipg-core\" }", "ipg-core\", default-features = false }")
        .replace("2024", "2021");
    fs::write(folder.join("Cargo.toml"), bare).unwrap();
    fs::write(
        folder.join("src/lib.rs"),
        "#![no_std]\npub mod png { ipg_core::include_grammar!(\"png\"); }",
    )
    .unwrap();
    assert_eq!(shell(folder, "cargo check -q --lib"), "");

    fs::write(folder.join("png.ipg"), "Png -> Chunk;").unwrap();
    let failure = shell(folder, "cargo check -q --lib || echo failed");
    assert!(
        failure.contains("1 | Png -> Chunk;")
            && failure.contains("^^^^^ not defined")
            && failure.ends_with("failed\n"),
        "{failure}"
    );
}
