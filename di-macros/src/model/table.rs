//! Ids, and the tables that they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A position in one kind of [`Table`].
pub trait Id: Copy + Eq {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a newtype that is an [`Id`].
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(usize);

        impl $crate::model::Id for $name {
            fn new(index: usize) -> Self {
                Self(index)
            }

            fn index(self) -> usize {
                self.0
            }
        }
    };
}
pub(crate) use id;

/// A `Vec` that only one kind of id can index.
#[derive(Clone)]
pub struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I: Id, T> Table<I, T> {
    pub fn next_id(&self) -> I {
        I::new(self.0.len())
    }

    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    /// Forgets `id` and all after it.
    pub fn truncate(&mut self, id: I) {
        self.0.truncate(id.index());
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index())
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn values(&self) -> &[T] {
        &self.0
    }

    /// The value of each of `ids`.
    pub fn pick(&self, ids: &[I]) -> Vec<&T> {
        let mut values = Vec::with_capacity(ids.len());
        for &id in ids {
            values.push(&self[id]);
        }
        values
    }

    /// A table of the same ids, with `value` for each.
    pub fn with_each<U: Clone>(&self, value: U) -> Table<I, U> {
        Table(vec![value; self.0.len()], PhantomData)
    }
}

/// A set of ids.
impl<I: Id> Table<I, bool> {
    /// Returns whether the mark is new.
    pub fn mark(&mut self, id: I) -> bool {
        !std::mem::replace(&mut self[id], true)
    }
}

/// Those that pass `test`. Unlike `retain`, it is compiled once for each kind of item, not for each test.
pub fn filtered<T: Copy>(items: &[T], test: &dyn Fn(T) -> bool) -> Vec<T> {
    let mut passed = Vec::new();
    for &item in items {
        if test(item) {
            passed.push(item);
        }
    }
    passed
}

/// The ids by their keys. Those of one key keep their order.
pub fn sorted_by<I: Id>(ids: &[I], key: &dyn Fn(I) -> (usize, usize)) -> Vec<I> {
    // Sorting is large code, which users would otherwise compile for each kind of id and key.
    let mut keyed = Vec::with_capacity(ids.len());
    for &id in ids {
        keyed.push((key(id), keyed.len()));
    }
    keyed.sort_unstable();
    let mut sorted = Vec::with_capacity(ids.len());
    for &(_, at) in &keyed {
        sorted.push(ids[at]);
    }
    sorted
}

/// The ids in order, each once.
pub fn sorted<I: Id>(ids: &[I]) -> Vec<I> {
    let mut sorted = sorted_by(ids, &|id| (id.index(), 0));
    sorted.dedup();
    sorted
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0.as_slice()[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0.as_mut_slice()[id.index()]
    }
}
