//! `const` injectors, checked by the compiler as it evaluates them.

use di_core::{inject, provider, provider_set};

/// Is copied for its two owners.
#[derive(Clone, Copy)]
pub struct Baud(pub u32);

/// Is built from a private field and a default one.
#[provider]
pub struct Uart {
    baud: Baud,
    #[provider(default = 8)]
    bits: u8,
}

/// Is built by a method.
pub struct Timer(pub u32);

#[provider]
impl Timer {
    #[provider]
    const fn new(baud: Baud, uart: &Uart, scale: Option<u16>) -> Self {
        assert!(scale.is_none());
        Self(baud.0 / uart.bits as u32)
    }
}

#[provider]
mod checks {
    use super::{Baud, provider};

    #[provider]
    const fn baud(rate: u32) -> Result<Baud, u8> {
        if rate == 0 { Err(1) } else { Ok(Baud(rate)) }
    }
}

provider_set! { devices { Uart, Timer } }

inject! {
    /// Builds the devices at a fixed rate.
    pub const fn fixed() -> (Uart, Timer) { devices, value Baud = Baud(9600) }

    /// Builds a timer, unless the rate is zero.
    pub const fn checked(rate: u32) -> Result<Timer, u8> { devices, checks }
}

/// Lies in the binary ready-made.
pub static DEVICES: (Uart, Timer) = fixed();

const _: () = assert!(fixed().0.baud.0 == 9600 && fixed().1.0 == 1200);
const _: () = assert!(matches!(checked(80), Ok(Timer(10))) && matches!(checked(0), Err(1)));
