//! The names of ELF's constants, spelt as GNU readelf spells them.

mod dynamic;
mod header;
mod machine_names;
mod section_flags;
mod sections;
mod segments;
mod solaris;
mod symbols;
mod table;

use std::borrow::Cow;

pub use header::file_type;
pub(crate) use table::table;
pub use table::{Bits, Row, Table};

use crate::machines::Machine;

/// The name of a value. Only one that no table knows is allocated.
pub type Name = Cow<'static, str>;

const OS_ABI_NONE: u8 = 0;
const OS_ABI_GNU: u8 = 3;
const OS_ABI_SOLARIS: u8 = 6;
const OS_ABI_FREEBSD: u8 = 9;

/// The processor and operating system of a file, which decide what reserved values mean.
#[derive(Clone, Copy)]
pub struct Target {
    number: u16,
    machine: &'static Machine,
    os_abi: u8,
    header_flags: u32,
    is_64: bool,
}

impl Target {
    pub fn new(machine: u16, os_abi: u8, header_flags: u32, is_64: bool) -> Self {
        Self { number: machine, machine: Machine::of(machine), os_abi, header_flags, is_64 }
    }

    /// The value of `e_machine`.
    pub fn machine(&self) -> u16 {
        self.number
    }

    #[inline]
    pub fn relocation(&self, kind: u32) -> Option<&'static str> {
        self.machine.relocations.get(kind)
    }

    /// Whether relocations have addends, where the file does not say.
    pub fn uses_rela(&self) -> bool {
        self.machine.uses_rela
    }

    fn is_solaris(&self) -> bool {
        self.os_abi == OS_ABI_SOLARIS
    }

    fn has_gnu_extensions(&self) -> bool {
        matches!(self.os_abi, OS_ABI_GNU | OS_ABI_FREEBSD)
    }

    /// `table` on Solaris, and an empty one elsewhere.
    fn on_solaris(&self, table: Table) -> Table {
        if self.is_solaris() { table } else { Table::EMPTY }
    }
}

/// A value as its distance from the start of a reserved range: `LOOS+0x1`.
fn in_range(range: &str, distance: u32) -> Name {
    format!("{range}+{}", c_hex(distance)).into()
}

/// A number as C's `%#x` prints it, which gives zero no prefix.
pub fn c_hex(value: impl Into<u64>) -> Name {
    match value.into() {
        0 => "0".into(),
        value => format!("{value:#x}").into(),
    }
}

/// The same for `%#0*x`.
pub fn padded_c_hex(value: u32, width: usize) -> String {
    if value == 0 { "0".repeat(width) } else { format!("{value:#0width$x}") }
}

/// Seconds since 1970 as `1970-01-01T00:00:00`.
pub fn utc_time(seconds: i64) -> String {
    match jiff::Timestamp::from_second(seconds) {
        Ok(time) => time.strftime("%Y-%m-%dT%H:%M:%S").to_string(),
        Err(_) => "<corrupt>".into(),
    }
}
