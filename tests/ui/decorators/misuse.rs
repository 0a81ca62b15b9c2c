#![allow(unused_variables)]

use di_core::{inject, provider};

struct Client;
struct Clock;
struct Logged(Box<dyn Store>);

trait Store {}

// Mistake: a decorator takes the type that it returns.
#[provider(decorate)]
fn takes_other(clock: Clock) -> Client {
    Client
}

// Mistake: a decorator returns something.
#[provider(decorate)]
fn returns_nothing(client: Client) {}

// Mistake: a trait's decorator takes the trait.
#[provider(decorate = Store)]
fn takes_no_trait(clock: Clock) -> Box<dyn Store> {
    unimplemented!()
}

// Mistake: `Logged` does not implement `Store`.
#[provider(decorate = Store)]
fn logged(inner: Box<dyn Store>) -> Logged {
    Logged(inner)
}

#[provider(decorate)]
fn retrying(inner: Client) -> Client {
    inner
}

inject! {
    // Mistake: there is no `Client` to decorate.
    fn no_base() -> Client { retrying }
}

fn main() {}
