//! A first-fit allocator for ranges of a shared buffer.

use std::ops::Range;

#[derive(Default)]
pub(crate) struct RangeAllocator {
    /// Sorted by start.
    taken: Vec<Range<u32>>,
}

impl RangeAllocator {
    /// Where the first gap that holds `count` items starts.
    pub fn find(&self, count: u32) -> u32 {
        let mut start = 0;
        for range in &self.taken {
            if range.start - start >= count {
                break;
            }
            start = range.end;
        }
        start
    }

    pub fn allocate(&mut self, count: u32) -> Range<u32> {
        let start = self.find(count);
        if count > 0 {
            let index = self.taken.partition_point(|range| range.start < start);
            self.taken.insert(index, start..start + count);
        }
        start..start + count
    }

    pub fn release(&mut self, range: &Range<u32>) {
        self.taken.retain(|taken| taken != range);
    }

    pub fn end(&self) -> u32 {
        self.taken.last().map_or(0, |range| range.end)
    }
}

#[cfg(test)]
mod tests {
    use super::RangeAllocator;

    #[test]
    fn a_gap_is_reused_by_what_fits_it() {
        let mut allocator = RangeAllocator::default();
        let [_, middle, _] = [4, 6, 2].map(|count| allocator.allocate(count));
        allocator.release(&middle);
        assert_eq!([7, 5, 1].map(|count| allocator.allocate(count)), [12..19, 4..9, 9..10]);
        assert_eq!(allocator.end(), 19);
    }
}
