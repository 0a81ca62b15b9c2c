//! A per-thread record of what providers, clones, drops and cleanups did, in order.

use std::cell::RefCell;

use di_core::Cleanup;

thread_local! {
    static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// What [`events_of`] reports when nothing was noted.
pub const NO_EVENTS: [&str; 0] = [];

/// Adds an event to the record.
pub fn note(event: impl Into<String>) {
    EVENTS.with_borrow_mut(|events| events.push(event.into()));
}

/// Notes an event and passes `value` on, so that a provider's body is one expression.
pub fn noted<T>(event: impl Into<String>, value: T) -> T {
    note(event);
    value
}

/// Calls `run`, and returns its result with the events noted meanwhile.
pub fn events_of<T>(run: impl FnOnce() -> T) -> (T, Vec<String>) {
    EVENTS.take();
    let result = run();
    (result, EVENTS.take())
}

/// A cleanup that notes `close NAME`.
pub fn closing(name: &'static str) -> Cleanup {
    Cleanup::new(move || note(format!("close {name}")))
}

/// Notes `clone NAME` each time it is cloned.
#[derive(Debug, PartialEq)]
pub struct Cloned(pub &'static str);

impl Clone for Cloned {
    fn clone(&self) -> Self {
        noted(format!("clone {}", self.0), Self(self.0))
    }
}

/// Notes `drop NAME` when it is dropped. It is not `Clone`.
#[derive(Debug)]
pub struct Dropped(pub &'static str);

impl Drop for Dropped {
    fn drop(&mut self) {
        note(format!("drop {}", self.0));
    }
}
