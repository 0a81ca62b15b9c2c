//! Zero-sized stand-ins for types that an expansion cannot name.
//!
//! A type's spelling is valid only where the user wrote it. So an expansion creates a [`TypeOf`] and
//! lets inference tie it to the real type, in code that never runs.

use core::marker::PhantomData;
#[cfg(feature = "alloc")]
use {
    crate::{AsyncFactory, Error, Factory, error::BoxError},
    alloc::{boxed::Box, rc::Rc, sync::Arc},
};

pub struct TypeOf<T: ?Sized>(PhantomData<fn() -> PhantomData<T>>);

impl<T: ?Sized> Clone for TypeOf<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for TypeOf<T> {}

pub(super) const fn never_run() -> ! {
    panic!("di-core ran code that is only for type checking; please report this bug")
}

pub const fn type_of<T: ?Sized>(_: &T) -> TypeOf<T> {
    TypeOf::new()
}

pub fn output_of<F: Future>(_: F) -> F::Output {
    never_run()
}

impl<T: ?Sized> TypeOf<T> {
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    pub const fn value(self) -> T
    where
        T: Sized,
    {
        never_run()
    }

    /// Gives `value` an expected type, so that it coerces as a function's result would.
    pub const fn is(self, value: T) -> T
    where
        T: Sized,
    {
        value
    }

    pub fn borrowed<'a>(self) -> &'a mut T {
        never_run()
    }

    #[cfg(feature = "alloc")]
    pub fn boxed(self) -> Box<T> {
        never_run()
    }

    #[cfg(feature = "alloc")]
    pub fn rc(self) -> Rc<T> {
        never_run()
    }

    #[cfg(feature = "alloc")]
    pub fn arc(self) -> Arc<T> {
        never_run()
    }
}

#[cfg(feature = "alloc")]
impl<T> TypeOf<Result<T, Error>> {
    /// Chosen over [`Fallback::blame`] when the injector returns `di_core::Error`. A blanket `From`
    /// could not carry the name, and would conflict with the reflexive one.
    #[inline]
    pub fn blame<V, E: Into<BoxError>>(
        self,
        provider: &'static str,
        result: Result<V, E>,
    ) -> Result<V, Error> {
        result.map_err(|error| Error::new(provider, error.into()))
    }
}

/// What a marker does when no inherent method applies to its type.
pub trait Fallback: Sized {
    #[inline]
    fn blame<R>(self, _provider: &'static str, result: R) -> R {
        result
    }

    fn must_be_handled(self) -> ! {
        never_run()
    }

    fn must_be_awaited(self) -> ! {
        never_run()
    }
}

impl<T: ?Sized> Fallback for TypeOf<T> {}

#[cfg(feature = "alloc")]
impl<R, A> TypeOf<Factory<R, A>> {
    pub const fn factory() -> Self {
        Self::new()
    }

    pub const fn output(self) -> TypeOf<R> {
        TypeOf::new()
    }

    pub fn build(self, create: impl Fn(A) -> R + Send + Sync + 'static) -> Factory<R, A> {
        Factory::new(create)
    }
}

#[cfg(feature = "alloc")]
impl<R, A> TypeOf<AsyncFactory<R, A>> {
    pub const fn async_factory() -> Self {
        Self::new()
    }

    pub const fn output(self) -> TypeOf<R> {
        TypeOf::new()
    }

    pub fn build<F>(self, create: impl Fn(A) -> F + Send + Sync + 'static) -> AsyncFactory<R, A>
    where
        F: Future<Output = R> + Send + 'static,
    {
        AsyncFactory::new(create)
    }
}

#[cfg(feature = "std")]
impl<T> TypeOf<crate::Lazy<T>> {
    pub const fn lazy() -> Self {
        Self::new()
    }

    pub const fn output(self) -> TypeOf<T> {
        TypeOf::new()
    }

    pub fn build(self, build: impl FnOnce() -> T + Send + 'static) -> crate::Lazy<T> {
        crate::Lazy::new(build)
    }
}
