//! The tags of the RISC-V psABI.

use super::Meaning::{Computed, Line, Text};
use super::{Meaning, Tag};
use crate::names::{Table, table};

const NUMBER: Meaning = Computed(|value| value.to_string().into());
const ACCESS: Table = table![(0, "No unaligned access\n"), (1, "Unaligned access\n")];

pub const TAGS: &[Tag] = &[
    (4, "RISCV_stack_align", Computed(|value| format!("{value}-bytes").into())),
    (5, "RISCV_arch", Text),
    (6, "RISCV_unaligned_access", Line(|value| ACCESS.get(value).unwrap_or("").into())),
    (8, "RISCV_priv_spec", NUMBER),
    (10, "RISCV_priv_spec_minor", NUMBER),
    (12, "RISCV_priv_spec_revision", NUMBER),
];
