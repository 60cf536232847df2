//! What zipinfo calls the system that an entry comes from.

use std::borrow::Cow;

use ipg_grammars::zip::Host;

fn names(host: Host) -> Option<(&'static str, &'static str)> {
    Some(match host {
        Host::FAT => ("fat", "MS-DOS, OS/2 or NT FAT"),
        Host::AMIGA => ("ami", "Amiga"),
        Host::VMS => ("vms", "VMS"),
        Host::UNIX => ("unx", "Unix"),
        Host::VM_CMS => ("cms", "VM/CMS"),
        Host::ATARI => ("atr", "Atari ST"),
        Host::HPFS => ("hpf", "OS/2 or NT HPFS"),
        Host::MACINTOSH => ("mac", "Macintosh HFS"),
        Host::ZSYSTEM => ("zzz", "Z-System"),
        Host::CPM => ("cpm", "CP/M"),
        Host::TOPS20 => ("t20", "TOPS-20"),
        Host::NTFS => ("ntf", "NTFS"),
        Host::QDOS => ("qds", "SMS/QDOS"),
        Host::ACORN => ("aco", "Acorn RISC OS"),
        Host::VFAT => ("vft", "Win32 VFAT"),
        Host::MVS => ("mvs", "MVS"),
        Host::BEOS => ("be ", "BeOS"),
        Host::TANDEM => ("nsk", "Tandem NSK"),
        Host::THEOS => ("ths", "Theos"),
        Host::DARWIN => ("osx", "Mac OS/X (Darwin)"),
        Host::ATHEOS => ("ath", "AtheOS"),
        _ => return None,
    })
}

/// The three columns of a line.
pub fn code(host: Host) -> &'static str {
    names(host).map_or("???", |(code, _)| code)
}

/// The words of `-v`.
pub fn description(host: Host) -> Cow<'static, str> {
    names(host).map_or_else(|| format!("unknown ({})", host.0).into(), |(_, name)| name.into())
}

/// The same for the host of origin, where zipinfo prints the gap in its table of names.
pub fn origin(host: Host) -> Cow<'static, str> {
    if names(host).is_none() && host.0 < Host::ATHEOS.0 {
        "(null)".into()
    } else {
        description(host)
    }
}
