// Wire: MultipleMissingInputs
#![allow(unused_variables)]

use di_core::{inject, provider};

struct Report;
struct Host;
struct Port;
struct Address;
struct Config;
struct Pool;
struct Users;
struct App;

#[provider]
fn address(
    // Mistake: no provider of `Host`.
    host: Host,
    // Mistake: no provider of `Port`.
    port: Port,
) -> Address {
    Address
}

// Mistake: no provider of `Config`, at the far end of a chain.
#[provider]
fn pool(config: &Config) -> Pool {
    Pool
}

#[provider]
fn users(pool: Pool) -> Users {
    Users
}

#[provider]
fn app(users: Users) -> App {
    App
}

inject! {
    // Mistake: no provider of the result.
    fn init_report() -> Report {}

    fn init_address() -> Address { address }

    fn init_app() -> App { pool, users, app }
}

fn main() {}
