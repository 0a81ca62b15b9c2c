//! Spares rustc from comparing each of many `Option` needs that get `None` with each provided type.
//!
//! A provider names what each of its `Option`s holds in a type alias, for which an injector implements
//! [`Wanted`]. rustc then finds a provided type among those in one step. If the aliases cover all the
//! needs and no provided type is wanted, the list to compare with is emptied. Otherwise it stays, and
//! the probes decide as they would have.

use super::{
    marker::{TypeOf, never_run},
    probe::{Both, Nth},
};
use core::marker::PhantomData;

/// The form of the aliases. A function's parameter may leave out lifetimes.
type Alias<T> = fn(PhantomData<T>);

/// Implemented for the alias of each need of the injector that declared `Tag`. Two may be one type, so
/// each has an `Index` of its own.
pub trait Wanted<Tag, Index> {}

/// What the alias of a need for this type should be.
pub fn alias<T: ?Sized>(_: TypeOf<T>) -> Alias<T> {
    never_run()
}

pub struct Covering<Aliases, Needs>(PhantomData<(Aliases, Needs)>);

/// `Aliases` is a tuple of the aliases that the injector found, and `Needs` of what they should be.
pub fn cover<Aliases, Needs>(_: Needs) -> Covering<Aliases, Needs> {
    never_run()
}

pub struct Covered;

/// Some need's alias is out of the injector's reach, or is not quite its type.
pub struct Uncovered;

impl<Aliases> Covering<Aliases, Aliases> {
    pub fn outcome(self) -> Covered {
        never_run()
    }
}

pub struct Sifting<Tag, State, L, At>(PhantomData<(Tag, State, L, At)>);

pub fn sift<Tag, State, L, At>(_: Tag, _: State, _list: L) -> Sifting<Tag, State, L, At> {
    never_run()
}

impl<Tag, L: HoldsWanted<Tag, At>, At> Sifting<Tag, Covered, L, At> {
    pub fn outcome(self) -> L {
        never_run()
    }
}

/// The outcomes for which no inherent method applies.
pub trait Otherwise: Sized {
    type Outcome;

    fn outcome(self) -> Self::Outcome {
        never_run()
    }
}

impl<Aliases, Needs> Otherwise for Covering<Aliases, Needs> {
    type Outcome = Uncovered;
}

impl<Tag, L> Otherwise for Sifting<Tag, Covered, L, ()> {
    type Outcome = ();
}

impl<Tag, L> Otherwise for Sifting<Tag, Uncovered, L, ()> {
    type Outcome = L;
}

/// A list of markers, one of which is for a wanted type. Its rows are full.
pub trait HoldsWanted<Tag, At> {}

impl<Tag, At, A: HoldsWanted<Tag, At>, B> HoldsWanted<Tag, Nth<0, At>> for Both<A, B> {}

impl<Tag, At, A, B: HoldsWanted<Tag, At>> HoldsWanted<Tag, Nth<1, At>> for Both<A, B> {}

/// For each position in a row, with the members before it and behind it.
macro_rules! holds_wanted {
    ($($n:literal [$($before:ident)*] [$($behind:ident)*])*) => {$(
        impl<Tag, At, T: ?Sized, $($before,)* $($behind,)*> HoldsWanted<Tag, Nth<$n, At>>
            for ($($before,)* TypeOf<T>, $($behind,)*)
        where
            Alias<T>: Wanted<Tag, At>,
        {
        }
    )*};
}

holds_wanted! {
    0 [] [B C D E F G H]
    1 [A] [C D E F G H]
    2 [A B] [D E F G H]
    3 [A B C] [E F G H]
    4 [A B C D] [F G H]
    5 [A B C D E] [G H]
    6 [A B C D E F] [H]
    7 [A B C D E F G] []
}
