//! Sorting, and collections that stay sorted.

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
