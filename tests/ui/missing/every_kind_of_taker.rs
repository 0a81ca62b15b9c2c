#![allow(unused_variables)]

use di_core::{inject, provider};

struct Pool;
struct Url;
struct Client;
struct Config {
    port: Port,
}
struct Port;
struct Disk;
struct Cache<T>(T);
struct User;
struct Primary;

#[provider]
fn migrate(pool: &Pool) {}

#[provider]
fn cache<T>(seed: T) -> Cache<T> {
    Cache(seed)
}

#[provider]
struct Backup(Disk);

inject! {
    // Mistake: an effect's need.
    fn effect() { migrate }

    // Mistake: a closure's need.
    fn closure() -> Client { |url: &Url| -> Client { Client } }

    // Mistake: the struct behind `fields`.
    fn field() -> Port { fields Config { port: Port } }

    // Mistake: a generic provider's need, for one instance.
    fn generic() -> Cache<User> { cache }

    // Mistake: a tuple struct's field.
    fn tuple_struct() -> Backup { Backup }

    // Mistake: the right side of an `alias`.
    fn aliased() -> Primary { alias Primary = Pool }

    // Mistake: one member of a tuple result.
    fn pair(url: Url) -> (Url, Client) {}
}

fn main() {}
