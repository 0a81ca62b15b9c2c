//! The work that providers do, and a record of it for the checksum.

use std::hint::black_box;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};

// One thread uses these, so a load and a store do in place of a locked instruction.
static BUILT: AtomicU64 = AtomicU64::new(0);
static RELEASED: AtomicU64 = AtomicU64::new(0);
static FAILING: AtomicU64 = AtomicU64::new(u64::MAX);

#[derive(Debug)]
pub struct Failure(pub u64);

#[inline]
pub fn mix(start: u64, values: &[u64]) -> u64 {
    let step = |sum: u64, value: &u64| (sum.rotate_left(5) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    values.iter().fold(start, step)
}

#[inline]
pub fn build(provider: u64, needs: &[u64]) -> u64 {
    BUILT.store(BUILT.load(Relaxed) + 1, Relaxed);
    mix(black_box(provider), needs)
}

#[inline]
pub fn attempt(provider: u64) -> Result<(), Failure> {
    if FAILING.load(Relaxed) == provider { Err(Failure(provider)) } else { Ok(()) }
}

pub fn fail_at(provider: u64) {
    FAILING.store(provider, Relaxed);
}

pub fn release(sum: u64) {
    RELEASED.store(RELEASED.load(Relaxed).wrapping_add(sum), Relaxed);
}

pub fn release_in_order(sum: u64) {
    RELEASED.store(mix(RELEASED.load(Relaxed), &[sum]), Relaxed);
}

pub fn history() -> [u64; 2] {
    [BUILT.load(Relaxed), RELEASED.load(Relaxed)]
}

/// No provider waits for anything, so there is nothing to sleep on.
pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
}
