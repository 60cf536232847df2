//! Files that are still being written. However the program ends, none of them stays.

use std::fs::{self, File};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};

use ipg_tools::unix::{files, interrupt, terminal};

use super::deferred::Link;
use crate::console::text;
use crate::status::Status;

/// Shared by whoever changes a name, and taken for good by [`tidy`].
static GATE: RwLock<()> = RwLock::new(());
static PATHS: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());
static LINKS: Mutex<Vec<Arc<Link>>> = Mutex::new(Vec::new());

/// Has an interruption remove unfinished files.
pub fn watch() {
    // Without a thread or a descriptor to spare, signals keep their usual effect.
    let _ = interrupt::tidy_before_exit(tidy, Status::Interrupted as u8);
}

fn tidy() {
    std::mem::forget(GATE.write());
    terminal::restore_echo();
    // There is nobody left to tell of a failure.
    lock(&PATHS).iter().for_each(|path| drop(fs::remove_file(files::path(path))));
    lock(&LINKS).iter().for_each(|link| drop(link.make()));
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `change` wholly before an interruption takes effect, or not at all.
pub fn uninterrupted<T>(change: impl FnOnce() -> T) -> T {
    let _gate = GATE.read();
    change()
}

/// Has an interruption make this link, so that no placeholder stays.
pub fn promise_link(link: Arc<Link>) {
    lock(&LINKS).push(link);
}

/// Says that all promised links are made.
pub fn forget_links() {
    lock(&LINKS).clear();
}

/// An unused name in the folder of `path`.
pub fn name_beside(path: &[u8]) -> Vec<u8> {
    let folder = &path[..memchr::memrchr(b'/', path).map_or(0, |slash| slash + 1)];
    text!(folder, format!(".ipg-unzip-{:016x}", fastrand::u64(..)))
}

/// A new file, which is removed unless it is kept.
pub struct Unfinished {
    file: File,
    path: Vec<u8>,
    is_kept: bool,
}

impl Unfinished {
    pub fn create(path: &[u8]) -> io::Result<Self> {
        uninterrupted(|| {
            let file = files::create_private(path)?;
            lock(&PATHS).push(path.to_vec());
            Ok(Self { file, path: path.to_vec(), is_kept: false })
        })
    }

    /// A temporary file that can be renamed to `path`.
    pub fn beside(path: &[u8]) -> io::Result<Self> {
        Self::create(&name_beside(path))
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn keep(mut self) {
        self.is_kept = true;
    }

    /// Renames the file to `path`, and first what is there to `backup`.
    pub fn keep_as(self, path: &[u8], backup: Option<&[u8]>) -> io::Result<()> {
        let rename = |from, to| fs::rename(files::path(from), files::path(to));
        uninterrupted(|| {
            backup.map_or(Ok(()), |backup| rename(path, backup))?;
            rename(&self.path, path)
        })?;
        self.keep();
        Ok(())
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        if !self.is_kept {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(files::path(&self.path));
        }
        lock(&PATHS).retain(|path| *path != self.path);
    }
}
