// Wire: MultipleBindings
use di_core::{inject, provider, provider_set};

pub struct Pool;
pub struct Memory;
pub trait Store {}

impl Store for Memory {}

#[provider]
fn sqlite() -> Pool {
    Pool
}

#[provider]
fn postgres() -> Pool {
    Pool
}

#[provider]
fn boxed_store() -> Box<dyn Store> {
    Box::new(Memory)
}

#[provider]
fn memory() -> Memory {
    Memory
}

provider_set! { local { sqlite } }
provider_set! { remote { postgres } }
provider_set! { production { remote } }

inject! {
    // Mistake: two providers.
    fn two_providers() -> Pool { local, production }

    // Mistake: a provider and a `value`.
    fn provider_and_value() -> Pool { local, value Pool = Pool }

    // Mistake: a provider of the trait and a `bind`.
    fn provider_and_bind() -> Box<dyn Store> { boxed_store, memory, bind Store = Memory }
}

fn main() {}
