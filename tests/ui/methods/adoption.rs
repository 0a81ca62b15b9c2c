use di_core::{inject, provider};

struct Pool;

#[provider]
// Mistake: either could be the constructor.
impl Pool {
    fn local() -> Self {
        Self
    }

    fn remote() -> Self {
        Self
    }
}

// Mistake: there is no collection to flatten into.
#[provider(flatten)]
fn ports() -> Vec<u16> {
    Vec::new()
}

#[provider(collect, flatten)]
fn port() -> u16 {
    80
}

// Mistake: an alias has no options.
#[provider(transient)]
type Port = u16;

// Mistake: the right-hand side is missing.
#[provider(alias Port)]
fn size() -> u8 {
    1
}

#[provider(types)]
mod left {
    pub type Unit = u8;
}

#[provider(types)]
mod right {
    pub type Unit = u32;
}

use left::Unit;

inject! {
    // Mistake: a `u16` holds nothing.
    fn flat() -> Vec<u16> { port }

    // Mistake: it does not take what it returns.
    fn decorated(_size: u8) -> Port { decorate |size: u8| -> u16 { size.into() } }

    // Mistake: two listed aliases have this name.
    fn ambiguous() -> Unit { left, right, value u8 = 1 }
}

fn main() {}
