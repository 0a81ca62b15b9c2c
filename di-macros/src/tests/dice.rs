//! Choices read from a tape, so that proptest shrinks a program by shrinking its tape.

pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    pub fn new(tape: Vec<u16>) -> Self {
        Self(tape.into_iter())
    }

    pub fn seeded(seed: u64) -> Self {
        let splitmix = |at: u64| {
            let mut bits = (seed << 16 | at).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            ((bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb) >> 48) as u16
        };
        Self::new((1..=1000).map(splitmix).collect())
    }

    /// Zero, the plainest choice, once the tape has run out.
    pub fn below(&mut self, bound: usize) -> usize {
        (usize::from(self.0.next().unwrap_or(0)) * bound) >> 16
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).cloned()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for at in 0..items.len() {
            items.swap(at, at + self.below(items.len() - at));
        }
    }
}
