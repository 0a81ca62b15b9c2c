//! Less common signatures in a concurrent injector.

use std::fmt::Display;
use std::rc::Rc;
use std::sync::Arc;

use di_core::{AsyncFactory, Cleanup, Lazy, LocalCleanup, inject, provider};

use super::{on_the_clock, require_send, sleep};
use crate::journal::Journal;

struct Left(u8);
struct Right(u8);
struct Sum(u8);

#[provider]
async fn pair() -> (Left, Right) {
    sleep(1).await;
    (Left(1), Right(2))
}

#[provider]
async fn sum(left: &Left, right: &Right) -> Sum {
    sleep(1).await;
    Sum(left.0 + right.0)
}

#[tokio::test(start_paused = true)]
async fn the_halves_of_a_tuple_go_their_own_ways() {
    inject! {
        #[concurrent]
        async fn start() -> (Sum, Box<Left>, Option<Arc<Right>>) {
            pair, sum, invoke |right: &mut Right| { right.0 *= 2 },
        }
    }
    let (sum, left, right) = require_send(start()).await;
    assert_eq!((sum.0, left.0, right.unwrap().0), (5, 1, 4));
}

#[tokio::test(start_paused = true)]
async fn opaque_and_boxed_traits_are_lent_and_then_returned() {
    #[provider]
    async fn opaque(sum: Sum) -> impl Display + Send + Sync + 'static {
        sum.0
    }
    #[provider]
    async fn boxed(sum: &Sum) -> Box<dyn Display + Send + Sync> {
        Box::new(sum.0)
    }
    #[provider]
    async fn text(shown: &(dyn Display + Sync)) -> String {
        shown.to_string()
    }
    inject! {
        #[concurrent]
        async fn from_opaque() -> (String, impl Display) { pair, sum, opaque, text }
        #[concurrent]
        async fn from_boxed() -> (String, Arc<dyn Display + Send + Sync>) { pair, sum, boxed, text }
    }
    let (text, shown) = require_send(from_opaque()).await;
    assert_eq!([text, shown.to_string()], ["3"; 2]);
    let (text, shown) = require_send(from_boxed()).await;
    assert_eq!([text, shown.to_string()], ["3"; 2]);
}

#[tokio::test(start_paused = true)]
async fn provided_references_and_arcs_are_lent_and_cloned() {
    inject! {
        #[concurrent]
        async fn start() -> (Sum, &'static Left, Arc<Right>, String) {
            sum,
            async || -> &'static Left { &Left(3) },
            async || -> Arc<Right> { Arc::new(Right(4)) },
            async || -> Arc<String> { Arc::new("shared".into()) },
        }
    }
    let (sum, left, right, text) = require_send(start()).await;
    assert_eq!((sum.0, left.0, right.0, &*text), (7, 3, 4, "shared"));
}

#[tokio::test(start_paused = true)]
async fn a_field_is_changed_while_another_is_lent() {
    #[provider(fields)]
    struct Both {
        left: Left,
        right: Right,
    }
    inject! {
        #[concurrent]
        async fn start(both: Both) -> (Sum, Left) {
            fields Both, sum, invoke async |left: &mut Left| { left.0 += 10 },
        }
        #[concurrent]
        async fn keep_whole(both: Both) -> (Sum, Both) { fields Both, sum }
    }
    let both = || Both {
        left: Left(1),
        right: Right(2),
    };
    let (sum, left) = require_send(start(both())).await;
    assert_eq!((sum.0, left.0), (13, 11));
    let (sum, whole) = require_send(keep_whole(both())).await;
    assert_eq!((sum.0, whole.right.0), (3, 2));
}

#[tokio::test(start_paused = true)]
async fn each_transient_has_its_own_cleanup_even_a_local_one() {
    struct Lease;
    #[provider(transient)]
    async fn lease(journal: Rc<Journal>) -> (Lease, LocalCleanup) {
        (Lease, LocalCleanup::new(move || journal.note("release")))
    }
    inject! {
        #[concurrent]
        async fn start(journal: Journal) -> (Left, Right, LocalCleanup) {
            lease,
            async |_lease: &Lease| -> Left { Left(0) },
            async |_lease: Lease, journal: &Journal| -> (Right, Cleanup) {
                sleep(1).await;
                (Right(0), journal.cleanup("right"))
            },
        }
    }
    let journal = Journal::default();
    start(journal.clone()).await.2.run().unwrap();
    assert_eq!(journal.take(), ["right", "release", "release"]);
}

#[tokio::test(start_paused = true)]
async fn a_provider_uses_a_lazy_and_a_factory_during_start_up() {
    inject! {
        #[concurrent]
        async fn start() -> (u8, Arc<Left>, Arc<Right>) {
            pair,
            sum,
            |right: &Right| -> u16 { right.0.into() },
            async |sums: &AsyncFactory<Sum>, wide: Lazy<u16>, left: Lazy<Left>| -> u8 {
                sums.create(()).await.0 + u8::try_from(*wide.get()).unwrap() + left.get().0
            },
        }
    }
    let ((total, ..), seconds) = on_the_clock(require_send(start())).await;
    assert_eq!((total, seconds), (6, 2));
}

#[tokio::test(start_paused = true)]
async fn generic_and_impl_arguments_are_lent() {
    #[provider]
    async fn text(shown: &(impl Display + Sync)) -> String {
        shown.to_string()
    }
    inject! {
        #[concurrent]
        async fn generic<T: Display + Sync>(shown: T) -> (String, T) { text }
        #[concurrent]
        async fn opaque(shown: impl Display + Sync) -> String { text }
    }
    assert_eq!(require_send(generic(1)).await, ("1".to_owned(), 1));
    assert_eq!(require_send(opaque('c')).await, "c");
}
