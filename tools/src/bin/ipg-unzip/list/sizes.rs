//! Sizes, their totals, and what compression has saved.
//!
//! Sizes that no real member has make UnZip's arithmetic wrap. It wraps here in the same way, so
//! that every listing is the same.

use ipg_grammars::zip::{Entry, Flags};
use ipg_tools::output::Output;

const ENCRYPTION_HEADER_SIZE: u64 = 12;
/// Above this size UnZip divides by a thousandth of it, which can change the last digit.
const LARGE: u64 = 2_000_000;

/// The size of some content, before and after compression.
#[derive(Clone, Copy, Default)]
pub struct Sizes {
    pub content: u64,
    pub compressed: u64,
}

impl Sizes {
    /// An entry's sizes, without ZipCrypto's header.
    #[inline]
    pub fn of(entry: &Entry) -> Self {
        let header = u64::from(entry.flags().contains(Flags::ENCRYPTED)) * ENCRYPTION_HEADER_SIZE;
        Self { content: entry.size(), compressed: entry.compressed_size().wrapping_sub(header) }
    }

    /// The saving in tenths of a percent; negative if the content grew.
    pub fn saved_permille(self) -> i64 {
        let difference = self.content.abs_diff(self.compressed);
        let (dividend, divisor) = match self.content {
            0 => return 0,
            1..=LARGE => (difference.wrapping_mul(1000), self.content),
            _ => (difference, self.content / 1000),
        };
        let change = i64::from((dividend.wrapping_add(divisor / 2) / divisor) as i32);
        if self.compressed > self.content { -change } else { change }
    }

    /// The `Cmpr` column of `unzip -v`, in which even a growth of 100% has no sign.
    pub fn write_saving(self, out: &mut Output) {
        let permille = self.saved_permille();
        let percent = (permille.unsigned_abs() + 5) / 10;
        if percent == 100 {
            out.str("100%");
        } else if permille < 0 {
            out.right(format!("-{percent}%"), 4);
        } else {
            out.byte(b' ').decimal(percent, 2).byte(b'%');
        }
    }
}

/// The members that have been listed.
#[derive(Default)]
pub struct Totals {
    pub members: u64,
    pub sizes: Sizes,
}

impl Totals {
    #[inline]
    pub fn add(&mut self, entry: &Entry) {
        let sizes = Sizes::of(entry);
        self.members += 1;
        self.sizes.content = self.sizes.content.wrapping_add(sizes.content);
        self.sizes.compressed = self.sizes.compressed.wrapping_add(sizes.compressed);
    }

    /// `1 file` or `2 files`.
    pub fn write_members<'a>(&self, out: &'a mut Output) -> &'a mut Output {
        out.decimal(self.members, 0).str(if self.members == 1 { " file" } else { " files" })
    }
}
