use di_core::{Factory, inject, provider};

struct Request;

#[provider(scoped)]
struct Transaction;

#[provider]
struct Handler {
    request: Request,
    transaction: Transaction,
}

#[provider]
struct Audit {
    transaction: Transaction,
}

#[provider]
struct App {
    handlers: Factory<Handler, Request>,
    audit: Audit,
}

#[provider]
struct Tracker {
    request: Request,
}

inject! {
    // Mistake: `Audit` would keep one request's transaction for good.
    fn direct() -> App { Transaction, Handler, Audit, App }

    // Mistake: so would the injector's result.
    fn returned() -> (Factory<Handler, Request>, Transaction) { Transaction, Handler }

    // Mistake: a factory's argument exists only inside it.
    fn argument() -> (Factory<Handler, Request>, Tracker) { Transaction, Handler, Tracker }
}

fn main() {}
