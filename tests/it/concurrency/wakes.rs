//! Only the providers that were woken are polled, and no wake is lost.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Wake, Waker};

use di_core::inject;

/// Holds a provider until it is opened, and counts that provider's polls.
#[derive(Default)]
struct Gate {
    open: AtomicBool,
    polls: AtomicUsize,
    waker: Mutex<Option<Waker>>,
}

impl Gate {
    async fn pass(&self) {
        poll_fn(|context| {
            self.polls.fetch_add(1, SeqCst);
            *self.waker.lock().unwrap() = Some(context.waker().clone());
            if self.open.load(SeqCst) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
    }

    fn waker(&self) -> Waker {
        self.waker.lock().unwrap().clone().expect("it was polled")
    }

    fn open(&self) {
        self.open.store(true, SeqCst);
        self.waker().wake();
    }
}

#[derive(Default)]
struct Gates([Gate; 4]);

impl Gates {
    fn polls(&self) -> [usize; 4] {
        self.0.each_ref().map(|gate| gate.polls.load(SeqCst))
    }
}

/// Stands for an executor's task.
#[derive(Default)]
struct Task {
    woken: AtomicBool,
}

impl Wake for Task {
    fn wake(self: Arc<Self>) {
        self.woken.store(true, SeqCst);
    }
}

impl Task {
    fn poll<T>(self: &Arc<Self>, future: Pin<&mut impl Future<Output = T>>) -> Poll<T> {
        self.woken.store(false, SeqCst);
        future.poll(&mut Context::from_waker(&self.clone().into()))
    }

    /// Polls for as long as the future asks for it.
    fn run<T>(self: &Arc<Self>, mut future: Pin<&mut impl Future<Output = T>>) -> Poll<T> {
        for _ in 0..100 {
            let poll = self.poll(future.as_mut());
            if poll.is_ready() || !self.woken.load(SeqCst) {
                return poll;
            }
        }
        panic!("the future keeps waking itself");
    }
}

struct First;
struct Second;
struct Third;
struct AfterFirst;

inject! {
    #[concurrent]
    async fn start(gates: &Gates) -> (Second, Third, AfterFirst) {
        async |gates: &Gates| -> First { gates.0[0].pass().await; First },
        async |gates: &Gates| -> Second { gates.0[1].pass().await; Second },
        async |gates: &Gates| -> Third { gates.0[2].pass().await; Third },
        async |gates: &Gates, _first: First| -> AfterFirst { gates.0[3].pass().await; AfterFirst },
    }
}

#[test]
fn a_wake_polls_its_own_provider_and_those_that_it_unblocks() {
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = pin!(start(&gates));
    assert_eq!(gates.polls(), [0, 0, 0, 0]);
    assert!(task.run(future.as_mut()).is_pending());
    assert_eq!(gates.polls(), [1, 1, 1, 0]);
    for (gate, polls) in [(1, [1, 2, 1, 0]), (0, [2, 2, 1, 1]), (3, [2, 2, 1, 2])] {
        gates.0[gate].open();
        assert!(task.woken.load(SeqCst));
        assert!(task.run(future.as_mut()).is_pending());
        assert_eq!(gates.polls(), polls);
    }
    gates.0[2].open();
    assert!(task.run(future).is_ready());
    assert_eq!(gates.polls(), [2, 2, 2, 2]);
}

#[test]
fn a_poll_without_a_wake_polls_no_provider() {
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = pin!(start(&gates));
    for _ in 0..3 {
        assert!(task.run(future.as_mut()).is_pending());
    }
    assert_eq!(gates.polls(), [1, 1, 1, 0]);
}

#[test]
fn many_wakes_of_one_provider_give_one_poll() {
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = pin!(start(&gates));
    assert!(task.run(future.as_mut()).is_pending());
    for _ in 0..5 {
        gates.0[2].waker().wake();
    }
    assert!(task.run(future).is_pending());
    assert_eq!(gates.polls(), [1, 1, 2, 0]);
}

#[test]
fn a_future_that_moved_to_another_task_wakes_that_task() {
    let gates = Gates::default();
    let [old, new]: [Arc<Task>; 2] = Default::default();
    let mut future = pin!(start(&gates));
    assert!(old.run(future.as_mut()).is_pending());
    assert!(new.run(future).is_pending());
    gates.0[0].open();
    assert!(new.woken.load(SeqCst) && !old.woken.load(SeqCst));
}

#[test]
fn late_wakes_are_harmless() {
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = Box::pin(start(&gates));
    assert!(task.run(future.as_mut()).is_pending());
    gates.0[1].open();
    assert!(task.run(future.as_mut()).is_pending());
    gates.0[1].waker().wake();
    assert!(task.run(future.as_mut()).is_pending());
    drop(future);
    gates.0[0].open();
    assert_eq!(gates.polls(), [1, 2, 1, 0]);
}

#[test]
fn a_provider_that_yields_gives_the_thread_back_to_the_executor() {
    inject! {
        #[concurrent]
        async fn spin(gates: &Gates) -> (First, Second) {
            async |gates: &Gates| -> First {
                while gates.0[0].polls.fetch_add(1, SeqCst) < 10_000 {
                    crate::journal::yield_now().await;
                }
                First
            },
            async || -> Second { Second },
        }
    }
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    assert!(task.poll(pin!(spin(&gates))).is_pending());
    assert!(task.woken.load(SeqCst));
}

#[test]
fn wakes_stay_precise_through_a_nested_injector() {
    inject! {
        #[concurrent]
        async fn outer(gates: &Gates) -> (Second, Third, AfterFirst) {
            async |gates: &Gates| -> (Second, Third, AfterFirst) { start(gates).await },
        }
    }
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = pin!(outer(&gates));
    assert!(task.run(future.as_mut()).is_pending());
    gates.0[0].open();
    assert!(task.run(future).is_pending());
    assert_eq!(gates.polls(), [2, 1, 1, 1]);
}

#[test]
fn the_waker_of_a_first_poll_serves_until_its_provider_finishes() {
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = pin!(start(&gates));
    assert!(task.run(future.as_mut()).is_pending());
    let wakers = [0, 1].map(|gate| gates.0[gate].waker());
    for (gate, polls) in [(0, [2, 1]), (1, [2, 2]), (0, [3, 2]), (1, [3, 3])] {
        wakers[gate].wake_by_ref();
        assert!(task.woken.load(SeqCst));
        assert!(task.run(future.as_mut()).is_pending());
        assert_eq!(gates.polls(), [polls[0], polls[1], 1, 0]);
    }
}

#[test]
fn any_provider_may_be_the_first_that_is_pending() {
    for (closed, before, after) in [
        (0, [1, 1, 1, 0], [2, 1, 1, 1]),
        (1, [1, 1, 1, 1], [1, 2, 1, 1]),
        (2, [1, 1, 1, 1], [1, 1, 2, 1]),
        (3, [1, 1, 1, 1], [1, 1, 1, 2]),
    ] {
        let (gates, task) = (Gates::default(), Arc::<Task>::default());
        for (at, gate) in gates.0.iter().enumerate() {
            gate.open.store(at != closed, SeqCst);
        }
        let mut future = pin!(start(&gates));
        assert!(task.run(future.as_mut()).is_pending());
        assert_eq!(gates.polls(), before);
        gates.0[closed].open();
        assert!(task.woken.load(SeqCst));
        assert!(task.run(future).is_ready());
        assert_eq!(gates.polls(), after);
    }
}

#[test]
fn providers_that_are_ready_at_once_finish_in_one_poll() {
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    for gate in &gates.0 {
        gate.open.store(true, SeqCst);
    }
    assert!(task.poll(pin!(start(&gates))).is_ready());
    assert_eq!(gates.polls(), [1, 1, 1, 1]);
}

#[test]
fn a_wake_before_a_move_to_another_task_is_not_lost() {
    let gates = Gates::default();
    let [old, new]: [Arc<Task>; 2] = Default::default();
    let mut future = pin!(start(&gates));
    assert!(old.run(future.as_mut()).is_pending());
    gates.0[0].open();
    assert!(new.run(future.as_mut()).is_pending());
    assert_eq!(gates.polls(), [2, 2, 2, 1]);
    gates.0[3].open();
    assert!(new.run(future).is_pending());
    assert_eq!(gates.polls(), [2, 2, 2, 2]);
}

#[test]
fn a_finished_providers_waker_is_reused_only_if_it_kept_no_clone() {
    struct AfterSecond;
    inject! {
        #[concurrent]
        async fn chain(gates: &Gates) -> (First, AfterSecond) {
            async |gates: &Gates| -> First { gates.0[0].pass().await; First },
            async |gates: &Gates| -> Second { gates.0[1].pass().await; Second },
            async |gates: &Gates, _second: Second| -> AfterSecond { gates.0[2].pass().await; AfterSecond },
        }
    }
    let (gates, task) = (Gates::default(), Arc::<Task>::default());
    let mut future = pin!(chain(&gates));
    assert!(task.run(future.as_mut()).is_pending());
    gates.0[1].open();
    assert!(task.run(future.as_mut()).is_pending());
    gates.0[1].waker().wake();
    assert!(task.run(future).is_pending());
    assert_eq!(gates.polls(), [1, 2, 1, 0]);

    inject! {
        #[concurrent]
        async fn reusing(gates: &Gates) -> (First, AfterSecond) {
            async |gates: &Gates| -> First { gates.0[0].pass().await; First },
            async || -> Second { crate::journal::yield_now().await; Second },
            async |gates: &Gates, _second: Second| -> AfterSecond { gates.0[2].pass().await; AfterSecond },
        }
    }
    let gates = Gates::default();
    let mut future = pin!(reusing(&gates));
    assert!(task.run(future.as_mut()).is_pending());
    gates.0[2].open();
    assert!(task.run(future).is_pending());
    assert_eq!(gates.polls(), [1, 0, 2, 0]);
}
