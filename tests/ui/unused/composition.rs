use di_core::{inject, provider};

struct Pool;
struct Route;
struct Client;
type Replica = Pool;

#[provider]
struct App;

#[provider(collect)]
fn health() -> Route {
    Route
}

#[provider(decorate)]
fn retrying(client: Client) -> Client {
    client
}

#[provider]
struct Clock;

inject! {
    fn init_app(pool: Pool) -> App {
        App,
        // Mistake: a contribution to a collection that nothing takes.
        health,
        // Mistake: a decorator of a type that nothing takes.
        retrying,
        // Mistake: an `alias`.
        alias Replica = Pool,
        // Mistake: a closure.
        || -> u16 { 8080 },
        #[allow(unused)]
        Clock,
    }
}

fn main() {}
