//! The folders of the destination: making them, refusing links that lead out, and knowing which
//! names in them this archive has used.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hash, Hasher};
use std::{fs, io};

use ipg_tools::input::describe;
use ipg_tools::unix::files::{self, Identity};

use crate::console::{Shown, text};

/// The paths of known folders are forgotten when they add up to this many bytes.
const REMEMBERED_BYTES: usize = 16 << 20;

/// A folder in which members may be made.
#[derive(Clone, Copy)]
pub struct Folder {
    pub identity: Identity,
    /// We made it, so it holds no name that has not been claimed.
    pub is_new: bool,
}

/// Why a folder cannot be entered.
pub enum Obstacle {
    /// It does not exist, and may not be made.
    Missing,
    /// The first part of a message.
    Refused(Vec<u8>),
}

/// What may be done on the way to a folder.
#[derive(Clone, Copy)]
pub struct Passage {
    /// The mode of the last folder, if missing ones are made.
    pub creates: Option<u32>,
    pub follows_links: bool,
}

/// A folder that has been reached.
pub struct Entered {
    pub folder: Folder,
    pub was_created: bool,
}

#[derive(Default)]
pub struct Folders {
    /// The destination: empty, or ending with a slash.
    root: Vec<u8>,
    /// By their paths, which end with a slash.
    known: HashMap<Vec<u8>, Folder>,
    known_bytes: usize,
    /// Hashes of a folder's identity and a name in it.
    claimed: HashSet<u64>,
}

impl Folders {
    pub fn new(root: Vec<u8>) -> Self {
        Self { root, ..Self::default() }
    }

    pub fn root(&self) -> &[u8] {
        &self.root
    }

    /// Records that `name` is in use, and returns whether it may have been before. Then all
    /// earlier members must be on disk before anyone looks at it.
    pub fn claim(&mut self, folder: Folder, name: &[u8]) -> bool {
        let mut hasher = self.known.hasher().build_hasher();
        folder.identity.hash(&mut hasher);
        // On some file systems, names that differ in case are one file.
        match name.is_ascii() {
            true => hasher.write(&name.to_ascii_lowercase()),
            false => hasher.write(String::from_utf8_lossy(name).to_lowercase().as_bytes()),
        }
        !self.claimed.insert(hasher.finish())
    }

    /// Forgets where paths lead, because a folder or a link is about to be replaced.
    pub fn forget(&mut self) {
        self.known.clear();
        self.known_bytes = 0;
    }

    /// Goes to the folder `path`, which starts with `base`, a path that the user gave. `settle`
    /// waits until all earlier members are on disk.
    pub fn enter(
        &mut self,
        path: &[u8],
        base: usize,
        passage: Passage,
        settle: &mut dyn FnMut(),
    ) -> Result<Entered, Obstacle> {
        if let Some(&folder) = self.known.get(path) {
            return Ok(Entered { folder, was_created: false });
        }
        let mut entered =
            Entered { folder: self.enter_base(&path[..base], passage)?, was_created: false };
        let mut start = base;
        for end in memchr::memchr_iter(b'/', &path[base..]).map(|slash| base + slash) {
            if let Some(&folder) = self.known.get(&path[..=end]) {
                entered.folder = folder;
            } else {
                let name = &path[start..end];
                let is_claimed = self.claim(entered.folder, name);
                if is_claimed {
                    settle();
                }
                let is_absent = entered.folder.is_new && !is_claimed && name != b"..";
                let creates =
                    passage.creates.map(|mode| if end + 1 == path.len() { mode } else { 0o777 });
                entered =
                    self.step(&path[..end], is_absent, Passage { creates, ..passage }, settle)?;
                self.remember(&path[..=end], entered.folder);
            }
            start = end + 1;
        }
        Ok(entered)
    }

    fn enter_base(&mut self, base: &[u8], passage: Passage) -> Result<Folder, Obstacle> {
        if let Some(&folder) = self.known.get(base) {
            return Ok(folder);
        }
        let metadata = fs::metadata(files::path(&text!(base, "."))).map_err(|error| {
            passage.creates.map_or(Obstacle::Missing, |_| cannot_create(base, &error))
        })?;
        let folder = Folder { identity: files::identity(&metadata), is_new: false };
        self.remember(base, folder);
        Ok(folder)
    }

    fn remember(&mut self, path: &[u8], folder: Folder) {
        if self.known_bytes > REMEMBERED_BYTES {
            self.forget();
        }
        self.known_bytes += path.len();
        self.known.insert(path.to_vec(), folder);
    }

    /// Enters or makes the last part of `path`, whose other parts have been entered.
    fn step(
        &mut self,
        path: &[u8],
        is_absent: bool,
        passage: Passage,
        settle: &mut dyn FnMut(),
    ) -> Result<Entered, Obstacle> {
        let look = || fs::symlink_metadata(files::path(path));
        let mut found = if is_absent { None } else { look().ok() };
        if found.as_ref().is_some_and(fs::Metadata::is_symlink) {
            settle();
            found = fs::metadata(files::path(path)).ok();
            if found.is_some() && !passage.follows_links && !self.holds(path) {
                return Err(leads_out(path));
            }
        }
        let was_created = found.is_none();
        let metadata = match (found, passage.creates) {
            (Some(metadata), _) if metadata.is_dir() => metadata,
            (Some(_), _) => {
                let problem = " exists but is not directory\n";
                return Err(Obstacle::Refused(text!("checkdir error:  ", Shown(path), problem)));
            }
            (None, None) => return Err(Obstacle::Missing),
            (None, Some(mode)) => files::create_folder(path, mode)
                .and_then(|()| look())
                .map_err(|error| cannot_create(path, &error))?,
        };
        let folder = Folder { identity: files::identity(&metadata), is_new: was_created };
        Ok(Entered { folder, was_created })
    }

    /// Whether `path` leads to a place inside the destination.
    fn holds(&self, path: &[u8]) -> bool {
        let resolve = |path: &[u8]| fs::canonicalize(files::path(path)).ok();
        let resolved = resolve(path).zip(resolve(&text!(self.root, ".")));
        resolved.is_some_and(|(path, root)| path.starts_with(root))
    }
}

fn cannot_create(path: &[u8], error: &io::Error) -> Obstacle {
    let cause = text!("\n                 ", describe(error), "\n");
    Obstacle::Refused(text!("checkdir error:  cannot create ", Shown(path), cause))
}

fn leads_out(link: &[u8]) -> Obstacle {
    let problem = " is a symbolic link that leads out of the destination\n                 \
        (--follow-links allows that)\n";
    Obstacle::Refused(text!("checkdir error:  ", Shown(link), problem))
}
