use alloc::{boxed::Box, sync::Arc};
use core::{fmt, pin::Pin};

/// Builds an `R` per call, from one argument `A` or a tuple of them.
///
/// Each call builds `R`'s own provider, all that is `scoped` or needs `A`, and all that needs
/// those. The rest is built once, with the injector, and shared.
///
/// ```
/// use di_core::{Factory, inject, provider};
///
/// struct Greeting(&'static str);
/// struct Name(&'static str);
///
/// #[provider]
/// fn line(greeting: &Greeting, name: Name) -> String {
///     format!("{}, {}", greeting.0, name.0)
/// }
///
/// inject! {
///     fn lines(greeting: Greeting) -> Factory<String, Name> { line }
/// }
///
/// assert_eq!(lines(Greeting("hello")).create(Name("world")), "hello, world");
/// ```
pub struct Factory<R, A = ()>(Arc<dyn Fn(A) -> R + Send + Sync>);

impl<R, A> Factory<R, A> {
    /// Wraps `create`. Injectors do this for you; it is here for calling providers by hand.
    pub fn new(create: impl Fn(A) -> R + Send + Sync + 'static) -> Self {
        Self(Arc::new(create))
    }

    /// Builds one `R`.
    #[inline]
    pub fn create(&self, argument: A) -> R {
        (self.0)(argument)
    }
}

type Creation<R> = Pin<Box<dyn Future<Output = R> + Send>>;

/// A [`Factory`] whose per-call providers may be `async`. Each call boxes one future.
pub struct AsyncFactory<R, A = ()>(Factory<Creation<R>, A>);

impl<R, A> AsyncFactory<R, A> {
    /// Wraps `create`. Injectors do this for you; it is here for calling providers by hand.
    pub fn new<F>(create: impl Fn(A) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = R> + Send + 'static,
    {
        Self(Factory::new(move |argument| {
            Box::pin(create(argument)) as Creation<R>
        }))
    }

    /// Builds one `R`. The future does not borrow the factory, so it can be spawned.
    pub fn create(&self, argument: A) -> impl Future<Output = R> + Send + use<R, A> {
        self.0.create(argument)
    }
}

impl<R, A> Clone for Factory<R, A> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<R, A> Clone for AsyncFactory<R, A> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R, A> fmt::Debug for Factory<R, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Factory").finish_non_exhaustive()
    }
}

impl<R, A> fmt::Debug for AsyncFactory<R, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncFactory").finish_non_exhaustive()
    }
}
