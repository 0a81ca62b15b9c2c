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

/// Implemented for the alias of the `N`th need of the injector that declared `Tag`.
pub trait Wanted<Tag, const N: usize> {}

/// Every need so far is covered.
pub struct Covered<Tag>(pub Tag);

/// Some need's alias is out of the injector's reach, or is not quite its type.
pub struct Uncovered;

pub struct Covering<State, T: ?Sized, const N: usize>(PhantomData<(State, TypeOf<T>)>);

pub fn cover<State, T: ?Sized, const N: usize>(
    _: State,
    _need: TypeOf<T>,
    _number: [(); N],
) -> Covering<State, T, N> {
    never_run()
}

impl<Tag, T: ?Sized, const N: usize> Covering<Covered<Tag>, T, N>
where
    Alias<T>: Wanted<Tag, N>,
{
    pub fn outcome(self) -> Covered<Tag> {
        never_run()
    }
}

pub struct Sifting<State, L, At>(PhantomData<(State, L, At)>);

pub fn sift<State, L, At>(_: State, _list: L) -> Sifting<State, L, At> {
    never_run()
}

impl<Tag, L: HoldsWanted<Tag, At>, At> Sifting<Covered<Tag>, L, At> {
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

impl<State, T: ?Sized, const N: usize> Otherwise for Covering<State, T, N> {
    type Outcome = Uncovered;
}

impl<Tag, L> Otherwise for Sifting<Covered<Tag>, L, ()> {
    type Outcome = ();
}

impl<L> Otherwise for Sifting<Uncovered, L, ()> {
    type Outcome = L;
}

/// A list of markers, one of which is for a wanted type. Its rows are full.
pub trait HoldsWanted<Tag, At> {}

impl<Tag, T: ?Sized, const N: usize> HoldsWanted<Tag, Nth<N, ()>> for TypeOf<T> where
    Alias<T>: Wanted<Tag, N>
{
}

macro_rules! holds_wanted {
    ($list:ty, $all:tt: $($n:literal $member:ident)*) => {
        $(holds_wanted!($list, $all at $n $member);)*
    };
    ($list:ty, [$($all:ident)*] at $n:literal $member:ident) => {
        impl<Tag, At, $($all),*> HoldsWanted<Tag, Nth<$n, At>> for $list where $member: HoldsWanted<Tag, At> {}
    };
}

holds_wanted!(Both<A, B>, [A B]: 0 A 1 B);
holds_wanted!((A, B, C, D, E, F, G, H), [A B C D E F G H]: 0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H);
