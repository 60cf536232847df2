//! Notes, attributes and unwind tables as real toolchains write them.

use std::fs;

use compat_tests::{debian_files, system};
use tempfile::TempDir;

use crate::compare::same_on;

#[test]
#[ignore = "needs readelf 2.40 and IPG_DEBIAN"]
fn debian_packages() {
    for paths in [debian_files(b"\x7fELF"), debian_files(b"!<arch>\n")] {
        let is_coff = |path: &std::path::PathBuf| path.to_string_lossy().contains("mingw");
        let paths: Vec<_> = paths.into_iter().filter(|path| !is_coff(path)).collect();
        paths.chunks(500).for_each(|paths| same_on("-n -A -u", paths));
    }
}

/// Embedded systems ship their programs this way.
#[test]
#[ignore = "needs readelf 2.40 and IPG_DEBIAN"]
fn libraries_without_section_headers() {
    let folder = TempDir::new().unwrap();
    for (index, path) in
        debian_files(b"\x7fELF").iter().filter(|it| it.ends_with("libresolv.so.2")).enumerate()
    {
        let mut bytes = fs::read(path).unwrap();
        // `e_shoff`, then `e_shnum` and `e_shstrndx`.
        let fields = if bytes[4] == 2 { [40..48, 60..64] } else { [32..36, 48..52] };
        fields.into_iter().for_each(|field| bytes[field].fill(0));
        let stripped = [folder.path().join(index.to_string())];
        fs::write(&stripped[0], bytes).unwrap();
        for options in ["-n -A -u", "-A -D"] {
            same_on(options, &stripped);
        }
    }
}

#[test]
#[ignore = "needs readelf 2.40 and gdb"]
fn a_core_file_of_gdb() {
    let folder = TempDir::new().unwrap();
    let mut gdb = system("gdb");
    gdb.current_dir(&folder).args(["-nx", "-batch", "-iex", "set debuginfod enabled off"]);
    gdb.args(["-ex", "starti", "-ex", "gcore core", "/bin/true"]).assert().success();
    let core = folder.path().join("core");
    assert!(core.exists(), "gdb wrote no core file");
    same_on("-n -A -u", &[core]);
}
