use alloc::vec::Vec;
use core::mem;

/// One thing to undo, and the provider that returned it.
pub(super) struct Step<A> {
    pub provider: Option<&'static str>,
    pub action: A,
}

/// Steps in the order in which they were pushed.
#[derive(Default)]
pub(super) enum Stack<A> {
    #[default]
    Empty,
    /// A provider's own cleanup, which needs no list.
    One(A),
    Many(Vec<Step<A>>),
}

impl<A> Stack<A> {
    #[inline]
    pub fn with_capacity(steps: usize) -> Self {
        Self::Many(Vec::with_capacity(steps))
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::One(_) => 1,
            Self::Many(steps) => steps.len(),
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Step<A>> {
        match self {
            Self::Many(steps) => steps.pop(),
            _ => match mem::take(self) {
                Self::One(action) => Some(Step {
                    provider: None,
                    action,
                }),
                _ => None,
            },
        }
    }

    /// Pops every step. If `each` panics, those that it has not had yet are still here.
    #[inline]
    pub fn drain(&mut self, mut each: impl FnMut(Step<A>)) {
        if let Self::Many(steps) = self {
            while let Some(step) = steps.pop() {
                each(step);
            }
        } else if let Some(step) = self.pop() {
            each(step);
        }
    }

    fn into_steps(self) -> Vec<Step<A>> {
        match self {
            Self::Empty => Vec::new(),
            Self::One(action) => alloc::vec![Step {
                provider: None,
                action
            }],
            Self::Many(steps) => steps,
        }
    }

    /// Moves `other`'s steps on top.
    #[inline(always)]
    pub fn append<B>(
        &mut self,
        other: Stack<B>,
        provider: Option<&'static str>,
        convert: impl Fn(B) -> A,
    ) {
        match other {
            Stack::One(action) => self.push(provider, convert(action)),
            other => self.append_any(other, provider, convert),
        }
    }

    /// An injector's usual case. Its arguments fit in registers, and it needs no stack frame.
    #[inline(never)]
    fn push(&mut self, provider: Option<&'static str>, action: A) {
        match self {
            Self::Many(steps) if steps.len() < steps.capacity() => {
                steps.push(Step { provider, action });
            }
            _ => self.grow_and_push(provider, action),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, provider: Option<&'static str>, action: A) {
        let mut steps = mem::take(self).into_steps();
        steps.push(Step { provider, action });
        *self = Self::Many(steps);
    }

    /// Steps that an inner injector has named keep their names.
    #[cold]
    #[inline(never)]
    fn append_any<B>(
        &mut self,
        other: Stack<B>,
        provider: Option<&'static str>,
        convert: impl Fn(B) -> A,
    ) {
        let mut steps = mem::take(self).into_steps();
        let named = |step: Step<B>| Step {
            provider: step.provider.or(provider),
            action: convert(step.action),
        };
        steps.extend(other.into_steps().into_iter().map(named));
        *self = Self::Many(steps);
    }
}
