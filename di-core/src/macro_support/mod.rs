//! What expansions refer to. None of it is public API.
//!
//! rustc prints some of these paths under an error, so they read as words.

#![allow(missing_docs, clippy::new_without_default)]

mod marker;
mod probe;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod schedule;
pub mod sieve;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod steps;
pub mod suspect;
#[cfg(feature = "alloc")]
pub mod trace;
#[cfg(feature = "alloc")]
pub mod unwind;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
mod wakers;

pub use crate::{__di_with_heap as with_features, __di_with_tracing as with_tracing};
pub use di_core_macros::{
    __by_own_module as by_own_module, __define_chunk as define_chunk,
    __finish_injector as injector, __finish_set as set, __inject as inject,
    __provider_set as provider_set,
};
pub use marker::{Blame, Checked, Fallback, TypeOf, UNCHECKED, output_of, type_of};
pub use probe::{Both, MarkerMatch, Match, NoMatch};

/// What a set is if one of its entries is no provider, so that those who list it add no error.
pub mod broken_set {
    pub mod __set {
        pub use di_core_macros::__broken_carrier as __carrier;
    }

    pub mod if_the_set_were_pub {
        pub use di_core_macros::{__broken_carrier as set, __broken_carrier as code};
    }
}

#[cfg(feature = "alloc")]
pub use alloc::{boxed::Box, rc::Rc, string::String, vec};
pub use core::{
    cell::OnceCell,
    clone::Clone,
    convert::{From, Into},
    iter::IntoIterator,
    marker::{Copy, PhantomData, Send, Sized, Sync},
    mem::{drop, take},
    option::Option::{self, None, Some},
    pin::pin,
    result::Result::{Err, Ok},
};
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub use {
    alloc::sync::Arc,
    schedule::{Schedule, sweep},
};

#[cfg(feature = "std")]
pub use std::path::PathBuf;

pub const fn graph(
    dot: &'static str,
    mermaid: &'static str,
    page: &'static str,
    code: &'static str,
) -> crate::Graph {
    crate::Graph {
        dot,
        mermaid,
        page,
        code,
    }
}

/// `Arc::from` alone could also mean `Arc<Box<T>>`.
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub fn box_to_arc<T: ?Sized>(value: Box<T>) -> Arc<T> {
    Arc::from(value)
}

#[cfg(feature = "alloc")]
pub fn box_to_rc<T: ?Sized>(value: Box<T>) -> Rc<T> {
    Rc::from(value)
}

#[cfg(feature = "alloc")]
pub fn map_each<T, U>(members: vec::Vec<T>, wrap: fn(T) -> U) -> vec::Vec<U> {
    members.into_iter().map(wrap).collect()
}

/// A `HashMap` or `BTreeMap`, whichever the taker asks for.
pub fn map<M, K, V, const N: usize>(entries: [(&'static str, V); N]) -> M
where
    M: FromIterator<(K, V)> + IntoIterator<Item = (K, V)>,
    K: From<&'static str>,
{
    entries
        .into_iter()
        .map(|(key, value)| (K::from(key), value))
        .collect()
}

/// The same from each provider's name, key and value, if it has one. Only now can the keys be compared.
pub fn checked_map<M, K: PartialEq, V, const N: usize>(
    entries: [(&'static str, K, Option<V>); N],
) -> M
where
    M: FromIterator<(K, V)> + IntoIterator<Item = (K, V)>,
{
    let present = || entries.iter().filter(|(.., value)| value.is_some());
    for (at, (second, key, _)) in present().enumerate() {
        if let Some((first, ..)) = present().take(at).find(|(_, other, _)| other == key) {
            panic!("`{first}` and `{second}` contribute to a map under equal keys");
        }
    }
    entries
        .into_iter()
        .filter_map(|(_, key, value)| Some((key, value?)))
        .collect()
}

/// Any map of such values, for code that never runs.
pub fn map_holding<M: IntoIterator<Item = (K, V)>, K, V>(_: V) -> M {
    marker::never_run()
}

#[cfg(feature = "std")]
pub fn lazy_of<T>(value: Arc<T>) -> crate::Lazy<T> {
    crate::Lazy::built(value)
}

/// The last of a value's concurrent takers gets the value itself, and the others get clones.
#[inline]
pub fn claim<T>(slot: &mut Option<T>, takers_left: &mut usize, clone: impl FnOnce(&T) -> T) -> T {
    *takers_left -= 1;
    let value = if *takers_left == 0 {
        slot.take()
    } else {
        slot.as_ref().map(clone)
    };
    value.expect("the plan builds a value before its takers start")
}
