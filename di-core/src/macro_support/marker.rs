//! Zero-sized stand-ins for types that an expansion cannot name.
//!
//! A type's spelling is valid only where the user wrote it. So an expansion creates a [`TypeOf`] and
//! lets inference tie it to the real type, in code that never runs.

use core::marker::PhantomData;
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
use {
    crate::{AsyncFactory, Factory},
    alloc::sync::Arc,
};
#[cfg(feature = "alloc")]
use {
    crate::{Error, error::BoxError},
    alloc::{boxed::Box, rc::Rc},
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

    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    pub fn arc(self) -> Arc<T> {
        never_run()
    }
}

#[cfg(feature = "alloc")]
impl<T> TypeOf<Result<T, Error>> {
    /// Chosen over [`Blame::blame`] when the injector returns `di_core::Error`. A blanket `From`
    /// could not carry the name, and would conflict with the reflexive one.
    #[inline]
    pub fn blame<V, F>(
        self,
        provider: &'static str,
        result: Result<V, F>,
        convert: impl FnOnce(F) -> BoxError,
    ) -> Result<V, Error> {
        result.map_err(|failure| Error::new(provider, convert(failure)))
    }
}

/// An `Option` under a name that ends in `Result` has nothing to convert.
impl<T> TypeOf<Option<T>> {
    #[inline]
    pub fn blame<V>(self, _: &'static str, value: Option<V>, _: impl FnOnce(())) -> Option<V> {
        value
    }
}

/// Turns a provider's failure into the error `E` of the body that calls it.
pub trait Blame<E>: Sized {
    #[inline]
    fn blame<V, F>(
        self,
        _provider: &'static str,
        result: Result<V, F>,
        convert: impl FnOnce(F) -> E,
    ) -> Result<V, E> {
        result.map_err(convert)
    }
}

impl<T, E> Blame<E> for TypeOf<Result<T, E>> {}

/// `Same` is `T`, unless the array's length has an error. rustc then says no more of that value.
pub trait Checked<T> {
    type Same;
}

impl<T> Checked<T> for [(); 0] {
    type Same = T;
}

/// Stands in for a binding's check that an injector cannot reach.
pub const UNCHECKED: usize = 0;

/// What a marker does when no inherent method applies to its type.
pub trait Fallback: Sized {
    fn must_be_handled(self) -> ! {
        never_run()
    }

    fn must_be_awaited(self) -> ! {
        never_run()
    }
}

impl<T: ?Sized> Fallback for TypeOf<T> {}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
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

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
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
