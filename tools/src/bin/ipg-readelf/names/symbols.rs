//! Symbol types, bindings and the bits of `st_other`.

use super::{Name, OS_ABI_GNU, Table, Target, table};

const TYPES: Table = table![
    (0, "NOTYPE"),
    (1, "OBJECT"),
    (2, "FUNC"),
    (3, "SECTION"),
    (4, "FILE"),
    (5, "COMMON"),
    (6, "TLS"),
    (8, "RELC"),
    (9, "SRELC"),
];
const BINDINGS: Table = table![(0, "LOCAL"), (1, "GLOBAL"), (2, "WEAK")];

/// The last three are Solaris's, where the visibility is all of `st_other`.
const VISIBILITIES: [&str; 7] =
    ["DEFAULT", "INTERNAL", "HIDDEN", "PROTECTED", "EXPORTED", "SINGLETON", "ELIMINATE"];
const VISIBILITY_MASK: u8 = 0x3;

const STT_GNU_IFUNC: u8 = 10;
const STB_GNU_UNIQUE: u8 = 10;

impl Target {
    #[inline]
    pub fn symbol_type(&self, kind: u8) -> Name {
        match TYPES.get(kind).or_else(|| self.machine.symbol_types.get(kind)) {
            Some(name) => name.into(),
            None if kind == STT_GNU_IFUNC && self.has_gnu_extensions() => "IFUNC".into(),
            None => unnamed(kind),
        }
    }

    #[inline]
    pub fn symbol_binding(&self, binding: u8) -> Name {
        match BINDINGS.get(binding) {
            Some(name) => name.into(),
            None if binding == STB_GNU_UNIQUE && self.os_abi == OS_ABI_GNU => "UNIQUE".into(),
            None => unnamed(binding),
        }
    }

    #[inline]
    pub fn symbol_visibility(&self, other: u8) -> Name {
        let visibility = if self.is_solaris() { other } else { other & VISIBILITY_MASK };
        VISIBILITIES.get(usize::from(visibility)).copied().unwrap_or("<unknown>").into()
    }

    /// The bits of `st_other` that are not the visibility, if any is set.
    #[inline]
    pub fn symbol_other(&self, other: u8) -> Option<Name> {
        let bits = other & !VISIBILITY_MASK;
        if bits == 0 || self.is_solaris() {
            return None;
        }
        (self.machine.symbol_other)(bits).or_else(|| Some(format!("<other>: {bits:x}").into()))
    }
}

/// Types and bindings reserve the same ranges.
#[cold]
fn unnamed(value: u8) -> Name {
    let range = match value {
        10..=12 => "OS specific",
        13..=15 => "processor specific",
        _ => "unknown",
    };
    format!("<{range}>: {value}").into()
}
