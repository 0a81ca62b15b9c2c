//! Many needs that get `None`, among so many provided types that the injector sifts those.

use di_core::{inject, provider, provider_set};

macro_rules! declare {
    ($($part:ident)*) => {
        $(#[provider] pub struct $part;)*
        #[provider] fn wake(_: A0) {}
        provider_set! { parts { $($part,)* wake } }
    };
}

declare!(A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 B2 B3 B4 B5 B6 B7 C0 C1 C2 C3 C4 C5 C6 C7 D0 D1 D2 D3 D4 D5 D6 D7 E0);

pub struct Metrics;
pub struct View<'a>(#[allow(dead_code)] &'a str);
pub trait Tracer {}

#[provider]
fn own(metrics: Option<&Metrics>, part: Option<A1>) -> (bool, bool) {
    (metrics.is_some(), part.is_some())
}

/// Each module has a `Count` of the needs that got a value.
mod listed {
    use super::*;
    use std::sync::Arc;

    pub struct Count(pub usize);

    #[provider]
    pub struct Holder {
        metrics: Option<Arc<Metrics>>,
        next: Option<Vec<Self>>,
    }

    #[provider]
    fn count(holder: Holder, tracer: &Option<&(dyn Tracer + Send)>, _: Option<u128>) -> Count {
        let held = usize::from(holder.metrics.is_some()) + usize::from(holder.next.is_some());
        Count(held + usize::from(tracer.is_some()))
    }

    provider_set! { pub providers { Holder, count } }

    pub mod inner {
        use super::*;

        pub struct Count(pub usize);

        #[provider]
        pub fn count(
            metrics: Option<&mut Metrics>,
            cache: std::option::Option<(i8, i16)>,
        ) -> Count {
            Count(usize::from(metrics.is_some()) + usize::from(cache.is_some()))
        }

        // It shadows the outer `providers`, which the glob brings.
        provider_set! { pub providers { count } }
    }

    provider_set! { pub all { providers, inner::providers } }
}

#[provider]
mod inline {
    use di_core::provider;

    pub struct Count(pub usize);

    #[provider]
    pub(super) fn count(
        metrics: Option<super::Metrics>,
        tracer: Option<Box<dyn super::Tracer>>,
    ) -> Count {
        Count(usize::from(metrics.is_some()) + usize::from(tracer.is_some()))
    }
}

mod front {
    mod back {
        use di_core::provider;

        #[provider]
        pub fn moved(metrics: Option<super::super::Metrics>) -> u8 {
            metrics.map_or(0, |_| 1)
        }
    }

    pub use back::moved;
}

#[provider]
fn viewer(view: Option<View>) -> u16 {
    view.map_or(0, |_| 1)
}

provider_set! { picked { inline::count } }

type Counts = (usize, usize, usize);

#[provider]
fn counts(first: listed::Count, second: listed::inner::Count, third: inline::Count) -> Counts {
    (first.0, second.0, third.0)
}

#[test]
fn each_gets_none_however_it_is_listed() {
    inject! {
        fn nested() -> (Counts, (bool, bool)) { parts, own, listed::all, inline, counts }
        fn by_paths() -> Counts {
            parts, crate::optional::many::listed::providers, self::listed::inner::count, picked, counts,
        }
        fn with_an_argument(_unused: i64) -> Counts {
            parts, listed::providers, listed::inner::providers, self::inline, counts,
        }
    }
    assert_eq!(nested(), ((0, 0, 0), (false, true)));
    assert_eq!((by_paths(), with_an_argument(1)), ((0, 0, 0), (0, 0, 0)));
}

#[test]
fn so_does_a_need_whose_type_the_injector_cannot_name() {
    #[provider]
    fn local(metrics: Option<Metrics>, tracer: Option<&dyn Tracer>) -> u32 {
        u32::from(metrics.is_some() || tracer.is_some())
    }

    inject! {
        fn exported_alone() -> (Counts, u8) { parts, listed::all, inline, counts, front::moved }
        fn hidden_lifetime() -> (Counts, u16) { parts, listed::all, inline, counts, viewer }
        fn in_a_function() -> (Counts, u32) { parts, listed::all, inline, counts, local }
    }
    assert_eq!(
        (exported_alone().1, hidden_lifetime().1, in_a_function().1),
        (0, 0, 0)
    );
}

/// A macro's item that shadows a crate or a glob import is ambiguous at the start of a `use`.
mod shadowing {
    use super::*;

    #[provider]
    pub fn tally(a: Option<i8>, b: Option<i16>, c: Option<i32>, d: Option<i64>) -> usize {
        [a.is_some(), b.is_some(), c.is_some(), d.is_some()]
            .iter()
            .filter(|&&is_some| is_some)
            .count()
    }

    provider_set! { futures { tally } }
    provider_set! { pub front { tally } }

    #[provider]
    mod core {
        #[provider]
        fn tally(a: Option<i8>, b: Option<i16>, c: Option<i32>, d: Option<i64>) -> usize {
            super::tally(a, b, c, d)
        }
    }

    #[test]
    #[cfg(not(oldest_rust))]
    fn a_set_may_be_named_like_a_crate_or_an_imported_module() {
        inject! {
            fn like_a_dependency() -> usize { super::parts, futures }
            fn like_core() -> usize { super::parts, core }
            fn like_a_module() -> usize { super::parts, front }
            fn by_own_path() -> usize { super::parts, self::front }
            fn by_full_path() -> usize { super::parts, crate::optional::many::shadowing::front }
        }
        let tallies = [
            like_a_dependency(),
            like_core(),
            like_a_module(),
            by_own_path(),
            by_full_path(),
        ];
        assert_eq!(tallies, [0; 5]);
    }
}

#[forbid(non_local_definitions, non_camel_case_types)]
#[test]
fn sifting_sets_no_lint_level() {
    inject! { fn counted() -> Counts { parts, listed::all, inline, counts } }
    assert_eq!(counted(), (0, 0, 0));
}
