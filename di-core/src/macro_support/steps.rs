//! Sets of a `#[concurrent]` injector's steps, one bit each.

use core::{
    array, cmp,
    sync::atomic::{AtomicU32, Ordering},
};

/// Steps per word.
const WORD: usize = 32;

#[inline]
const fn bit(step: usize) -> u32 {
    1 << (step % WORD)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Steps<const WORDS: usize>([u32; WORDS]);

impl<const WORDS: usize> Steps<WORDS> {
    pub const CAPACITY: usize = WORDS * WORD;
    pub const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([u32::MAX; WORDS]);

    #[inline]
    pub fn any_in(&self, word: usize) -> bool {
        self.0[word] != 0
    }

    #[inline]
    pub fn contains(&self, step: usize) -> bool {
        self.0[step / WORD] & bit(step) != 0
    }

    #[inline]
    pub fn insert(&mut self, step: usize) {
        self.0[step / WORD] |= bit(step);
    }

    #[inline]
    pub fn remove(&mut self, step: usize) {
        self.0[step / WORD] &= !bit(step);
    }

    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        Some(word * WORD + self.0[word].trailing_zeros() as usize)
    }

    /// Those before `step`, and the rest.
    pub fn split_at(&self, step: usize) -> (Self, Self) {
        let before = |word: usize| match word.cmp(&(step / WORD)) {
            cmp::Ordering::Less => u32::MAX,
            cmp::Ordering::Equal => bit(step) - 1,
            cmp::Ordering::Greater => 0,
        };
        (
            Self(array::from_fn(|word| self.0[word] & before(word))),
            Self(array::from_fn(|word| self.0[word] & !before(word))),
        )
    }

    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        Self(array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

/// A set that any thread can add to.
pub(super) struct AtomicSteps<const WORDS: usize>([AtomicU32; WORDS]);

impl<const WORDS: usize> AtomicSteps<WORDS> {
    pub fn new() -> Self {
        Self([const { AtomicU32::new(0) }; WORDS])
    }

    #[inline]
    pub fn insert(&self, step: usize) {
        self.0[step / WORD].fetch_or(bit(step), Ordering::AcqRel);
    }

    #[inline]
    pub fn take(&self) -> Steps<WORDS> {
        Steps(array::from_fn(|word| {
            self.0[word].swap(0, Ordering::AcqRel)
        }))
    }
}
