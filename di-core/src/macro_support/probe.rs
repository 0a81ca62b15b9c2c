//! Questions about real types, which macros cannot see and so put to rustc.
//!
//! Each question is a method with two candidates. The first applies only if the answer is
//! bad, and returns a reference to the type; the fallback returns `!`. The expansion coerces the answer to
//! `&dyn` of a trait that nothing implements, whose `on_unimplemented` text is the error.

use super::marker::{TypeOf, never_run};
use core::{marker::PhantomData, ops::Deref, pin::Pin};

impl<T, E> TypeOf<Result<T, E>> {
    pub fn must_be_handled<'a>(self) -> &'a Result<T, E> {
        never_run()
    }
}

/// Other futures, such as the handle of a task, may well be meant to be dropped.
impl<P: Deref<Target: Future>> TypeOf<Pin<P>> {
    pub fn must_be_awaited<'a>(self) -> &'a Pin<P> {
        never_run()
    }
}

#[cfg(feature = "alloc")]
macro_rules! must_be_handled {
    ($($cleanup:ident)*) => {$(
        impl TypeOf<crate::$cleanup> {
            pub fn must_be_handled<'a>(self) -> &'a crate::$cleanup {
                never_run()
            }
        }

        impl TypeOf<Option<crate::$cleanup>> {
            pub fn must_be_handled<'a>(self) -> &'a crate::$cleanup {
                never_run()
            }
        }

        impl<T> TypeOf<(T, crate::$cleanup)> {
            pub fn must_be_handled<'a>(self) -> &'a crate::$cleanup {
                never_run()
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
must_be_handled!(Cleanup LocalCleanup AsyncCleanup);

/// For a value and a list of values that holds its type. `At` is where; inference finds it.
pub trait Match<T, At>: Sized {
    fn verdict<'a>(self) -> &'a T {
        never_run()
    }
}

impl<T, L: Holds<T, At>, At> Match<T, At> for (T, L) {}

/// The same for markers, which also serve where there is no value, but are slower to compare.
pub trait MarkerMatch<T: ?Sized, At>: Sized {
    fn marker_verdict<'a>(self) -> &'a &'a T {
        never_run()
    }
}

impl<T: ?Sized, L: Holds<TypeOf<T>, At>, At> MarkerMatch<T, At> for (TypeOf<T>, L) {}

/// Its methods take `&self`, so they are tried last.
pub trait NoMatch {
    fn verdict(&self) -> ! {
        never_run()
    }

    fn marker_verdict(&self) -> ! {
        never_run()
    }
}

impl<T, L> NoMatch for (T, L) {}

/// A list: a tuple of up to eight, or [`Both`] of two lists.
/// A tree keeps the expansion linear in the number of types, and the trait solver shallow.
pub trait Holds<T, At> {}

pub struct Both<A, B>(pub A, pub B);

pub struct Nth<const N: usize, Within>(PhantomData<Within>);

impl<T, At, A: Holds<T, At>, B> Holds<T, Nth<0, At>> for Both<A, B> {}

impl<T, At, A, B: Holds<T, At>> Holds<T, Nth<1, At>> for Both<A, B> {}

/// The tuples that have `T` at `$n`, after `$before`, and any number of the `$more` behind it.
macro_rules! holds_at {
    ($n:literal [$($before:ident)*] [$($behind:ident)*] $($more:ident)*) => {
        impl<T, $($before,)* $($behind,)*> Holds<T, Nth<$n, ()>> for ($($before,)* T, $($behind,)*) {}

        holds_at!(longer $n [$($before)*] [$($behind)*] $($more)*);
    };
    (longer $n:literal $before:tt [$($behind:ident)*] $next:ident $($more:ident)*) => {
        holds_at!($n $before [$($behind)* $next] $($more)*);
    };
    (longer $n:literal $before:tt $behind:tt) => {};
}

holds_at!(0 [] [] B C D E F G H);
holds_at!(1 [A] [] C D E F G H);
holds_at!(2 [A B] [] D E F G H);
holds_at!(3 [A B C] [] E F G H);
holds_at!(4 [A B C D] [] F G H);
holds_at!(5 [A B C D E] [] G H);
holds_at!(6 [A B C D E F] [] H);
holds_at!(7 [A B C D E F G] []);
