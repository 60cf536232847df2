//! Files as Unix has them: names of any bytes, modes, owners and links.

use std::ffi::{OsStr, OsString};
use std::fs::{DirBuilder, File, Metadata};
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;
use std::sync::LazyLock;

use rustix::fs::{AtFlags, CWD, Mode, Timespec, Timestamps};
use rustix::process::Resource;

/// What tells one file from every other: its device and inode.
pub type Identity = (u64, u64);

/// A user and a group.
pub type Owner = (u32, u32);

/// The path that these bytes spell.
pub fn path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// The bytes of an argument or a name.
pub fn bytes(text: OsString) -> Vec<u8> {
    text.into_vec()
}

/// The identity of a file.
pub fn identity(metadata: &Metadata) -> Identity {
    (metadata.dev(), metadata.ino())
}

/// The permission bits of a file.
pub fn mode(metadata: &Metadata) -> u32 {
    metadata.mode() & 0o7777
}

/// When a file was changed, in seconds since 1970.
pub fn modified(metadata: &Metadata) -> i64 {
    metadata.mtime()
}

/// The permission bits that new files do not get. Call it first while no thread creates files.
pub fn umask() -> u32 {
    static UMASK: LazyLock<Mode> = LazyLock::new(|| {
        let mask = rustix::process::umask(Mode::empty());
        rustix::process::umask(mask);
        mask
    });
    UMASK.bits() as _
}

/// How many files this process may have open.
pub fn descriptor_limit() -> u64 {
    rustix::process::getrlimit(Resource::Nofile).current.unwrap_or(u64::MAX)
}

/// Standard input, as a file of its own.
pub fn standard_input() -> io::Result<File> {
    Ok(rustix::stdio::stdin().try_clone_to_owned()?.into())
}

/// Whether this is a terminal or a device such as `/dev/null`, as opposed to a file or a pipe.
pub fn is_character_device(metadata: &Metadata) -> bool {
    metadata.file_type().is_char_device()
}

/// Creates a file that only its owner can read. It fails if the name is taken, even by a link.
pub fn create_private(name: &[u8]) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(0o600).open(path(name))
}

/// Creates one folder.
pub fn create_folder(name: &[u8], mode: u32) -> io::Result<()> {
    DirBuilder::new().mode(mode).create(path(name))
}

/// Opens a folder, and nothing that could block.
pub fn open_folder(name: &[u8]) -> io::Result<File> {
    File::options().read(true).custom_flags(libc::O_DIRECTORY).open(path(name))
}

/// Creates a symbolic link.
pub fn create_link(name: &[u8], target: &[u8]) -> io::Result<()> {
    std::os::unix::fs::symlink(path(target), path(name))
}

/// Sets the permission bits of an open file.
pub fn set_mode(file: &File, mode: u32) -> io::Result<()> {
    file.set_permissions(PermissionsExt::from_mode(mode))
}

/// Gives an open file away.
pub fn set_owner(file: &File, (user, group): Owner) -> io::Result<()> {
    std::os::unix::fs::fchown(file, Some(user), Some(group))
}

/// Gives a symbolic link away, not what it leads to.
pub fn set_link_owner(name: &[u8], (user, group): Owner) -> io::Result<()> {
    std::os::unix::fs::lchown(path(name), Some(user), Some(group))
}

/// Sets the times of an open file.
pub fn set_times(file: &File, accessed: i64, modified: i64) -> io::Result<()> {
    Ok(rustix::fs::futimens(file, &timestamps(accessed, modified))?)
}

/// Sets both times of a file.
pub fn touch(name: &[u8], time: i64) -> io::Result<()> {
    Ok(rustix::fs::utimensat(CWD, name, &timestamps(time, time), AtFlags::empty())?)
}

/// The error of deleting a folder as if it were a file.
pub fn is_a_folder() -> io::Error {
    rustix::io::Errno::ISDIR.into()
}

fn timestamps(accessed: i64, modified: i64) -> Timestamps {
    let whole = |tv_sec| Timespec { tv_sec, tv_nsec: 0 };
    Timestamps { last_access: whole(accessed), last_modification: whole(modified) }
}
