//! Where a member goes, and what becomes of a file that is already there.

use std::borrow::Cow;
use std::fs::{self, Metadata};

use ipg_grammars::zip::{Entry, ExtraValue, Host, LocalHeader};
use ipg_tools::input::describe;
use ipg_tools::unix::files;

use super::answers::{Overwrite, Reply};
use super::attributes::{Attributes, OWNER_BITS};
use super::deferred::NewFolder;
use super::folders::{Entered, Folder, Obstacle, Passage};
use super::path::{self, Mapped};
use super::plan::Planner;
use super::survey::skipping;
use super::write::Existing;
use crate::console::{Shown, text};
use crate::name::is_volume_label;
use crate::options::Options;
use crate::status::Status;

/// No numbered backup gets a higher number.
const LAST_BACKUP: u32 = 99_999;

/// The RISC OS type of a file that has none: "data".
const ACORN_DATA: u16 = 0xffd;

/// The file that a member becomes.
pub struct Place {
    pub path: Vec<u8>,
    pub attributes: Attributes,
    pub existing: Existing,
    /// Whether writing it changes where other paths lead, so that nothing may run beside it.
    pub runs_alone: bool,
}

/// Makes the folder of `-d`, and returns what goes before each path.
pub fn prepare_destination(options: &Options) -> Result<Vec<u8>, Vec<u8>> {
    // Reading it takes setting it, which no thread may see.
    files::umask();
    let given = options.destination.as_deref().unwrap_or_default();
    if given.is_empty() || !options.writes_files() {
        return Ok(Vec::new());
    }
    let folder = given.strip_suffix(b"/").unwrap_or(given);
    if !options.freshen
        && let Err(error) = files::create_folder(folder, 0o777)
        && !files::path(given).is_dir()
    {
        let problem = "checkdir:  cannot create extraction directory: ";
        return Err(text!(problem, folder, "\n           ", describe(&error), "\n"));
    }
    Ok(text!(folder, "/"))
}

impl Planner<'_, '_> {
    /// Makes the member's folders. `None` means that there is no file to write.
    pub(super) fn place(
        &mut self,
        entry: &Entry,
        header: &LocalHeader,
        name: &[u8],
    ) -> Option<Place> {
        if is_volume_label(entry) {
            self.queue.complain(skipping(name, "volume label"), Status::Success);
            return None;
        }
        let options = self.options;
        let name = self.with_slashes(entry, name);
        let mut name = Cow::from(self.without_root(&name));
        let attributes = Attributes::of(entry, header, name.ends_with(b"/"), options);
        let acorn_type = options.acorn_types.then(|| acorn_type(header)).flatten();
        loop {
            // Only a name that the user has typed can still be absolute.
            let is_absolute = name.starts_with(b"/");
            let root = if is_absolute { b"/" } else { self.folders.root() };
            let (base, mapped) = (root.len(), path::map(root, &name, acorn_type, options));
            let folder = self.enter(&mapped, base, &name, &attributes)?;
            let Mapped { path, file_start, .. } = mapped;
            let Some(found) = self.look_for(&path, file_start, folder) else {
                let place =
                    Place { path, attributes, existing: Existing::Nothing, runs_alone: false };
                return (!options.freshen).then_some(place);
            };
            match self.decide(&path, &found, &attributes) {
                Reply::Replace => {
                    return self.replace(path, file_start, folder, &found, attributes);
                }
                Reply::Rename(typed) => name = typed.into(),
                Reply::Keep => return None,
                Reply::Silence => {
                    self.queue.raise(Status::Warning);
                    return None;
                }
            }
        }
    }

