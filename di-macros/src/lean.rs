//! Stand-ins for the parts of `std` that cost most to compile.
//!
//! Every user builds this crate, and most of that time goes to copies of generic functions. Each call
//! of `collect` makes about ten of them, each use of `sort` thirty, and each kind of `BTreeMap` eighty.

use proc_macro2::{TokenStream, TokenTree};
use std::hash::{BuildHasherDefault, Hash, Hasher};

pub type HashMap<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Fnv>>;
pub type HashSet<T> = std::collections::HashSet<T, BuildHasherDefault<Fnv>>;

/// FNV-1a, which is quick even unoptimised. The keys are the user's own names, so none is hostile.
pub struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Hasher for Fnv {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn write_u64(&mut self, number: u64) {
        self.0 = (self.0 ^ number).wrapping_mul(0x0100_0000_01b3);
    }

    /// A table tells its entries apart by the top bits, which a small number barely reaches.
    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

/// A collection that takes one item at a time.
pub trait Grow<T>: Default {
    fn add_one(&mut self, item: T);
}

pub trait LeanCollect: Iterator + Sized {
    fn lean_collect<C: Grow<Self::Item>>(self) -> C {
        let mut collection = C::default();
        for item in self {
            collection.add_one(item);
        }
        collection
    }
}

impl<I: Iterator> LeanCollect for I {}

pub trait LeanExtend<T>: Grow<T> {
    fn lean_extend(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.add_one(item);
        }
    }
}

impl<T> LeanExtend<T> for Vec<T> {}
impl<T: Eq + Hash> LeanExtend<T> for HashSet<T> {}
impl<K: Eq + Hash, V> LeanExtend<(K, V)> for HashMap<K, V> {}

impl<T> Grow<T> for Vec<T> {
    fn add_one(&mut self, item: T) {
        self.push(item);
    }
}

impl<T: Eq + Hash> Grow<T> for HashSet<T> {
    fn add_one(&mut self, item: T) {
        self.insert(item);
    }
}

impl<K: Eq + Hash, V> Grow<(K, V)> for HashMap<K, V> {
    fn add_one(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}

impl Grow<Self> for TokenStream {
    fn add_one(&mut self, stream: Self) {
        self.extend([stream]);
    }
}

impl Grow<TokenTree> for TokenStream {
    fn add_one(&mut self, tree: TokenTree) {
        self.extend([tree]);
    }
}

/// A stable sort, by a number.
pub fn sort_by_rank<T>(items: &mut [T], rank: &dyn Fn(&T) -> usize) {
    let mut order = Vec::with_capacity(items.len());
    for item in &*items {
        order.push((rank(item), order.len()));
    }
    order.sort_unstable();
    for place in 0..order.len() {
        // An item that was in an earlier place has been swapped to where that place's item was.
        let mut from = order[place].1;
        while from < place {
            from = order[from].1;
        }
        order[place].1 = from;
        items.swap(place, from);
    }
}

/// Sorts the numbers, and keeps one of each.
pub fn sort_and_dedup(numbers: &mut Vec<usize>) {
    sort_by_rank(numbers, &|&number| number);
    numbers.dedup();
}

/// A map in the order of its keys. An insertion moves the later entries, which is fast for the
/// thousands that a plan can have.
#[derive(Clone, Debug)]
pub struct SortedMap<K, V> {
    keys: Vec<K>,
    values: Vec<V>,
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self {
            keys: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    pub fn values(&self) -> &[V] {
        &self.values
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.iter().zip(&self.values)
    }

    pub fn into_values(self) -> Vec<V> {
        self.values
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.values[self.keys.binary_search(key).ok()?])
    }

    /// The key's value, which is `new` if it had none.
    pub fn or_insert(&mut self, key: K, new: V) -> &mut V {
        let at = match self.keys.binary_search(&key) {
            Ok(at) => at,
            Err(at) => {
                self.keys.insert(at, key);
                self.values.insert(at, new);
                at
            }
        };
        &mut self.values[at]
    }
}

/// Adds `item` to a sorted list, unless it is there.
pub fn insert_sorted<T: Ord>(list: &mut Vec<T>, item: T) {
    if let Err(at) = list.binary_search(&item) {
        list.insert(at, item);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #[test]
        fn sorts_as_std_does(ranks in vec(0..16_usize, 0..100)) {
            let mut ours: Vec<(usize, usize)> = ranks.into_iter().enumerate().collect();
            let mut expected = ours.clone();
            sort_by_rank(&mut ours, &|&(_, rank)| rank);
            expected.sort_by_key(|&(_, rank)| rank);
            prop_assert_eq!(ours, expected);
        }

        #[test]
        fn maps_as_std_does(entries: Vec<(u8, u32)>) {
            let (mut ours, mut expected) = (SortedMap::default(), std::collections::BTreeMap::new());
            for (key, value) in entries {
                prop_assert_eq!(ours.get(&key), expected.get(&key));
                prop_assert_eq!(ours.or_insert(key, value), expected.entry(key).or_insert(value));
            }
            prop_assert!(ours.iter().eq(&expected));
        }
    }
}
