//! The run-time half of `#[concurrent]`: which steps are due.
//!
//! The expansion sweeps over its steps in dependency order and runs those that are due, so one sweep
//! finishes all that can finish. Until a future is pending, that order is enough: every step is due,
//! and nothing is counted. From then on, a step is due when its last wait ends, and
//! again when it is woken.

use super::{TypeOf, steps::Steps, wakers::Wakers};
use alloc::{boxed::Box, vec, vec::Vec};
use core::{
    future::poll_fn,
    mem,
    pin::Pin,
    task::{Context, Poll},
};

/// For each step, the later steps that wait for it.
type Waiters = &'static [&'static [usize]];

/// For how many polls in which nothing finishes the woken steps still go in their own order.
const PATIENCE: u8 = 16;

pub struct Schedule<const WORDS: usize> {
    waiters: Waiters,
    wakers: Wakers<WORDS>,
    /// `None` until a future is pending.
    progress: Option<Box<Progress<WORDS>>>,
    has_yielded: bool,
}

impl<const WORDS: usize> Schedule<WORDS> {
    #[inline]
    pub async fn start(waiters: Waiters) -> Self {
        Self {
            waiters,
            wakers: poll_fn(|context| Poll::Ready(Wakers::new(context.waker()))).await,
            progress: None,
            has_yielded: false,
        }
    }

    /// A sweep skips a word in which nothing is due.
    #[inline]
    pub fn any_due(&self, word: usize) -> bool {
        match &self.progress {
            None => true,
            Some(progress) => progress.due.any_in(word),
        }
    }

    #[inline]
    pub fn is_due(&self, step: usize) -> bool {
        match &self.progress {
            None => true,
            Some(progress) => progress.due.contains(step),
        }
    }

    /// Whether an async step is due; if so, it gets its waker. Doing that here leaves no call
    /// between making its future and the first poll, so LLVM can merge the two.
    #[inline]
    pub fn enter(&mut self, step: usize) -> bool {
        match &mut self.progress {
            None => true,
            Some(progress) if progress.due.contains(step) => {
                progress.enter(step, &mut self.wakers);
                true
            }
            Some(_) => false,
        }
    }

    /// Polls a step's future. Once it is done, drops it and finishes the step.
    #[inline]
    pub fn poll<F: Future>(
        &mut self,
        step: usize,
        mut slot: Pin<&mut Option<F>>,
    ) -> Option<F::Output> {
        let future = slot.as_mut().as_pin_mut()?;
        let mut context = Context::from_waker(self.wakers.of(step));
        let Poll::Ready(output) = future.poll(&mut context) else {
            if self.progress.is_none() {
                self.begin_counting(step);
            }
            return None;
        };
        slot.set(None);
        self.finish(step);
        Some(output)
    }

    #[inline]
    pub fn finish(&mut self, step: usize) {
        if let Some(progress) = &mut self.progress {
            progress.finish(step, &mut self.wakers);
        }
    }

    #[cold]
    #[inline(never)]
    fn begin_counting(&mut self, pending: usize) {
        self.wakers.leave_first_to(pending);
        self.progress = Some(Box::new(Progress::new(self.waiters, pending)));
    }

    /// After a sweep, an unfinished step is in flight or waits for one that is.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.progress
            .as_ref()
            .is_none_or(|progress| progress.in_flight == Steps::NONE)
    }

    /// A step that awaits in the sweep itself may have used up the task's wake.
    #[inline]
    pub fn may_have_yielded(&mut self) {
        self.has_yielded = true;
    }

    /// Waits until a step is woken. It yields first, so a step that wakes itself cannot starve the
    /// executor; a wake during the sweep has already reached the task.
    pub async fn idle(&mut self) {
        let Some(progress) = &mut self.progress else {
            return;
        };
        if progress.postponed != Steps::NONE {
            progress.due = mem::replace(&mut progress.postponed, Steps::NONE);
            return;
        }
        let mut has_yielded = mem::take(&mut self.has_yielded);
        poll_fn(|context| {
            if !mem::replace(&mut has_yielded, true) {
                return Poll::Pending;
            }
            if self.wakers.belong_to(context.waker()) {
                progress.due = self.wakers.take_woken().intersection(&progress.in_flight);
            } else {
                // The future moved to another task: every step must register with that one.
                self.wakers = Wakers::new(context.waker());
                progress.due = progress.in_flight;
            }
            if progress.due == Steps::NONE {
                Poll::Pending
            } else {
                progress.take_turns();
                Poll::Ready(())
            }
        })
        .await;
    }
}

/// Runs part of a sweep. The expansion puts it in a closure to keep the injector's future short.
#[inline(always)]
pub fn sweep(steps: impl FnOnce()) {
    steps();
}

impl<T, E> TypeOf<Result<T, E>> {
    /// As [`sweep`], for steps in which `?` converts to the injector's error.
    #[inline(always)]
    pub fn try_sweep(self, steps: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        steps()
    }
}

struct Progress<const WORDS: usize> {
    waiters: Waiters,
    /// How many unfinished steps each step still waits for.
    waits: Vec<u32>,
    /// A sweep passes each step once, so one that has run stays in here until the sweep is over.
    due: Steps<WORDS>,
    in_flight: Steps<WORDS>,
    /// Woken steps that are left to a second sweep in the same poll.
    postponed: Steps<WORDS>,
    /// How often steps were woken since one last finished.
    fruitless_polls: u8,
    /// Where the next turn starts, once steps take turns.
    next_turn: usize,
}

impl<const WORDS: usize> Progress<WORDS> {
    /// The steps before `pending` have finished, and those after it have not started.
    fn new(waiters: Waiters, pending: usize) -> Self {
        let mut progress = Self {
            waiters,
            waits: vec![0; waiters.len()],
            due: Steps::ALL,
            in_flight: Steps::NONE,
            postponed: Steps::NONE,
            fruitless_polls: 0,
            next_turn: 0,
        };
        for &waiter in waiters[pending..].iter().copied().flatten() {
            progress.waits[waiter] += 1;
        }
        for (step, &waits) in progress.waits.iter().enumerate() {
            if waits > 0 {
                progress.due.remove(step);
            }
        }
        progress.in_flight.insert(pending);
        progress
    }

    /// A step that is woken again and again may use up the task's budget, as tokio counts it, on every
    /// poll. So when nothing has finished for a while, each woken step goes first in turn.
    fn take_turns(&mut self) {
        if self.fruitless_polls < PATIENCE {
            self.fruitless_polls += 1;
            return;
        }
        let (before, after) = self.due.split_at(self.next_turn);
        if after != Steps::NONE {
            (self.postponed, self.due) = (before, after);
        }
        self.next_turn = self.due.first().map_or(0, |leader| leader + 1);
    }

    #[cold]
    #[inline(never)]
    fn enter(&mut self, step: usize, wakers: &mut Wakers<WORDS>) {
        self.in_flight.insert(step);
        wakers.lend(step);
    }

    #[cold]
    #[inline(never)]
    fn finish(&mut self, step: usize, wakers: &mut Wakers<WORDS>) {
        self.fruitless_polls = 0;
        self.in_flight.remove(step);
        wakers.take_back(step);
        for &waiter in self.waiters[step] {
            self.waits[waiter] -= 1;
            if self.waits[waiter] == 0 {
                self.due.insert(waiter);
            }
        }
    }
}