    /// Some writers on DOS separate folders with backslashes.
    fn with_slashes<'n>(&mut self, entry: &Entry, name: &'n [u8]) -> Cow<'n, [u8]> {
        if entry.host() != Host::FAT || !name.contains(&b'\\') || name.contains(&b'/') {
            return name.into();
        }
        if !std::mem::replace(&mut self.saw_backslashes, true) {
            let problem = " appears to use backslashes as path separators\n";
            self.queue.complain(text!("warning:  ", self.source.path, problem), Status::Warning);
        }
        name.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect()
    }

    fn without_root<'n>(&mut self, name: &'n [u8]) -> &'n [u8] {
        let slashes = name.iter().take_while(|&&byte| byte == b'/').count();
        if slashes > 0 {
            let warning = text!("warning:  stripped absolute path spec from ", Shown(name), "\n");
            self.queue.complain(warning, Status::Warning);
        }
        &name[slashes..]
    }

    /// Returns the folder of a member that is a file. One that is a folder is done after this.
    fn enter(
        &mut self,
        mapped: &Mapped,
        base: usize,
        name: &[u8],
        attributes: &Attributes,
    ) -> Option<Folder> {
        let (options, is_folder) = (self.options, name.ends_with(b"/"));
        let mode = if is_folder { attributes.mode & 0o777 | OWNER_BITS } else { 0o777 };
        let passage = Passage {
            creates: (!options.freshen).then_some(mode),
            follows_links: options.follow_links || name.starts_with(b"/"),
        };
        let (path, file) = mapped.path.split_at(mapped.file_start);
        let entered = self.folders.enter(path, base, passage, &mut || self.queue.settle());
        let Entered { folder, was_created } = match entered {
            Ok(entered) => entered,
            Err(Obstacle::Missing) => return None,
            Err(Obstacle::Refused(reason)) => {
                let message =
                    text!(reason, "                 unable to process ", Shown(name), ".\n");
                self.queue.complain(message, Status::Error);
                return None;
            }
        };
        if mapped.dropped_parent && options.quiet == 0 {
            let warning = "warning:  skipped \"../\" path component(s) in ";
            self.queue.say(text!(warning, Shown(name), "\n"));
            self.queue.raise(Status::Warning);
        }
        if is_folder && was_created {
            if options.quiet == 0 {
                self.queue.say(text!("   creating: ", Shown(path), "\n"));
            }
            let (identity, attributes) = (folder.identity, *attributes);
            let new_folder = NewFolder { path: path.to_vec(), identity, attributes };
            new_folder.pass_on_group();
            self.new_folders.push(new_folder);
        } else if !is_folder && file.is_empty() {
            let message = text!("mapname:  conversion of ", Shown(name), " failed\n");
            self.queue.complain(message, Status::Error);
        }
        (!file.is_empty()).then_some(folder)
    }

    /// What is at `path` once all earlier members are written.
    fn look_for(&mut self, path: &[u8], file_start: usize, folder: Folder) -> Option<Metadata> {
        if self.folders.claim(folder, &path[file_start..]) {
            self.queue.settle();
        } else if folder.is_new {
            return None;
        }
        fs::symlink_metadata(files::path(path)).ok()
    }

    fn decide(&mut self, path: &[u8], found: &Metadata, attributes: &Attributes) -> Reply {
        let (options, overwrite) = (self.options, self.answers.overwrite);
        if found.is_symlink() {
            if options.quiet == 0 && overwrite != Overwrite::Always {
                self.queue.settle();
                let dangling = if files::path(path).exists() { "" } else { " with no real file" };
                self.queue.say(text!(
                    Shown(path),
                    " exists and is a symbolic link",
                    dangling,
                    ".\n"
                ));
            }
        } else if options.update && !attributes.is_newer_than(files::modified(found)) {
            return Reply::Keep;
        }
        match overwrite {
            _ if options.backup => Reply::Replace,
            Overwrite::Always => Reply::Replace,
            Overwrite::Never => Reply::Keep,
            Overwrite::Ask => self.queue.talk(|console| self.answers.ask_to_replace(path, console)),
        }
    }

    fn replace(
        &mut self,
        path: Vec<u8>,
        file_start: usize,
        folder: Folder,
        found: &Metadata,
        attributes: Attributes,
    ) -> Option<Place> {
        let existing = if self.options.backup {
            Existing::KeptAs(self.backup_name(&path, file_start, folder))
        } else if found.is_dir() {
            let message = Existing::Replaced.refusal(&path, &files::is_a_folder());
            self.queue.complain(message, Status::CannotWrite);
            return None;
        } else {
            Existing::Replaced
        };
        let runs_alone = self.options.backup || found.is_symlink();
        if runs_alone {
            self.folders.forget();
        }
        Some(Place { path, attributes, existing, runs_alone })
    }

    /// `NAME~`, or unless all may be overwritten the first free of `NAME~1`, `NAME~2` and so on.
    fn backup_name(&mut self, path: &[u8], file_start: usize, folder: Folder) -> Vec<u8> {
        let mut backup = text!(path, "~");
        for number in 1..=LAST_BACKUP {
            let is_free = self.look_for(&backup, file_start, folder).is_none();
            if is_free || self.answers.overwrite == Overwrite::Always {
                break;
            }
            backup = text!(path, "~", u64::from(number));
        }
        backup
    }
}

fn acorn_type(header: &LocalHeader) -> Option<u16> {
    header.extra_fields().ok()?.flatten().find_map(|field| match field.value() {
        ExtraValue::Acorn(it) => Some(if it.is_typed() { it.file_type() } else { ACORN_DATA }),
        _ => None,
    })
}
