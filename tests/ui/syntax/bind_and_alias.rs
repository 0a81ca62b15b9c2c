use di_core::{inject, provider};

trait Store {}

#[provider]
struct Memory;

impl Store for Memory {}

inject! {
    // Wire: InterfaceBindingNotEnoughArgs
    // Mistake: no `= Type`.
    fn no_type() -> Box<dyn Store> { Memory, bind Store }

    // Mistake: nothing after `=`.
    fn empty_type() -> Box<dyn Store> { Memory, bind Store = }

    // Mistake: no trait.
    fn no_trait() -> Box<dyn Store> { Memory, bind = Memory }

    // Mistake: an arrow for `=`.
    fn arrow() -> Box<dyn Store> { Memory, bind Store => Memory }

    // Mistake: a pointer around the trait.
    fn boxed() -> Box<dyn Store> { Memory, bind Box<dyn Store> = Memory }

    // Mistake: a `match` without arms.
    fn no_arms(fast: bool) -> Box<dyn Store> { Memory, bind Store = match bool {} }

    // Mistake: a `match` on an expression.
    fn expression(port: (u16,)) -> Box<dyn Store> { Memory, bind Store = match port.0 { _ => Memory } }

    // Mistake: an arm without a type.
    fn half_arm(fast: bool) -> Box<dyn Store> { Memory, bind Store = match bool { true } }

    // Mistake: an arm that is a call.
    fn call(fast: bool) -> Box<dyn Store> { Memory, bind Store = match bool { _ => Memory::new() } }

    // Mistake: an `alias` with one side.
    fn half_alias() -> Memory { Memory, alias Cache }

    // Mistake: `as` for `=`.
    fn alias_as() -> Memory { Memory, alias Memory as Cache }
}

fn main() {}
