//! Shared values, collections, cleanups, factories and `#[concurrent]`, with `alloc` but no `std`.
//!
//! It fails to build if anything links `std`, which brings a second panic handler.

#![no_std]
#![deny(warnings)]

// Under another name, so that the expansion cannot lean on it.
extern crate alloc as heap;

use core::num::ParseIntError;
use core::sync::atomic::{AtomicU8, Ordering};

use di_core::{AsyncCleanup, AsyncFactory, Cleanup, Error, Factory, inject, provider};
use heap::{boxed::Box, collections::BTreeMap, rc::Rc, string::String, sync::Arc, vec::Vec};

#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    unimplemented!("this library is never linked into a program")
}

/// Something on the bus.
pub trait Device: Send + Sync {
    /// Where it listens.
    fn address(&self) -> u8;
}

struct Bus(u8);

#[provider(collect, key = "screen", bind = Device)]
struct Screen(Arc<Bus>);

impl Device for Screen {
    fn address(&self) -> u8 {
        self.0.0
    }
}

#[provider]
fn bus(address: &str, closed: Arc<AtomicU8>) -> Result<(Bus, Cleanup), ParseIntError> {
    let close = move || _ = closed.fetch_add(1, Ordering::Relaxed);
    Ok((Bus(address.parse()?), Cleanup::new(close)))
}

#[provider]
async fn frame(bus: &Bus, payload: u8) -> [u8; 2] {
    [bus.0, payload]
}

inject! {
    /// Lists the devices.
    pub fn list(address: String, closed: Arc<AtomicU8>) -> Result<(Vec<Box<dyn Device>>, Cleanup), Error> { bus, Screen }

    /// Names the devices.
    pub fn named(address: &str, closed: Arc<AtomicU8>) -> Result<(BTreeMap<String, Rc<dyn Device>>, Cleanup), Error> { bus, Screen }

    /// Makes frames and sums on demand.
    #[concurrent]
    #[allow(clippy::type_complexity)]
    pub async fn link(address: &str, closed: Arc<AtomicU8>) -> Result<(AsyncFactory<[u8; 2], u8>, Factory<u16, u8>, AsyncCleanup), Error> {
        bus, frame, |bus: &Bus, payload: u8| -> u16 { u16::from(bus.0 + payload) },
    }
}

#[cfg(test)]
mod tests {
    use core::task::{Context, Poll, Waker};

    use super::*;

    fn finish<T>(future: impl Future<Output = T>) -> T {
        match core::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(output) => output,
            Poll::Pending => panic!("nothing here waits"),
        }
    }

    #[test]
    fn collections_errors_and_cleanups_work() {
        let closed = Arc::<AtomicU8>::default();
        assert_eq!(list("7".into(), closed.clone()).unwrap().0[0].address(), 7);
        assert_eq!(named("8", closed.clone()).unwrap().0["screen"].address(), 8);
        assert_eq!(named("x", closed.clone()).err().unwrap().provider(), "bus");
        assert_eq!(closed.load(Ordering::Relaxed), 2);
    }

    #[test]
    fn a_concurrent_injector_makes_factories() {
        let closed = Arc::<AtomicU8>::default();
        let (frames, sums, cleanup) = finish(link("7", closed.clone())).unwrap();
        assert_eq!((finish(frames.create(1)), sums.create(2)), ([7, 1], 9));
        finish(cleanup.run()).unwrap();
        assert_eq!(closed.load(Ordering::Relaxed), 1);
    }
}
