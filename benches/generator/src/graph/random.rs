//! SplitMix64, so that a seed gives the same graph whatever the versions of our dependencies.

use std::ops::Range;

pub struct Random(pub u64);

impl Random {
    pub fn within(&mut self, range: Range<usize>) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        range.start + ((bits ^ (bits >> 31)) % range.len() as u64) as usize
    }

    pub fn pick(&mut self, choices: &[usize]) -> usize {
        choices[self.within(0..choices.len())]
    }

    /// `percent` of `range`, rounded up, in a random order.
    pub fn share(&mut self, range: Range<usize>, percent: u8) -> Vec<usize> {
        let count = (range.len() * usize::from(percent)).div_ceil(100);
        let mut all: Vec<usize> = range.collect();
        for at in 0..count {
            let other = self.within(at..all.len());
            all.swap(at, other);
        }
        all.truncate(count);
        all
    }
}
