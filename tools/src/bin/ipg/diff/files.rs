//! The files to compare: those named, those below the folders named, and of them one shard.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// Part `number` of `count`, from 1.
#[derive(Clone, Copy)]
pub struct Shard {
    number: u32,
    count: u32,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err("expected K/N with K from 1 to N, as in 2/8"),
        }
    }
}

impl Shard {
    /// It goes by the path below `root`, so machines may keep the corpus in different places.
    fn holds(self, root: &Path, file: &Path) -> bool {
        let below = file.strip_prefix(root).ok().filter(|below| !below.as_os_str().is_empty());
        let name = below.map(Path::as_os_str).or(file.file_name()).unwrap_or_default();
        crc32fast::hash(name.as_encoded_bytes()) % self.count == self.number - 1
    }
}

/// Sorted. Links and special files inside folders are passed over.
pub fn find(
    roots: &[PathBuf],
    shard: Option<Shard>,
    mut complain: impl FnMut(&Path, io::Error),
) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for root in roots {
        // A peer would take it for an option.
        let is_dashed = root.as_os_str().as_encoded_bytes().starts_with(b"-");
        let root = if is_dashed { Path::new(".").join(root) } else { root.clone() };
        let mut unvisited = vec![(root.clone(), fs::metadata(&root).map(|data| data.file_type()))];
        while let Some((path, kind)) = unvisited.pop() {
            match kind {
                Ok(kind) if kind.is_file() => {
                    files.extend(
                        shard.is_none_or(|shard| shard.holds(&root, &path)).then_some(path),
                    );
                }
                Ok(kind) if kind.is_dir() => {
                    match fs::read_dir(&path).and_then(Iterator::collect) {
                        Ok::<Vec<_>, _>(entries) => {
                            unvisited.extend(
                                entries.iter().map(|entry| (entry.path(), entry.file_type())),
                            );
                        }
                        Err(error) => complain(&path, error),
                    }
                }
                Ok(_) if path == root => complain(&path, io::Error::other("not a file or folder")),
                Ok(_) => {}
                Err(error) => complain(&path, error),
            }
        }
    }
    files.sort();
    files.dedup();
    files
}
