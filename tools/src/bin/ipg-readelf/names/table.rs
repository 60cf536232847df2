//! The two shapes of a table of names.

/// Names for values, in ascending order.
#[derive(Clone, Copy)]
pub struct Table(&'static [(u32, &'static str)]);

impl Table {
    pub const EMPTY: Self = Self(&[]);

    /// A constant whose rows are out of order fails the build.
    pub const fn new(rows: &'static [(u32, &'static str)]) -> Self {
        let mut row = 1;
        while row < rows.len() {
            assert!(rows[row - 1].0 < rows[row].0, "a table's values must ascend");
            row += 1;
        }
        Self(rows)
    }

    #[inline]
    pub fn get(self, value: impl Into<u64>) -> Option<&'static str> {
        let value = u32::try_from(value.into()).ok()?;
        // Most tables start with a run that counts from zero.
        let row = match self.0.get(value as usize) {
            Some(row) if row.0 == value => row,
            _ => &self.0[self.0.binary_search_by_key(&value, |row| row.0).ok()?],
        };
        Some(row.1)
    }
}

/// Names for single bits, in the order in which they are printed.
#[derive(Clone, Copy)]
pub struct Bits(pub &'static [(u32, &'static str)]);

impl Bits {
    /// The names of the bits that are set in `value`.
    pub fn names(self, value: impl Into<u64>) -> impl Iterator<Item = &'static str> {
        let value = value.into();
        self.0.iter().filter(move |row| value & u64::from(row.0) != 0).map(|row| row.1)
    }

    /// The bits of `value` that have no name.
    pub fn unknown(self, value: impl Into<u64>) -> u64 {
        self.0.iter().fold(value.into(), |rest, row| rest & !u64::from(row.0))
    }

    /// Each bit that is set in `value`, lowest first: its name, or else the bit.
    pub fn each(self, value: impl Into<u64>) -> impl Iterator<Item = Result<&'static str, u64>> {
        set_bits(value.into()).map(move |bit| self.names(bit).next().ok_or(bit))
    }
}

/// The bits that are set in `value`, lowest first.
pub fn set_bits(mut value: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let lowest = value & value.wrapping_neg();
        value ^= lowest;
        (lowest != 0).then_some(lowest)
    })
}
