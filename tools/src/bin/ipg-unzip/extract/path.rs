//! From a member's name to a path that stays inside the destination.

use crate::options::Options;

/// A relative path with no empty or `.` part, and no `..` unless `-:` allows it.
#[derive(Debug, PartialEq, Eq)]
pub struct Mapped {
    /// The destination, then the path. That of a folder ends with a slash.
    pub path: Vec<u8>,
    /// Where the last part starts, which is the end for a folder.
    pub file_start: usize,
    pub dropped_parent: bool,
}

/// Maps `name` to a path below `root`, which is empty or ends with a slash.
pub fn map(root: &[u8], name: &[u8], acorn_type: Option<u16>, options: &Options) -> Mapped {
    let (folders, file) = name.split_at(memchr::memrchr(b'/', name).map_or(0, |slash| slash + 1));
    let mut path = Vec::with_capacity(root.len() + name.len());
    path.extend_from_slice(root);
    let mut dropped_parent = false;
    for folder in folders.split(|&byte| byte == b'/').filter(|_| !options.junk_paths) {
        let start = path.len();
        append_printable(&mut path, folder, options);
        match &path[start..] {
            b"" | b"." => path.truncate(start),
            b".." if options.allow_parents == 0 => {
                path.truncate(start);
                dropped_parent = true;
            }
            _ => path.push(b'/'),
        }
    }
    let file_start = path.len();
    append_printable(&mut path, file, options);
    if !options.keep_versions {
        path.truncate(file_start + without_version(&path[file_start..]).len());
    }
    if let b"." | b".." = &path[file_start..] {
        path[file_start..].fill(b'_');
    }
    if let Some(file_type) = acorn_type.filter(|_| path.len() > file_start) {
        path.truncate(file_start + without_acorn_type(&path[file_start..]).len());
        path.extend(format!(",{file_type:03x}").bytes());
    }
    Mapped { path, file_start, dropped_parent }
}

fn append_printable(path: &mut Vec<u8>, part: &[u8], options: &Options) {
    let is_kept = |byte: &u8| !byte.is_ascii_control() && *byte != 0xff;
    if options.allow_controls > 0 || part.iter().fold(true, |all, byte| all & is_kept(byte)) {
        path.extend_from_slice(part);
    } else {
        path.extend(part.iter().copied().filter(is_kept));
    }
}

/// `NAME` for the `NAME;1` of VMS.
fn without_version(file: &[u8]) -> &[u8] {
    let digits = file.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    file[..file.len() - digits].strip_suffix(b";").unwrap_or(file)
}

/// `NAME` for the `NAME,ffd` of RISC OS.
fn without_acorn_type(file: &[u8]) -> &[u8] {
    match file {
        [name @ .., b',', a, b, c] if [a, b, c].into_iter().all(u8::is_ascii_hexdigit) => name,
        _ => file,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leaves_the_destination() {
        for (name, path) in [
            ("../a/./b/../c", "out/a/b/c"),
            ("//a//b/", "out/a/b/"),
            (".\x01./a", "out/a"),
            ("a/..", "out/a/__"),
            ("..;1", "out/__"),
        ] {
            assert_eq!(
                map(b"out/", name.as_bytes(), None, &Options::default()).path,
                path.as_bytes()
            );
        }
    }
}
