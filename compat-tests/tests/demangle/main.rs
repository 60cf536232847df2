//! `ipg-readelf -C` against readelf on real programs' names.

use std::path::Path;

use compat_tests::{debian_files, ours, system};

fn assert_same_names(file: &Path, flags: &[&str]) {
    let [ours, theirs] = [ours("ipg-readelf"), system("readelf")].map(|mut command| {
        let output = command.args(["-sW", "-C"]).args(flags).arg(file).unwrap();
        String::from_utf8_lossy(&output.stdout).into_owned()
    });
    assert!(theirs.contains("::"), "{} has no mangled names", file.display());
    for (ours, theirs) in ours.lines().zip(theirs.lines()) {
        assert_eq!(ours, theirs, "{} {flags:?}", file.display());
    }
    assert_eq!(ours.len(), theirs.len(), "{} {flags:?}", file.display());
}

#[test]
#[ignore = "needs readelf 2.40 and IPG_DEBIAN"]
fn the_cxx_standard_library() {
    let mut libraries = debian_files(b"\x7fELF");
    libraries.retain(|path| path.to_string_lossy().contains("libstdc++.so"));
    assert!(!libraries.is_empty());
    libraries.iter().for_each(|library| assert_same_names(library, &[]));
}

#[test]
#[ignore = "needs readelf 2.40 and g++"]
fn closures_packs_expressions_clones_and_tags() {
    let folder = tempfile::tempdir().unwrap();
    let object = folder.path().join("sample.o");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/demangle/sample.cpp");
    // Unoptimised code keeps every instantiation, and optimised code has clones.
    for level in ["-O0", "-O2"] {
        system("g++").args(["-std=c++20", "-w", level, "-c", source, "-o"]).arg(&object).unwrap();
        assert_same_names(&object, &[]);
        assert_same_names(&object, &["--no-recurse-limit", "--demangle=gnu-v3"]);
    }
}

/// This test's own code has legacy names, and the standard library in it has v0 names.
#[test]
#[ignore = "needs readelf 2.40"]
fn a_rust_program() {
    assert_same_names(&std::env::current_exe().unwrap(), &[]);
}
