use std::collections::HashSet;
use std::sync::Arc;

/// Visits each allocation once, so a service that was built twice changes the sum.
#[derive(Default)]
pub struct Walk {
    seen: HashSet<*const ()>,
    sum: u64,
}

impl Walk {
    fn note(&mut self, service: u64) {
        self.sum = (self.sum.rotate_left(5) ^ service).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn follow<T: Visit + ?Sized>(&mut self, service: &Arc<T>) {
        if self.seen.insert(Arc::as_ptr(service).cast()) {
            service.visit(self);
        }
    }
}

pub trait Visit {
    fn visit(&self, walk: &mut Walk);
}

fn prepare() {}

fn checksum(state: &()) -> u64 {
    let mut walk = Walk::default();
    walk.follow(&measured(state, 0).0);
    walk.sum
}
