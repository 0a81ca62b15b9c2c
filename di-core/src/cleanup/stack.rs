use alloc::vec::Vec;

/// One thing to undo, and the provider that returned it.
pub(super) struct Step<A> {
    pub provider: Option<&'static str>,
    pub action: A,
}

/// Steps in the order in which they were pushed.
pub(super) struct Stack<A> {
    /// Inline, because a provider's own cleanup has exactly one step.
    bottom: Option<Step<A>>,
    above: Vec<Step<A>>,
}

impl<A> Default for Stack<A> {
    #[inline]
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl<A> Stack<A> {
    #[inline]
    pub fn with_capacity(steps: usize) -> Self {
        Self {
            bottom: None,
            above: Vec::with_capacity(steps.saturating_sub(1)),
        }
    }

    #[inline]
    pub fn of(action: A) -> Self {
        Self {
            bottom: Some(Step {
                provider: None,
                action,
            }),
            above: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        usize::from(self.bottom.is_some()) + self.above.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bottom.is_none()
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Step<A>> {
        self.above.pop().or_else(|| self.bottom.take())
    }

    /// Moves `other`'s steps on top. Those that an inner injector has named keep their names.
    #[inline]
    pub fn append<B>(
        &mut self,
        other: &mut Stack<B>,
        provider: Option<&'static str>,
        convert: impl Fn(B) -> A,
    ) {
        let mut push = |step: Step<B>| {
            let step = Step {
                provider: step.provider.or(provider),
                action: convert(step.action),
            };
            match self.bottom {
                None => self.bottom = Some(step),
                Some(_) => self.above.push(step),
            }
        };
        if let Some(step) = other.bottom.take() {
            push(step);
        }
        if !other.above.is_empty() {
            other.above.drain(..).for_each(push);
        }
    }
}
