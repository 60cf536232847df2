//! Which bytes of an archive are spoken for. A bomb has many entries for the same data.

use std::collections::BTreeMap;
use std::ops::Range;

/// No member fits into a gap shorter than a local header, so such gaps need not be kept.
const SHORTEST_MEMBER: u64 = 30;

/// Disjoint ranges, as ends by starts. A sound archive needs only one or two.
#[derive(Default)]
pub struct Coverage(BTreeMap<u64, u64>);

impl Coverage {
    /// Adds `range`, unless part of it is covered already.
    pub fn add(&mut self, range: Range<u64>) -> bool {
        match self.0.range_mut(..range.end).next_back() {
            Some((_, end)) if *end > range.start => return false,
            Some((_, end)) if range.start - *end < SHORTEST_MEMBER => *end = range.end,
            _ => drop(self.0.insert(range.start, range.end)),
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_does_not_matter_but_sharing_does() {
        let mut coverage = Coverage::default();
        for range in [200..300, 0..50, 100..200, 66..100, 300..400] {
            assert!(coverage.add(range));
        }
        for range in [0..50, 399..500, 40..70, 120..160, 0..1000] {
            assert!(!coverage.add(range));
        }
    }
}
