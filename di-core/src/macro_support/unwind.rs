//! Catching a panic, so that cleanups can still run. Without `std` nothing is caught.

use alloc::{boxed::Box, format, string::String};
use core::{any::Any, future::poll_fn, pin::pin, task::Poll};

pub struct Panic(Box<dyn Any + Send>);

impl Panic {
    pub(crate) fn describe(&self) -> String {
        let literal = self.0.downcast_ref::<&str>().copied();
        match literal.or_else(|| self.0.downcast_ref::<String>().map(String::as_str)) {
            Some(message) => format!("panicked: {message}"),
            None => "panicked".into(),
        }
    }

    pub(crate) fn resume(self) -> ! {
        #[cfg(feature = "std")]
        std::panic::resume_unwind(self.0);
        #[cfg(not(feature = "std"))]
        panic!("{}", self.describe());
    }
}

pub(crate) fn catch<T>(action: impl FnOnce() -> T) -> Result<T, Panic> {
    // What panicked is never called or polled again, so no broken state is observed through it.
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(action)).map_err(Panic);
    #[cfg(not(feature = "std"))]
    Ok(action())
}

pub async fn catch_async<F: Future>(future: F) -> Result<F::Output, Panic> {
    let mut future = pin!(future);
    poll_fn(|context| match catch(|| future.as_mut().poll(context)) {
        Ok(poll) => poll.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}
