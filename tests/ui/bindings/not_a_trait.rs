// Wire: InterfaceBindingInvalidArg0
use di_core::{inject, provider, provider_set};

#[provider]
struct Memory;

struct Disk;

inject! {
    // Mistake: a literal.
    fn literal() -> Memory { Memory, bind "Store" = Memory }
}

// Mistake: a struct.
provider_set! { stores { bind Disk = Memory } }

fn main() {}
