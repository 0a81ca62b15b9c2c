//! Questions whose answer decides on a warning.
//!
//! Each step is a method with two candidates: an inherent one for the types that it is about, and
//! one of [`Otherwise`] for all the rest. The expansion calls `wiring` on the answer, and has a
//! deprecated method of that name for [`Yes`].

use super::marker::TypeOf;
#[cfg(feature = "alloc")]
use {
    crate::{AsyncCleanup, Cleanup, LocalCleanup},
    alloc::{boxed::Box, rc::Rc, vec::Vec},
};

pub struct Yes;

pub struct No;

impl No {
    pub fn wiring(&self) {}
}

/// A type that no question is about.
pub struct Unknown;

pub struct Pair<A: ?Sized, B: ?Sized>(TypeOf<A>, TypeOf<B>);

pub fn pair<A: ?Sized, B: ?Sized>(first: TypeOf<A>, second: TypeOf<B>) -> Pair<A, B> {
    Pair(first, second)
}

pub trait Otherwise: Sized {
    /// What a step gives that leaves the type as it is.
    type Unchanged;

    fn unchanged(self) -> Self::Unchanged;

    fn unless_same(self) -> Self::Unchanged {
        self.unchanged()
    }

    fn unless_sized(self) -> Self::Unchanged {
        self.unchanged()
    }

    fn pointee(self) -> Self::Unchanged {
        self.unchanged()
    }

    fn held(self) -> Self::Unchanged {
        self.unchanged()
    }

    fn success(self) -> Self::Unchanged {
        self.unchanged()
    }

    fn are_same(self) -> No {
        No
    }

    fn names(self) -> No {
        No
    }

    #[allow(
        clippy::wrong_self_convention,
        reason = "it competes with methods that take `self`"
    )]
    fn is_effect(self) -> No {
        No
    }
}

impl<T: ?Sized> Otherwise for TypeOf<T> {
    type Unchanged = Self;

    fn unchanged(self) -> Self {
        self
    }
}

impl<A: ?Sized, B: ?Sized> Otherwise for Pair<A, B> {
    type Unchanged = TypeOf<B>;

    fn unchanged(self) -> TypeOf<B> {
        self.1
    }
}

impl<T: ?Sized> Pair<T, T> {
    pub fn are_same(self) -> Yes {
        Yes
    }

    /// Two that are the same outright get an error, and need no warning.
    pub fn unless_same(self) -> TypeOf<Unknown> {
        TypeOf::new()
    }
}

impl<Marker: AsRef<T>, T: ?Sized> Pair<Marker, T> {
    pub fn names(self) -> Yes {
        Yes
    }
}

impl<T> TypeOf<T> {
    /// A type that merely implements a trait is not another name for it.
    pub fn unless_sized(self) -> TypeOf<Unknown> {
        TypeOf::new()
    }
}

macro_rules! steps {
    ($([$($generics:tt)*] $from:ty => $step:ident $to:ty;)*) => {$(
        impl<$($generics)*> TypeOf<$from> {
            pub fn $step(self) -> TypeOf<$to> {
                TypeOf::new()
            }
        }
    )*};
}

steps! {
    [T] Option<T> => held T;
    [T, E] Result<T, E> => success T;
}

#[cfg(feature = "alloc")]
steps! {
[T] Vec<T> => held T;
[T: ?Sized] Box<T> => pointee T;
[T: ?Sized] Rc<T> => pointee T;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
steps! {
    [T: ?Sized] alloc::sync::Arc<T> => pointee T;
}

macro_rules! effects {
    ($($effect:ty),*) => {$(
        impl TypeOf<$effect> {
            pub fn is_effect(self) -> Yes {
                Yes
            }
        }
    )*};
}

effects!(());
#[cfg(feature = "alloc")]
effects!(Cleanup, LocalCleanup, AsyncCleanup);
