//! Questions about real types, which macros cannot see and so put to rustc.
//!
//! Each question is a method with two candidates. The inherent one applies only if the answer is
//! bad, and returns a [`Found`]; the trait's returns `!`. The expansion coerces the answer to
//! `&dyn` of a trait that nothing implements, whose `on_unimplemented` text is the error.

use super::marker::{TypeOf, never_run};
use core::marker::PhantomData;

pub struct Found<T: ?Sized>(PhantomData<T>);

impl<T, E> TypeOf<Result<T, E>> {
    pub fn must_be_handled<'a>(self) -> &'a Found<Result<T, E>> {
        never_run()
    }
}

#[cfg(feature = "alloc")]
macro_rules! must_be_handled {
    ($($cleanup:ident)*) => {$(
        impl TypeOf<crate::$cleanup> {
            pub fn must_be_handled<'a>(self) -> &'a Found<crate::$cleanup> {
                never_run()
            }
        }

        impl TypeOf<Option<crate::$cleanup>> {
            pub fn must_be_handled<'a>(self) -> &'a Found<crate::$cleanup> {
                never_run()
            }
        }

        impl<T> TypeOf<(T, crate::$cleanup)> {
            pub fn must_be_handled<'a>(self) -> &'a Found<crate::$cleanup> {
                never_run()
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
must_be_handled!(Cleanup LocalCleanup AsyncCleanup);

/// Are the two markers for one type?
pub struct Pair<A, B>(pub A, pub B);

impl<T: ?Sized> Pair<TypeOf<T>, TypeOf<T>> {
    pub fn verdict<'a>(self) -> &'a Found<T> {
        never_run()
    }
}

impl<A, B> NoMatch for Pair<A, B> {}

/// Is `T` in the list `L`? `At` is where; inference finds it.
pub struct Search<T: ?Sized, L, At>(PhantomData<(TypeOf<T>, L, At)>);

pub fn among<T: ?Sized, L, At>(_: TypeOf<T>, _list: L) -> Search<T, L, At> {
    never_run()
}

impl<T: ?Sized, L: Holds<T, At>, At> Search<T, L, At> {
    pub fn verdict<'a>(self) -> &'a Found<T> {
        never_run()
    }
}

pub trait NoMatch: Sized {
    fn verdict(self) -> ! {
        never_run()
    }
}

impl<T: ?Sized, L> NoMatch for Search<T, L, ()> {}

/// A list of markers: one marker, a tuple of up to eight, or [`Rows`] of lists, where `()` fills the gaps.
/// A tree keeps the expansion linear in the number of types, and the trait solver shallow.
pub trait Holds<T: ?Sized, At> {}

pub struct Rows<A, B, C, D, E, F, G, H>(pub A, pub B, pub C, pub D, pub E, pub F, pub G, pub H);

pub struct Nth<const N: usize, Within>(PhantomData<Within>);

impl<T: ?Sized> Holds<T, Nth<0, ()>> for TypeOf<T> {}

/// For each `[before] [after]`, the tuples that have `T` after `before`, with any start of `after` behind it.
macro_rules! holds_at {
    ($($n:literal: [$($before:ident)*] [$($after:ident)*])*) => {$(
        holds_at!(@tuples $n [$($before)*] [] $($after)*);

        impl<T: ?Sized, At, Row: Holds<T, At>, $($before,)* $($after,)*> Holds<T, Nth<$n, At>>
            for Rows<$($before,)* Row, $($after,)*>
        {
        }
    )*};
    (@tuples $n:literal [$($before:ident)*] [$($behind:ident)*] $($next:ident $($rest:ident)*)?) => {
        impl<T: ?Sized, $($before,)* $($behind,)*> Holds<T, Nth<$n, ()>>
            for ($($before,)* TypeOf<T>, $($behind,)*)
        {
        }

        holds_at!(@longer $n [$($before)*] [$($behind)*] $($next $($rest)*)?);
    };
    (@longer $n:literal $before:tt [$($behind:ident)*] $next:ident $($rest:ident)*) => {
        holds_at!(@tuples $n $before [$($behind)* $next] $($rest)*);
    };
    (@longer $n:literal $before:tt $behind:tt) => {};
}

holds_at! {
    0: [] [B C D E F G H]
    1: [A] [C D E F G H]
    2: [A B] [D E F G H]
    3: [A B C] [E F G H]
    4: [A B C D] [F G H]
    5: [A B C D E] [G H]
    6: [A B C D E F] [H]
    7: [A B C D E F G] []
}
