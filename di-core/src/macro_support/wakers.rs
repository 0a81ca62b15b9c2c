//! Wakers that tell a `#[concurrent]` injector which of its steps was woken.

use super::steps::{AtomicSteps, Steps};
use alloc::{sync::Arc, task::Wake, vec::Vec};
use core::{
    ptr,
    sync::atomic::{AtomicBool, AtomicUsize, Ordering},
    task::Waker,
};

/// One waker per step in flight, which stays the same for as long as the task does.
pub(super) struct Wakers<const WORDS: usize> {
    shared: Arc<Shared<WORDS>>,
    /// The addresses in the task's waker. `will_wake` may deny a waker's own clone.
    task_identity: (usize, usize),
    /// Serves every step until one is pending, which keeps it.
    first: Waker,
    keeper_of_first: Option<usize>,
    lent: Vec<Option<Handle<WORDS>>>,
    /// Left by finished steps to later ones.
    spare: Vec<Handle<WORDS>>,
}

/// Doubles as the first waker, so that steps that are ready at once cost one allocation in all.
struct Shared<const WORDS: usize> {
    task: Waker,
    is_first_woken: AtomicBool,
    woken: AtomicSteps<WORDS>,
}

impl<const WORDS: usize> Wake for Shared<WORDS> {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        // A swap, unlike a store, also passes on what an earlier wake released.
        self.is_first_woken.swap(true, Ordering::AcqRel);
        self.task.wake_by_ref();
    }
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
        self.shared.woken.insert(self.step.load(Ordering::Relaxed));
        self.shared.task.wake_by_ref();
    }
}

/// A waker, and a way into it.
struct Handle<const WORDS: usize> {
    inner: Arc<StepWaker<WORDS>>,
    waker: Waker,
}

impl<const WORDS: usize> Handle<WORDS> {
    fn new(shared: &Arc<Shared<WORDS>>) -> Self {
        let inner = Arc::new(StepWaker {
            shared: Arc::clone(shared),
            step: AtomicUsize::new(0),
        });
        let waker = Waker::from(Arc::clone(&inner));
        Self { inner, waker }
    }
}

#[inline]
fn identity(waker: &Waker) -> (usize, usize) {
    (waker.data().addr(), ptr::from_ref(waker.vtable()).addr())
}

impl<const WORDS: usize> Wakers<WORDS> {
    #[inline]
    pub fn new(task: &Waker) -> Self {
        let shared = Arc::new(Shared {
            task: task.clone(),
            is_first_woken: AtomicBool::new(false),
            woken: AtomicSteps::new(),
        });
        Self {
            first: Waker::from(Arc::clone(&shared)),
            shared,
            task_identity: identity(task),
            keeper_of_first: None,
            lent: Vec::new(),
            spare: Vec::new(),
        }
    }

    #[inline]
    pub fn belong_to(&self, task: &Waker) -> bool {
        // The addresses prove identity only while our clone keeps the same task alive.
        let clone_holds_task = self.shared.task.data() == task.data();
        self.shared.task.will_wake(task)
            || (clone_holds_task && self.task_identity == identity(task))
    }

    #[inline]
    pub fn of(&self, step: usize) -> &Waker {
        match self.lent.get(step) {
            Some(Some(handle)) => &handle.waker,
            _ => &self.first,
        }
    }

    pub fn leave_first_to(&mut self, step: usize) {
        self.keeper_of_first = Some(step);
    }

    /// Gives a step a waker of its own, unless it has one.
    #[inline]
    pub fn lend(&mut self, step: usize) {
        if self.keeper_of_first == Some(step) {
            return;
        }
        if self.lent.is_empty() {
            self.lent.resize_with(Steps::<WORDS>::CAPACITY, || None);
        }
        self.lent[step].get_or_insert_with(|| {
            let spare = self.spare.pop();
            let handle = spare.unwrap_or_else(|| Handle::new(&self.shared));
            handle.inner.step.store(step, Ordering::Relaxed);
            handle
        });
    }

    #[inline]
    pub fn take_back(&mut self, step: usize) {
        // Beyond the handle's own two, the step left a clone behind, which must not wake another.
        if let Some(handle) = self.lent.get_mut(step).and_then(Option::take)
            && Arc::strong_count(&handle.inner) == 2
        {
            self.spare.push(handle);
        }
    }

    /// The steps that were woken since the last call, finished or not.
    #[inline]
    pub fn take_woken(&self) -> Steps<WORDS> {
        let mut woken = self.shared.woken.take();
        if let Some(keeper) = self.keeper_of_first
            && self.shared.is_first_woken.swap(false, Ordering::AcqRel)
        {
            woken.insert(keeper);
        }
        woken
    }
}
