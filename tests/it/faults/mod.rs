//! Nothing is lost: every fault, at every provider and await point, in every kind of injector.

mod graph;
mod rig;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use di_core::{AsyncCleanup, CleanupError};
use futures::executor::block_on;

use graph::{App, EFFECTS, PROVIDERS};
use rig::{Fault, Injected, Kind, Rig};

/// How a future that was polled by hand ended.
#[derive(Debug)]
enum End<T> {
    Returned(T),
    Panicked(&'static str),
    Dropped,
}

/// Polls `future` at most `polls` times, then drops it.
fn drive<T>(future: impl Future<Output = T>, polls: usize) -> End<T> {
    catch_unwind(AssertUnwindSafe(|| {
        let mut future = pin!(future);
        let mut context = Context::from_waker(Waker::noop());
        for _ in 0..polls {
            if let Poll::Ready(output) = future.as_mut().poll(&mut context) {
                return End::Returned(output);
            }
        }
        End::Dropped
    }))
    .unwrap_or_else(|payload| End::Panicked(*payload.downcast().expect("a planted panic")))
}

/// Calls `attempt` with 0, 1, 2… polls until it says that its future ran to the end.
fn at_each_await_point(mut attempt: impl FnMut(usize) -> bool) {
    assert!((0..200).any(&mut attempt), "the future never ended");
}

/// No fault, or one in a provider, each paired with no fault, or one in a cleanup.
fn rigs(left_out: &[&str]) -> impl Iterator<Item = impl Fn() -> Rig> {
    let faults = |names: Vec<&'static str>| {
        let planted = names
            .into_iter()
            .filter(|name| !left_out.contains(name))
            .flat_map(|name| [Fault::Error(name), Fault::Panic(name)]);
        planted.chain([Fault::None]).collect::<Vec<_>>()
    };
    let with_cleanup = PROVIDERS.iter().filter(|(_, kind)| kind.is_some());
    let in_cleanups = faults(with_cleanup.map(|(name, _)| *name).collect());
    let in_providers = faults(PROVIDERS.iter().map(|(name, _)| *name).collect());
    in_providers.into_iter().flat_map(move |in_provider| {
        let in_cleanups = in_cleanups.clone().into_iter();
        in_cleanups.map(move |in_cleanup| move || Rig::new(in_provider, in_cleanup))
    })
}

/// Checks that the injector ended as the fault in its providers demands.
fn assert_ends_as_planted<T>(rig: &Rig, end: &End<Result<T, Injected>>) {
    match (rig.in_provider, end) {
        (_, End::Dropped) | (Fault::None, End::Returned(Ok(_))) => {}
        (Fault::Error(planted), End::Returned(Err(Injected(met))))
        | (Fault::Panic(planted), End::Panicked(met)) => assert_eq!(planted, *met, "{rig:?}"),
        (_, End::Panicked(met)) => panic!("the panic of `{met}` escaped: {rig:?}"),
        _ => panic!("the injector hid or invented an error: {rig:?}"),
    }
}

/// Runs `cleanup` to its end, and checks that it reports the planted fault and no other.
fn run_to_the_end(rig: &Rig, cleanup: AsyncCleanup) {
    let outcome: Result<(), CleanupError> = block_on(cleanup.run());
    match rig.in_cleanup {
        Fault::Error(name) | Fault::Panic(name) if rig.has_finished(name) => {
            let message = outcome.expect_err("the fault is reported").to_string();
            for (provider, _) in PROVIDERS {
                assert_eq!(message.contains(provider), provider == name, "{message}");
            }
        }
        _ => assert!(outcome.is_ok(), "{outcome:?}: {rig:?}"),
    }
    rig.assert_cleaned(&[Kind::Sync, Kind::Async]);
}

/// The matrix for an injector that returns its cleanup.
fn returned_cleanup_loses_nothing(
    left_out: &[&str],
    start: impl AsyncFn(Rig) -> Result<(App, AsyncCleanup), Injected>,
) {
    for new_rig in rigs(left_out) {
        at_each_await_point(|polls| {
            let rig = new_rig();
            let end = drive(start(rig.clone()), polls);
            assert_ends_as_planted(&rig, &end);
            let ended = !matches!(end, End::Dropped);
            match end {
                End::Returned(Ok((app, cleanup))) => {
                    for (name, _) in PROVIDERS {
                        assert_ne!(rig.has_finished(name), left_out.contains(&name));
                    }
                    drop(app);
                    run_to_the_end(&rig, cleanup);
                }
                End::Returned(Err(_)) | End::Panicked(_) => {
                    rig.assert_cleaned(&[Kind::Sync, Kind::Async])
                }
                End::Dropped => rig.assert_cleaned_until_dropped(),
            }
            ended
        });
    }
}

/// The matrix for an injector that pushes to its caller's cleanup, where nothing may be discarded.
fn callers_cleanup_loses_nothing(
    start: impl AsyncFn(Rig, &mut AsyncCleanup) -> Result<App, Injected>,
) {
    for new_rig in rigs(&[]) {
        at_each_await_point(|polls| {
            let (rig, mut cleanup) = (new_rig(), AsyncCleanup::default());
            let end = drive(start(rig.clone(), &mut cleanup), polls);
            assert_ends_as_planted(&rig, &end);
            let ended = !matches!(end, End::Dropped);
            drop(end);
            rig.assert_cleaned(&[]);
            run_to_the_end(&rig, cleanup);
            ended
        });
    }
}

#[test]
fn sequential_with_a_returned_cleanup() {
    returned_cleanup_loses_nothing(&[], graph::sequential);
}

#[test]
fn concurrent_with_a_returned_cleanup() {
    returned_cleanup_loses_nothing(&[], graph::concurrent);
}

#[test]
fn inside_an_async_factory() {
    let factory = graph::factory();
    returned_cleanup_loses_nothing(&EFFECTS, async |rig| factory.create(rig).await);
}

#[test]
fn sequential_with_the_callers_cleanup() {
    callers_cleanup_loses_nothing(graph::sequential_into);
}

#[test]
fn concurrent_with_the_callers_cleanup() {
    callers_cleanup_loses_nothing(graph::concurrent_into);
}

#[test]
fn a_shutdown_dropped_at_each_await_point_still_runs_the_sync_cleanups() {
    for new_rig in rigs(&[]).filter(|new_rig| new_rig().in_provider == Fault::None) {
        at_each_await_point(|polls| {
            let rig = new_rig();
            let (app, cleanup) = block_on(graph::concurrent(rig.clone())).unwrap();
            drop(app);
            let end = drive(cleanup.run(), polls);
            assert!(!matches!(end, End::Panicked(_)), "{rig:?}");
            rig.assert_cleaned_until_dropped();
            matches!(end, End::Returned(_))
        });
    }
}
