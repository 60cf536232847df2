//! The mode, times and owner that a member's file gets.

use std::fs::File;
use std::io;

use ipg_grammars::zip::{DosAttributes, Entry, ExtraId, ExtraValue, Host, LocalHeader};
use ipg_tools::input::describe;
use ipg_tools::unix::files::{self, Owner};

use crate::console::{Shown, text};
use crate::options::Options;
use crate::time::{self, Times};

const TYPE_BITS: u32 = 0o170_000;
const LINK_TYPE: u32 = 0o120_000;
const SPECIAL_BITS: u32 = 0o7000;
pub const OWNER_BITS: u32 = 0o700;
pub const SETGID_BIT: u32 = 0o2000;

/// What is restored besides the content.
#[derive(Clone, Copy)]
pub struct Attributes {
    pub mode: u32,
    pub is_link: bool,
    pub times: Times,
    /// Whether the times come from a DOS date, which counts in steps of two seconds.
    times_are_coarse: bool,
    restores_times: bool,
    pub owner: Option<Owner>,
}

impl Attributes {
    /// As in UnZip, the mode comes from the directory and the rest from the local header.
    pub fn of(entry: &Entry, header: &LocalHeader, is_folder: bool, options: &Options) -> Self {
        const HOSTS_WITH_LINKS: [Host; 6] =
            [Host::UNIX, Host::FAT, Host::VMS, Host::ATARI, Host::BEOS, Host::ATHEOS];
        let mode = full_mode(entry, is_folder);
        let dos = header.modified().ok();
        let exact =
            dos.and_then(|dos| time::from_fields(header.extra_fields().ok()?.flatten(), &dos));
        let times = exact.unwrap_or_else(|| {
            let modified = dos.map_or(0, |dos| time::from_dos(&dos));
            Times { modified, accessed: modified }
        });
        Self {
            mode: mode & if options.keep_special_bits { 0o7777 } else { 0o777 },
            is_link: mode & TYPE_BITS == LINK_TYPE
                && HOSTS_WITH_LINKS.contains(&entry.host())
                && entry.size() > 0,
            times,
            times_are_coarse: exact.is_none(),
            restores_times: options.skip_times < if is_folder { 1 } else { 2 },
            owner: (options.restore_owners > 0).then(|| owner(header)).flatten(),
        }
    }

    /// Whether the member is newer than a file that was changed at `modified`.
    pub fn is_newer_than(&self, modified: i64) -> bool {
        self.times.modified > modified.saturating_add(modified & i64::from(self.times_are_coarse))
    }

    /// Applies all to an open file, and returns a warning for each part that fails.
    pub fn apply(&self, file: &File, path: &[u8]) -> Vec<u8> {
        let mut warnings = Vec::new();
        // This goes first, because it clears the setuid bit.
        if let Some(owner) = self.owner
            && let Err(error) = files::set_owner(file, owner)
        {
            warnings.extend(owner_warning(owner, path, &error));
        }
        if let Err(error) = files::set_mode(file, self.mode) {
            warnings.extend(warning("permissions", path, &error));
        }
        if self.restores_times
            && let Err(error) = files::set_times(file, self.times.accessed, self.times.modified)
        {
            warnings.extend(warning("modif./access times", path, &error));
        }
        warnings
    }
}

pub fn owner_warning((user, group): Owner, path: &[u8], error: &io::Error) -> Vec<u8> {
    warning(&format!("UID {user} and/or GID {group}"), path, error)
}

fn warning(what: &str, path: &[u8], error: &io::Error) -> Vec<u8> {
    text!(
        "warning:  cannot set ",
        what,
        " for ",
        Shown(path),
        "\n          ",
        describe(error),
        "\n"
    )
}

/// The type and the permissions. Those that are made up from another system's obey the umask.
fn full_mode(entry: &Entry, is_folder: bool) -> u32 {
    let Ok(attributes) = entry.attributes() else { return 0 };
    let stored = u32::from(attributes.mode());
    let for_everyone = |bits: u32| bits * 0o111;
    let writes = !attributes.dos().contains(DosAttributes::READ_ONLY);
    let searches = is_folder || attributes.dos().contains(DosAttributes::DIRECTORY);
    let from_dos = for_everyone(0o4 | u32::from(writes) << 1 | u32::from(searches));
    let exact = match entry.host() {
        Host::UNIX
        | Host::VMS
        | Host::ATARI
        | Host::QDOS
        | Host::ACORN
        | Host::BEOS
        | Host::TANDEM
        | Host::ATHEOS => {
            if stored == 0 {
                mode_from_fields(entry)
            } else {
                Some(stored)
            }
        }
        // THEOS has other uses for the special bits.
        Host::THEOS if stored != 0 => Some(stored & !SPECIAL_BITS),
        Host::THEOS => mode_from_fields(entry),
        // PKZIP for Unix claims to be DOS. Its mode counts if the DOS attributes agree with it.
        Host::FAT => (stored & OWNER_BITS == from_dos & OWNER_BITS).then_some(stored),
        Host::AMIGA => Some(for_everyone(attributes.amiga_rights().into()) & !files::umask()),
        _ => None,
    };
    exact.unwrap_or(from_dos & !files::umask())
}

/// For an entry without a mode. `None` leaves it to the DOS attributes.
fn mode_from_fields(entry: &Entry) -> Option<u32> {
    for field in entry.extra_fields().into_iter().flatten().flatten() {
        match (field.id(), field.value()) {
            (_, ExtraValue::AsiUnix(unix)) => return Some(unix.mode().into()),
            (ExtraId::ASI_UNIX | ExtraId::PKWARE_VMS, _) => return None,
            _ => {}
        }
    }
    Some(0)
}

/// The owner in the newest kind of field that has one.
fn owner(header: &LocalHeader) -> Option<Owner> {
    let (mut old, mut short, mut saw_timestamp) = (None, None, false);
    for field in header.extra_fields().ok()?.flatten() {
        match field.value() {
            ExtraValue::Owner(it) => return it.uid().try_into().ok().zip(it.gid().try_into().ok()),
            ExtraValue::ShortOwner(it) => short = Some((it.uid(), it.gid())),
            ExtraValue::OldUnix(it) if !saw_timestamp => old = it.uid().zip(it.gid()),
            ExtraValue::Timestamp(_) => saw_timestamp = true,
            _ => {}
        }
    }
    short.or(old).map(|(user, group)| (user.into(), group.into()))
}
