//! Follows `docs/tutorial.md`.

use std::fs;
use std::path::Path;

use crate::blocks::{blocks, replay, repository, shell};

/// Runs each `console` block, and writes each other one to the file that its first line names.
fn follow(folder: &Path) -> usize {
    let mut commands = 0;
    for (language, text) in blocks("docs/tutorial.md") {
        if language == "console" {
            commands += replay(&text, folder);
        } else {
            let name = text.lines().next().unwrap().trim_start_matches(['/', '#', ' ']);
            let text = text.replace("IPG/", &format!("{}/", repository().display()));
            fs::write(folder.join(name), text).unwrap();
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
    assert_eq!(follow(folder), 9);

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
