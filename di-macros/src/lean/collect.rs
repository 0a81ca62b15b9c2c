//! `collect` and `extend`, as plain loops.

use super::{HashMap, HashSet};
use proc_macro2::{TokenStream, TokenTree};
use std::hash::Hash;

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
