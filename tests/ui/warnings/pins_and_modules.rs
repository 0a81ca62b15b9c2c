//! Denied here, so that each is recorded.
#![deny(deprecated, unused_variables)]

use di_core::{inject, provider};

#[derive(Clone)]
struct Host;

#[derive(Clone)]
#[provider]
struct Link {
    host: Host,
}

#[provider]
struct Mirror {
    from: Link,
    to: Link,
}

inject! {
    // Mistake: `from` gets the backup too.
    fn mirror(backup: Host) -> Mirror { Link, Mirror(to = Link(host = backup)) }
}

#[provider]
mod units {
    use di_core::provider as injectable;

    macro_rules! unit {
        ($name:ident) => {
            #[di_core::provider]
            pub struct $name;
        };
    }

    #[provider]
    pub struct Metre;

    // Mistake: the module does not see this mark.
    #[injectable]
    pub struct Second;

    // Mistake: nor this one.
    unit!(Gram);
}

fn main() {}
