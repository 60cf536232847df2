//! The fields of the file header.

use super::machine_names::MACHINES;
use super::{Name, Table, Target, table};

pub fn file_type(kind: u16, is_pie: bool) -> Name {
    match kind {
        0 => "NONE (None)".into(),
        1 => "REL (Relocatable file)".into(),
        2 => "EXEC (Executable file)".into(),
        3 if is_pie => "DYN (Position-Independent Executable file)".into(),
        3 => "DYN (Shared object file)".into(),
        4 => "CORE (Core file)".into(),
        0xfe00..=0xfeff => format!("OS Specific: ({kind:x})").into(),
        0xff00.. => format!("Processor Specific: ({kind:x})").into(),
        _ => format!("<unknown>: {kind:x}").into(),
    }
}

impl Target {
    pub fn machine_name(&self) -> Name {
        let unknown = || format!("<unknown>: {:#x}", self.number).into();
        MACHINES.get(self.number).map_or_else(unknown, Name::from)
    }

    pub fn os_abi_name(&self) -> Name {
        let name = OS_ABIS.get(self.os_abi).or(self.machine.os_abis.get(self.os_abi));
        name.map_or_else(|| format!("<unknown: {:x}>", self.os_abi).into(), Name::from)
    }

    /// What follows the number on the `Flags:` line, as `, pic, cpic`.
    pub fn header_flags(&self) -> String {
        if self.header_flags == 0 {
            return String::new();
        }
        let words = (self.machine.header_flags)(self.header_flags);
        words.into_iter().flat_map(|word| [", ", word]).collect()
    }
}

const OS_ABIS: Table = table![
    (0, "UNIX - System V"),
    (1, "UNIX - HP-UX"),
    (2, "UNIX - NetBSD"),
    (3, "UNIX - GNU"),
    (6, "UNIX - Solaris"),
    (7, "UNIX - AIX"),
    (8, "UNIX - IRIX"),
    (9, "UNIX - FreeBSD"),
    (10, "UNIX - TRU64"),
    (11, "Novell - Modesto"),
    (12, "UNIX - OpenBSD"),
    (13, "VMS - OpenVMS"),
    (14, "HP - Non-Stop Kernel"),
    (15, "AROS"),
    (16, "FenixOS"),
    (17, "Nuxi CloudABI"),
    (18, "Stratus Technologies OpenVOS"),
];
