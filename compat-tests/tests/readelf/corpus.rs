//! The matrix of options on Debian's files.

use std::path::PathBuf;

use compat_tests::debian_files;

use crate::compare::same_with;

/// Every option that prints, narrow and wide, alone and beside those that change it.
pub const MATRIX: [&str; 8] = [
    "-a",
    "-a -W",
    "-h -S --dyn-syms",
    "-l -t -g --lto-syms -c -L",
    "-t -s -r -C -W --lto-syms --sym-base=16",
    "-D -s -r -I -C -T",
    "-x .interp -p .comment -R .data -R .eh_frame -x 1 -p .dynstr",
    "-z -p .debug_line_str -R .debug_aranges -x .zdebug_line",
];

/// Each set of options takes its own share of the files, or with `IPG_EXHAUSTIVE` all of them.
fn compare_matrix(files: &[PathBuf], shares: usize) {
    let shares = if std::env::var_os("IPG_EXHAUSTIVE").is_some() { 1 } else { shares };
    for (row, options) in MATRIX.iter().enumerate() {
        let share: Vec<_> = files.iter().skip(row % shares).step_by(shares).cloned().collect();
        for batch in share.chunks(20) {
            same_with(options, batch);
        }
    }
}

#[test]
#[ignore = "needs GNU readelf 2.40 and IPG_DEBIAN"]
fn elf_files_match_readelf() {
    compare_matrix(&debian_files(b"\x7fELF"), 3);
}

#[test]
#[ignore = "needs GNU readelf 2.40 and IPG_DEBIAN"]
fn archives_match_readelf() {
    compare_matrix(&debian_files(b"!<arch>\n"), 17);
}
