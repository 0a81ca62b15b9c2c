use super::{
    error::{CleanupError, Report},
    stack::Stack,
};
use crate::{error::BoxError, macro_support::trace};
use alloc::boxed::Box;
use core::{
    fmt,
    mem::{self, ManuallyDrop},
};

pub(super) type Action = Box<dyn FnOnce() -> Result<(), BoxError> + Send>;
type LocalAction = Box<dyn FnOnce() -> Result<(), BoxError>>;

/// Undoes what providers did: each step once, in the reverse of the order in which they finished.
///
/// It runs when dropped, so `let (app, _) = init()` cleans up at once: give it a name. Call
/// [`run`](Self::run) to see failures. A step that fails or panics does not stop the rest.
///
/// ```
/// use di_core::{Cleanup, inject, provider};
///
/// struct Db;
///
/// #[provider]
/// fn open() -> (Db, Cleanup) {
///     (Db, Cleanup::new(|| println!("closed")))
/// }
///
/// inject! {
///     fn init() -> (Db, Cleanup) { open }
/// }
///
/// let (db, cleanup) = init();
/// drop(db);
/// cleanup.run()?;
/// # Ok::<(), di_core::CleanupError>(())
/// ```
#[must_use = "a cleanup runs as soon as it is dropped"]
#[derive(Default)]
pub struct Cleanup(Stack<Action>);

/// A [`Cleanup`] for closures that are not `Send`. It can hold `Cleanup`s too.
#[must_use = "a cleanup runs as soon as it is dropped"]
#[derive(Default)]
pub struct LocalCleanup(Stack<LocalAction>);

// The two differ only in a `Send` bound, which cannot be a type parameter.
macro_rules! synchronous_cleanup {
    ($name:ident, $action:ident $(+ $send:ident)?) => {
        impl $name {
            /// A cleanup that cannot fail.
            #[inline]
            pub fn new(action: impl FnOnce() $(+ $send)? + 'static) -> Self {
                Self(Stack::One(Box::new(|| {
                    action();
                    Ok(())
                })))
            }

            /// A cleanup that can fail.
            #[inline]
            pub fn try_new<E>(action: impl FnOnce() -> Result<(), E> $(+ $send)? + 'static) -> Self
            where
                E: Into<Box<dyn core::error::Error + Send + Sync>>,
            {
                Self(Stack::One(Box::new(|| action().map_err(Into::into))))
            }

            /// Adds `other`, to run before the steps that are already here.
            #[inline]
            pub fn push(&mut self, other: impl Into<Self>) {
                self.0.append(other.into().into_stack(), None, |action| action);
            }

            /// Runs every step.
            ///
            /// # Errors
            ///
            /// Names each provider whose cleanup failed or panicked.
            pub fn run(mut self) -> Result<(), CleanupError> {
                self.run_remaining()
            }

            fn run_remaining(&mut self) -> Result<(), CleanupError> {
                let mut report = Report::default();
                self.0.drain(|step| report.run(step.provider, step.action));
                report.finish()
            }

            #[doc(hidden)]
            #[inline]
            pub fn with_capacity(steps: usize) -> Self {
                Self(Stack::with_capacity(steps))
            }

            #[doc(hidden)]
            #[inline(always)]
            pub fn push_from(&mut self, provider: &'static str, other: impl Into<Self>) {
                self.0.append(other.into().into_stack(), Some(provider), |action| action);
            }

            /// Takes the steps, and spares the empty rest a call of its destructor.
            #[inline(always)]
            pub(super) fn into_stack(self) -> Stack<$action> {
                mem::take(&mut ManuallyDrop::new(self).0)
            }
        }

        impl Drop for $name {
            #[inline]
            fn drop(&mut self) {
                if self.0.len() > 0 {
                    trace::unreported(self.run_remaining());
                }
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("steps", &self.0.len()).finish()
            }
        }
    };
}

synchronous_cleanup!(Cleanup, Action + Send);
synchronous_cleanup!(LocalCleanup, LocalAction);

impl From<Cleanup> for LocalCleanup {
    fn from(cleanup: Cleanup) -> Self {
        let mut local = Self::default();
        local.0.append(cleanup.into_stack(), None, |action| action);
        local
    }
}
