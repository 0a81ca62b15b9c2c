//! Maps and sets of every kind on one kind of `std`'s tables. They keep the order of insertion.

use std::{
    borrow::Borrow,
    hash::{BuildHasherDefault, Hash, Hasher},
};

/// FNV-1a, which is quick even unoptimised. The keys are the user's own names, so none is hostile.
struct Fnv(u64);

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

/// The positions of the keys that have each hash, as chains.
#[derive(Clone, Debug, Default)]
struct Table {
    latest: std::collections::HashMap<u64, usize, BuildHasherDefault<Fnv>>,
    earlier: Vec<Option<usize>>,
}

impl Table {
    fn find(&self, hash: u64, is_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut at = *self.latest.get(&hash)?;
        while !is_key(at) {
            at = self.earlier[at]?;
        }
        Some(at)
    }

    fn push(&mut self, hash: u64) {
        self.earlier
            .push(self.latest.insert(hash, self.earlier.len()));
    }
}

fn hash(key: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = Fnv::default();
    key.hash(&mut hasher);
    hasher.0
}

#[derive(Clone, Debug)]
pub struct HashSet<T> {
    table: Table,
    items: Vec<T>,
}

impl<T> Default for HashSet<T> {
    fn default() -> Self {
        Self {
            table: Table::default(),
            items: Vec::new(),
        }
    }
}

impl<T: Eq + Hash> HashSet<T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    fn position<Q: Eq + Hash + ?Sized>(&self, item: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        if self.is_empty() {
            return None;
        }
        self.table
            .find(hash(item), &|at| self.items[at].borrow() == item)
    }

    pub fn contains<Q: Eq + Hash + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.position(item).is_some()
    }

    /// The item's position, which is the last if it is new.
    fn place(&mut self, item: T) -> usize {
        let hash = hash(&item);
        if let Some(known) = self.table.find(hash, &|at| self.items[at] == item) {
            return known;
        }
        self.table.push(hash);
        self.items.push(item);
        self.len() - 1
    }

    /// Whether it was new.
    pub fn insert(&mut self, item: T) -> bool {
        self.len() == self.place(item)
    }
}

impl<T> IntoIterator for HashSet<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

#[derive(Clone, Debug)]
pub struct HashMap<K, V> {
    keys: HashSet<K>,
    values: Vec<V>,
}

impl<K, V> Default for HashMap<K, V> {
    fn default() -> Self {
        Self {
            keys: HashSet::default(),
            values: Vec::new(),
        }
    }
}

impl<K: Eq + Hash, V> HashMap<K, V> {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn values(&self) -> std::slice::Iter<'_, V> {
        self.values.iter()
    }

    pub fn contains_key<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.keys.position(key)?])
    }

    pub fn get_mut<Q: Eq + Hash + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        Some(&mut self.values[self.keys.position(key)?])
    }

    /// Gives back the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if let Some(known) = self.values.get_mut(self.keys.place(key)) {
            return Some(std::mem::replace(known, value));
        }
        self.values.push(value);
        None
    }

    /// The key's value, which is `new` if it had none.
    pub fn or_insert(&mut self, key: K, new: V) -> &mut V {
        self.or_insert_with(key, || new)
    }

    pub fn or_insert_with(&mut self, key: K, new: impl FnOnce() -> V) -> &mut V {
        let at = self.keys.place(key);
        if at == self.values.len() {
            self.values.push(new());
        }
        &mut self.values[at]
    }

    pub fn or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.or_insert_with(key, V::default)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*};

    /// Many of these have one hash.
    #[derive(Debug, PartialEq, Eq)]
    struct Colliding(u8);

    impl Hash for Colliding {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            (self.0 % 4).hash(hasher);
        }
    }

    proptest! {
        #[test]
        fn maps_as_std_does(steps in vec((0..32_u8, any::<u32>(), any::<bool>()), 0..100)) {
            let (mut ours, mut expected) = (HashMap::default(), std::collections::HashMap::new());
            for (key, value, replaces) in steps {
                prop_assert_eq!(ours.get(&Colliding(key)), expected.get(&key));
                if replaces {
                    prop_assert_eq!(ours.insert(Colliding(key), value), expected.insert(key, value));
                } else {
                    prop_assert_eq!(ours.or_insert(Colliding(key), value), expected.entry(key).or_insert(value));
                }
            }
            prop_assert_eq!(ours.values().len(), expected.len());
        }
    }
}
