//! Byte order as a value.

/// A byte order: a grammar's `little` and `big`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The least significant byte comes first.
    Little = 0,
    /// The most significant byte comes first.
    Big = 1,
}

impl Order {
    /// `Big` if `big` holds.
    #[inline]
    pub const fn big_if(big: bool) -> Self {
        if big { Self::Big } else { Self::Little }
    }
}
