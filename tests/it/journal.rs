//! A record of what happened, shared between threads, and the helpers that drive futures by hand.

use std::panic::resume_unwind;
use std::sync::{Arc, Mutex};
use std::task::Poll;

use di_core::{AsyncCleanup, Cleanup};

/// The events of one test, in order. Clones share the record.
#[derive(Clone, Debug, Default)]
pub struct Journal(Arc<Mutex<Vec<String>>>);

impl Journal {
    /// Records an event.
    pub fn note(&self, event: impl Into<String>) {
        self.0.lock().unwrap().push(event.into());
    }

    /// Removes and returns the events so far.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    /// A cleanup that records `event`.
    pub fn cleanup(&self, event: impl Into<String>) -> Cleanup {
        let (journal, event) = (self.clone(), event.into());
        Cleanup::new(move || journal.note(event))
    }

    /// A cleanup that is pending once, then records `event`.
    pub fn async_cleanup(&self, event: impl Into<String>) -> AsyncCleanup {
        let (journal, event) = (self.clone(), event.into());
        AsyncCleanup::new(async move {
            yield_now().await;
            journal.note(event);
        })
    }
}

/// Is pending once, on any executor.
pub async fn yield_now() {
    let mut yielded = false;
    std::future::poll_fn(|context| {
        if std::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// Unwinds without the panic hook, so that planted panics print no backtraces.
pub fn quiet_panic(payload: &'static str) -> ! {
    resume_unwind(Box::new(payload))
}
