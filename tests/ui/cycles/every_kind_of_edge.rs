#![allow(unused_variables)]

use std::sync::Arc;

use di_core::{inject, provider};

struct Client;
struct Primary;
struct Replica;
struct Route;

trait Store {}

#[provider]
fn retrying(inner: Client) -> Client {
    inner
}

#[provider(bind = Store)]
struct Cached {
    inner: Arc<dyn Store>,
}

impl Store for Cached {}

#[provider]
struct Router {
    routes: Vec<Route>,
}

#[provider(collect)]
fn index(router: &Router) -> Route {
    Route
}

#[provider]
struct Node {
    parent: Option<Box<Node>>,
}

inject! {
    // Mistake: a provider takes its own type, and is no decorator.
    fn own_type() -> Client { retrying }

    // Mistake: a provider takes the trait that it is bound to.
    fn own_trait() -> Arc<dyn Store> { Cached }

    // Mistake: a contribution takes the owner of its collection.
    fn collection() -> Router { Router, index }

    // Mistake: an `Option` excuses no cycle.
    fn optional() -> Node { Node }

    // Mistake: two aliases name each other.
    fn aliases() -> Primary { alias Primary = Replica, alias Replica = Primary }
}

fn main() {}
