//! The two shapes of a table of names.

/// A [`Table`] of `(value, "name")` rows. Values that do not ascend fail the build.
macro_rules! table {
    ($(($value:expr, $name:literal $(,)?)),* $(,)?) => {
        $crate::names::Table {
            rows: &const { $crate::names::Row::all([$(($value, $name)),*]) },
            names: concat!($($name),*),
        }
    };
}
pub(crate) use table;

/// Names for values. The rows hold no pointers: relocating thousands of those would take a tenth
/// of a run on a small file.
#[derive(Clone, Copy)]
pub struct Table {
    pub rows: &'static [Row],
    pub names: &'static str,
}

/// A value, and where its name lies among those of its table.
#[derive(Clone, Copy)]
pub struct Row {
    value: u32,
    start: usize,
    end: usize,
}

impl Row {
    pub const fn all<const N: usize>(named: [(u32, &str); N]) -> [Self; N] {
        let mut rows = [Self { value: 0, start: 0, end: 0 }; N];
        let (mut index, mut start) = (0, 0);
        while index < N {
            let (value, name) = named[index];
            assert!(index == 0 || rows[index - 1].value < value, "a table's values must ascend");
            rows[index] = Self { value, start, end: start + name.len() };
            (index, start) = (index + 1, start + name.len());
        }
        rows
    }
}

impl Table {
    pub const EMPTY: Self = table![];

    #[inline]
    pub fn get(self, value: impl Into<u64>) -> Option<&'static str> {
        let value = u32::try_from(value.into()).ok()?;
        // Most tables start with a run that counts from zero.
        let row = match self.rows.get(value as usize) {
            Some(row) if row.value == value => row,
            _ => &self.rows[self.rows.binary_search_by_key(&value, |row| row.value).ok()?],
        };
        self.names.get(row.start..row.end)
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
