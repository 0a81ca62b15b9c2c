//! One function of an `inject!`.

use super::entry::Entry;
use super::provider::{Home, Provider};
use super::shape::CleanupKind;
use super::spot::Spot;
use super::ty::Ty;

#[derive(Clone)]
pub struct Injector {
    pub name: String,
    pub arguments: Vec<Provider>,
    /// The argument, by position, that takes the cleanups.
    pub cleanup_argument: Option<(usize, CleanupKind)>,
    pub output: Ty,
    pub entries: Vec<Entry>,
    pub is_async: bool,
    pub is_const: bool,
    pub is_concurrent: bool,
    pub allows_unused: bool,
    pub heap: Heap,
    pub home: Home,
    pub name_spot: Spot,
    pub output_spot: Spot,
}

/// How much of the standard library the features of `di-core` give.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heap {
    Core,
    /// On a target without atomic pointers.
    AllocWithoutArc,
    Alloc,
    Std,
}
