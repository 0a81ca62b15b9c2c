//! The run-time half of `#[concurrent]`: which steps are due, and who woke them.
//!
//! The expansion sweeps over its steps in dependency order and runs those that are due, so one sweep
//! finishes all that can finish. A step is due when its last wait ends, and again when it is woken.

use alloc::{sync::Arc, task::Wake, vec::Vec};
use core::{
    future::poll_fn,
    pin::Pin,
    sync::atomic::{AtomicU32, AtomicUsize, Ordering},
    task::{Context, Poll, Waker},
};

/// Steps per word of a bit set. A sweep skips a word in which nothing is due.
const WORD: usize = 32;

const fn bit(step: usize) -> u32 {
    1 << (step % WORD)
}

pub struct Schedule<const STEPS: usize, const WORDS: usize> {
    /// How many unfinished steps each step still waits for.
    waits: [u16; STEPS],
    due: [u32; WORDS],
    in_flight: [u32; WORDS],
    wakers: Wakers<WORDS>,
}

impl<const STEPS: usize, const WORDS: usize> Schedule<STEPS, WORDS> {
    #[inline]
    pub async fn start(waits: &[u16; STEPS], due: [u32; WORDS]) -> Self {
        let wakers = poll_fn(|context| Poll::Ready(Wakers::new(context.waker()))).await;
        Self {
            waits: *waits,
            due,
            in_flight: [0; WORDS],
            wakers,
        }
    }

    #[inline]
    pub fn any_due(&self, word: usize) -> bool {
        self.due[word] != 0
    }

    #[inline]
    pub fn take_due(&mut self, step: usize) -> bool {
        let was_due = self.due[step / WORD] & bit(step) != 0;
        self.due[step / WORD] &= !bit(step);
        was_due
    }

    /// Polls a step's future, and drops it once it is done.
    #[inline]
    pub fn poll<F: Future>(
        &mut self,
        step: usize,
        mut slot: Pin<&mut Option<F>>,
    ) -> Option<F::Output> {
        let future = slot.as_mut().as_pin_mut()?;
        let is_first_poll = self.in_flight[step / WORD] & bit(step) == 0;
        let waker = if is_first_poll {
            self.wakers.lend_spare(step)
        } else {
            self.wakers.of(step)
        };
        let Poll::Ready(output) = future.poll(&mut Context::from_waker(waker)) else {
            if is_first_poll {
                self.wakers.keep_spare(step);
                self.in_flight[step / WORD] |= bit(step);
            }
            return None;
        };
        self.in_flight[step / WORD] &= !bit(step);
        slot.set(None);
        Some(output)
    }

    /// Ends one of the waits of each of `steps`.
    #[inline]
    pub fn release(&mut self, steps: &[usize]) {
        for &step in steps {
            self.waits[step] -= 1;
            if self.waits[step] == 0 {
                self.due[step / WORD] |= bit(step);
            }
        }
    }

    /// After a sweep, an unfinished step is in flight or waits for one that is.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.in_flight == [0; WORDS]
    }

    /// Waits until a step is woken. It always yields first, so a step that wakes itself cannot
    /// starve the executor; a wake during the sweep has already reached the task.
    pub async fn idle(&mut self) {
        let mut has_yielded = false;
        poll_fn(|context| {
            if !core::mem::replace(&mut has_yielded, true) {
                return Poll::Pending;
            }
            if self.wakers.belong_to(context.waker()) {
                for (word, woken) in self.wakers.shared.woken.iter().enumerate() {
                    self.due[word] = woken.swap(0, Ordering::AcqRel) & self.in_flight[word];
                }
            } else {
                // The future moved to another task: every step must register with that one.
                self.wakers = Wakers::new(context.waker());
                self.due = self.in_flight;
            }
            if self.due == [0; WORDS] {
                Poll::Pending
            } else {
                Poll::Ready(())
            }
        })
        .await;
    }
}

/// One waker per step in flight. Steps that are ready at once share a spare, and allocate nothing.
struct Wakers<const WORDS: usize> {
    shared: Arc<Shared<WORDS>>,
    /// The addresses in the task's waker. `will_wake` may deny a waker's own clone.
    task_identity: (usize, usize),
    spare: (Arc<StepWaker<WORDS>>, Waker),
    kept: Vec<Option<Waker>>,
}

struct Shared<const WORDS: usize> {
    task: Waker,
    woken: [AtomicU32; WORDS],
}

struct StepWaker<const WORDS: usize> {
    shared: Arc<Shared<WORDS>>,
    step: AtomicUsize,
}

impl<const WORDS: usize> Wake for StepWaker<WORDS> {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        let step = self.step.load(Ordering::Relaxed);
        self.shared.woken[step / WORD].fetch_or(bit(step), Ordering::AcqRel);
        self.shared.task.wake_by_ref();
    }
}

fn identity(waker: &Waker) -> (usize, usize) {
    (
        waker.data().addr(),
        core::ptr::from_ref(waker.vtable()).addr(),
    )
}

impl<const WORDS: usize> Wakers<WORDS> {
    fn new(task: &Waker) -> Self {
        let woken = [const { AtomicU32::new(0) }; WORDS];
        let shared = Arc::new(Shared {
            task: task.clone(),
            woken,
        });
        Self {
            spare: Self::make(&shared, 0),
            shared,
            task_identity: identity(task),
            kept: Vec::new(),
        }
    }

    fn make(shared: &Arc<Shared<WORDS>>, step: usize) -> (Arc<StepWaker<WORDS>>, Waker) {
        let waker = Arc::new(StepWaker {
            shared: Arc::clone(shared),
            step: AtomicUsize::new(step),
        });
        (Arc::clone(&waker), Waker::from(waker))
    }

    fn belong_to(&self, task: &Waker) -> bool {
        // The addresses prove identity only while our clone keeps the same task alive.
        let clone_holds_task = self.shared.task.data() == task.data();
        self.shared.task.will_wake(task)
            || (clone_holds_task && self.task_identity == identity(task))
    }

    #[inline]
    fn lend_spare(&mut self, step: usize) -> &Waker {
        // Beyond our own two, a finished step left a clone behind, which must not wake this one.
        if Arc::strong_count(&self.spare.0) > 2 {
            self.replace_spare();
        }
        self.spare.0.step.store(step, Ordering::Relaxed);
        &self.spare.1
    }

    #[cold]
    fn replace_spare(&mut self) -> Waker {
        core::mem::replace(&mut self.spare, Self::make(&self.shared, 0)).1
    }

    #[inline(never)]
    fn keep_spare(&mut self, step: usize) {
        let waker = self.replace_spare();
        self.kept.resize(WORDS * WORD, None);
        self.kept[step] = Some(waker);
    }

    #[inline(never)]
    fn of(&mut self, step: usize) -> &Waker {
        self.kept.resize(WORDS * WORD, None);
        self.kept[step].get_or_insert_with(|| Self::make(&self.shared, step).1)
    }
}
