
/// Runs its closure when dropped.
pub struct Cleanup(Option<Box<dyn FnOnce() + Send>>);

impl Cleanup {
    pub fn new(action: impl FnOnce() + Send + 'static) -> Self {
        Self(Some(Box::new(action)))
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        if let Some(action) = self.0.take() {
            action();
        }
    }
}

/// Runs its members when dropped, the last first, even if one of them panics.
pub struct Cleanups(Vec<Cleanup>);

impl Cleanups {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    pub fn push(&mut self, cleanup: Cleanup) {
        self.0.push(cleanup);
    }
}

impl Drop for Cleanups {
    fn drop(&mut self) {
        self.0.reverse();
    }
}
