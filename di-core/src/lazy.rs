use alloc::{boxed::Box, sync::Arc};
use core::fmt;
use std::sync::LazyLock;

/// A value that is built on first use, once, even from many threads. Clones share it.
///
/// Where building it can fail, ask for `Lazy<Result<T, E>>`, which keeps its first result.
///
/// ```
/// use di_core::{Lazy, inject, provider};
///
/// struct Index(Vec<u32>);
///
/// #[provider]
/// fn index() -> Index {
///     Index((0..1000).collect())
/// }
///
/// inject! {
///     fn init() -> Lazy<Index> { index }
/// }
///
/// let lazy = init(); // `index` has not run yet
/// assert_eq!(lazy.get().0.len(), 1000);
/// ```
pub struct Lazy<T>(State<T>);

type Build<T> = Box<dyn FnOnce() -> T + Send>;

enum State<T> {
    Deferred(Arc<LazyLock<T, Build<T>>>),
    /// Shared with a taker that needed the value at once.
    Built(Arc<T>),
}

impl<T> Lazy<T> {
    /// Defers `build`. Injectors do this for you; it is here for calling providers by hand.
    pub fn new(build: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(State::Deferred(Arc::new(LazyLock::new(Box::new(build)))))
    }

    pub(crate) fn built(value: Arc<T>) -> Self {
        Self(State::Built(value))
    }

    /// The value, built now if this is its first use.
    ///
    /// # Panics
    ///
    /// If a provider panics while building the value, on that call and on every later one.
    #[must_use]
    pub fn get(&self) -> &T {
        match &self.0 {
            State::Deferred(value) => value,
            State::Built(value) => value,
        }
    }
}

impl<T> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            State::Deferred(value) => State::Deferred(Arc::clone(value)),
            State::Built(value) => State::Built(Arc::clone(value)),
        })
    }
}

impl<T> fmt::Debug for Lazy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lazy").finish_non_exhaustive()
    }
}
