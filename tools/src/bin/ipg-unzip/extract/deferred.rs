//! What waits until all files are written: links, so that no member is written through one, and
//! the attributes of folders, which may forbid writing.

use std::fs::{self, File};
use std::io;
use std::sync::Arc;

use ipg_tools::input::describe;
use ipg_tools::unix::files::{self, Identity, Owner};

use super::attributes::{Attributes, OWNER_BITS, SETGID_BIT, owner_warning};
use super::unfinished;
use crate::console::{Column, Console, Shown, text};
use crate::status::Status;

/// A symbolic link, whose name a small file holds for now.
pub struct Link {
    path: Vec<u8>,
    content: Vec<u8>,
    placeholder: Identity,
    owner: Option<Owner>,
}

impl Link {
    pub fn new(
        path: &[u8],
        content: Vec<u8>,
        placeholder: &File,
        owner: Option<Owner>,
    ) -> io::Result<Self> {
        let placeholder = files::identity(&placeholder.metadata()?);
        Ok(Self { path: path.to_vec(), content, placeholder, owner })
    }

    pub fn target(&self) -> &[u8] {
        self.content.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    /// Puts the link in the placeholder's place. `false` means that a later member has taken that.
    pub fn make(&self) -> io::Result<bool> {
        let path = files::path(&self.path);
        let is_same = |found: fs::Metadata| {
            found.is_file()
                && files::identity(&found) == self.placeholder
                && found.len() == self.content.len() as u64
        };
        // An inode is soon used again, so the content has to agree too.
        if !fs::symlink_metadata(path).is_ok_and(is_same) || fs::read(path)? != self.content {
            return Ok(false);
        }
        let temporary = unfinished::name_beside(&self.path);
        files::create_link(&temporary, self.target())?;
        let renamed = fs::rename(files::path(&temporary), path);
        renamed.inspect_err(|_| drop(fs::remove_file(files::path(&temporary)))).map(|()| true)
    }
}

pub fn make_links(links: &[Arc<Link>], is_quiet: bool, console: &mut Console) -> Status {
    if !links.is_empty() && !is_quiet {
        console.say("finishing deferred symbolic links:\n");
    }
    let mut status = Status::Success;
    for link in links {
        let path = &link.path[..];
        match unfinished::uninterrupted(|| link.make()) {
            Ok(true) => {
                if !is_quiet {
                    console.say(text!("  ", Column(path), " -> ", Shown(link.target()), "\n"));
                }
                if let Some(owner) = link.owner
                    && let Err(error) = files::set_link_owner(path, owner)
                {
                    console.complain(owner_warning(owner, path, &error));
                }
            }
            Ok(false) => {
                let problem = ") failed:\n          invalid placeholder file\n";
                console.complain(text!("warning:  deferred symlink (", Shown(path), problem));
            }
            Err(error) => {
                console.complain(text!(
                    "symlink error: ",
                    Shown(path),
                    ": ",
                    describe(&error),
                    "\n"
                ));
                if error.kind() == io::ErrorKind::StorageFull {
                    status = Status::CannotWrite;
                }
            }
        }
    }
    unfinished::forget_links();
    status
}

/// A folder that was made for an entry of its own.
pub struct NewFolder {
    pub path: Vec<u8>,
    pub identity: Identity,
    pub attributes: Attributes,
}

impl NewFolder {
    /// Sets a setgid bit at once, since what is made in the folder inherits from it.
    pub fn pass_on_group(&self) {
        if self.attributes.mode & SETGID_BIT != 0 {
            let mode = self.attributes.mode | OWNER_BITS;
            // A failure is repeated, and reported, when the folder is completed.
            let _ = files::open_folder(&self.path).and_then(|it| files::set_mode(&it, mode));
        }
    }

    /// Returns the warnings.
    fn complete(&self) -> io::Result<Vec<u8>> {
        let folder = files::open_folder(&self.path)?;
        let found = folder.metadata()?;
        // With -B a link can take the place of a folder, and lead anywhere.
        if files::identity(&found) != self.identity {
            return Ok(Vec::new());
        }
        let mut attributes = self.attributes;
        attributes.mode |= files::mode(&found) & SETGID_BIT;
        Ok(attributes.apply(&folder, &self.path))
    }
}

pub fn complete_folders(folders: Vec<NewFolder>, is_quiet: bool, console: &mut Console) -> Status {
    let mut failures = 0_u64;
    // A folder is made before those in it, and may be closed only after them.
    for folder in folders.iter().rev() {
        let warnings = folder.complete().unwrap_or_else(|error| {
            text!("warning:  cannot open ", Shown(&folder.path), ": ", describe(&error), "\n")
        });
        if !warnings.is_empty() {
            let summary = "warning:  set times/attribs failed for ";
            console.complain(text!(warnings, summary, Shown(&folder.path), "\n"));
            failures += 1;
        }
    }
    if failures == 0 {
        return Status::Success;
    }
    if !is_quiet {
        console.say(text!("     failed setting times/attribs for ", failures, " dir entries"));
    }
    Status::Warning
}
