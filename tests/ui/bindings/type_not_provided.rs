use di_core::{inject, provider_set};

pub trait Store {}

pub struct Memory;

impl Store for Memory {}

provider_set! { stores { bind Store = Memory } }

inject! {
    // Mistake: the bound type has no provider.
    fn init_store() -> Box<dyn Store> { stores }
}

fn main() {}
