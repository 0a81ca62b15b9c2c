use di_core::{inject, provider};

#[derive(Clone)]
pub struct Clock;

#[provider]
mod system {
    use di_core::provider;

    #[provider]
    pub fn clock() -> crate::Clock {
        crate::Clock
    }
}

#[provider]
mod billing {
    use di_core::provider;

    use crate::Clock;

    #[provider]
    pub fn clock() -> Clock {
        Clock
    }

    #[provider]
    pub struct Invoices {
        clock: Clock,
    }
}

#[provider]
mod audit {
    use di_core::provider;

    use crate::Clock;

    #[provider]
    pub struct Log {
        clock: Clock,
    }
}

#[provider]
fn skewed(clock: Clock) -> Clock {
    clock
}

inject! {
    // Mistake: the provider in the taker's module hides another of the same type.
    fn same_module() -> billing::Invoices { system, billing }

    // Mistake: `skewed` skips itself as a source, but is still a second provider.
    fn own_parameter() -> audit::Log { system, skewed, audit }
}

fn main() {}
