//! All that needs no heap, without `std` or `alloc`.
//!
//! Built as a static library, it fails if anything links `std` (a second panic handler) or `alloc`
//! (no allocator).

#![no_std]
#![deny(warnings)]

pub mod constant;

use di_core::{inject, provider, provider_set};

#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// The board's settings.
#[provider(fields)]
pub struct Board {
    /// The clock's rate.
    pub hertz: u32,
    /// Whether a sensor is fitted.
    pub fitted: Fitted,
}

/// Chooses the sensor.
pub struct Fitted(pub bool);

/// The clock cannot run at the rate asked for.
#[derive(Debug, PartialEq)]
pub struct BadRate;

/// Why the firmware did not start.
#[derive(Debug, PartialEq)]
pub struct Fault(BadRate);

impl From<BadRate> for Fault {
    fn from(cause: BadRate) -> Self {
        Self(cause)
    }
}

#[derive(Clone)]
struct Clock(u32);

trait Sensor {
    fn read(&self) -> u32;
}

#[provider]
struct Probe<'a>(&'a Clock);

#[provider]
struct Absent;

impl Sensor for Probe<'_> {
    fn read(&self) -> u32 {
        self.0.0
    }
}

impl Sensor for Absent {
    fn read(&self) -> u32 {
        0
    }
}

/// What the sensor measured.
#[derive(Debug, PartialEq)]
pub struct Reading(u32);

#[provider]
fn clock(hertz: u32) -> Result<Clock, BadRate> {
    if hertz == 0 {
        Err(BadRate)
    } else {
        Ok(Clock(hertz))
    }
}

#[provider(decorate)]
fn doubled(clock: Clock) -> Clock {
    Clock(clock.0 * 2)
}

#[provider]
fn measure(sensor: &dyn Sensor, offset: Option<u8>) -> Reading {
    Reading(sensor.read() + u32::from(offset.unwrap_or(0)))
}

#[provider]
async fn sample(sensor: impl Sensor) -> Reading {
    Reading(sensor.read())
}

provider_set! {
    clocks { fields Board, clock, doubled, invoke |clock: &mut Clock| { clock.0 += 1 } }
}

inject! {
    /// Reads whichever sensor is fitted.
    #[graph(GRAPH)]
    pub fn read(board: Board) -> Result<Reading, Fault> {
        clocks, Probe, Absent, measure, bind Sensor = match Fitted { Fitted(true) => Probe, _ => Absent },
    }

    /// Reads the probe, with no vtable.
    pub async fn read_async(board: Board) -> Result<Reading, Fault> { clocks, Probe, sample, bind Sensor = Probe }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use core::task::{Context, Poll, Waker};
    use std::string::ToString;

    use super::*;

    #[test]
    fn a_sync_injector_runs() {
        assert_eq!(
            read(Board {
                hertz: 4,
                fitted: Fitted(true)
            }),
            Ok(Reading(9))
        );
        assert_eq!(
            read(Board {
                hertz: 4,
                fitted: Fitted(false)
            }),
            Ok(Reading(0))
        );
        assert_eq!(
            read(Board {
                hertz: 0,
                fitted: Fitted(true)
            }),
            Err(Fault(BadRate))
        );
    }

    #[test]
    fn an_async_injector_runs() {
        let future = core::pin::pin!(read_async(Board {
            hertz: 1,
            fitted: Fitted(true)
        }));
        let poll = future.poll(&mut Context::from_waker(Waker::noop()));
        assert_eq!(poll, Poll::Ready(Ok(Reading(3))));
    }

    #[test]
    fn its_graph_is_drawn() {
        assert!(GRAPH.dot().to_string().contains("measure"));
    }
}
