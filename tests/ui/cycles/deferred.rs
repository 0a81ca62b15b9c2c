use std::sync::Arc;

use di_core::{Factory, Lazy, inject, provider};

#[provider]
struct Users {
    orders: Lazy<Orders>,
}

#[provider]
struct Orders {
    users: Arc<Users>,
}

#[provider]
struct Server {
    sessions: Factory<Session>,
}

#[provider]
struct Session {
    server: Arc<Server>,
}

inject! {
    // Mistake: a `Lazy` excuses no cycle.
    fn lazy() -> Arc<Users> { Users, Orders }

    // Mistake: nor does a `Factory`.
    fn factory() -> Arc<Server> { Server, Session }
}

fn main() {}
