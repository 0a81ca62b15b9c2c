use std::sync::Arc;

use di_core::{inject, provider};

struct Pool;
struct Port;
struct Cache<T>(Vec<T>);

trait Store {}

#[provider(bind = Store)]
struct Disk;

#[provider(bind = Store)]
struct Memory;

impl Store for Disk {}
impl Store for Memory {}

#[provider]
fn owned() -> Pool {
    Pool
}

#[provider]
fn shared() -> Arc<Pool> {
    Arc::new(Pool)
}

#[provider]
fn both() -> (Pool, Port) {
    (Pool, Port)
}

#[provider]
fn empty<T>() -> Cache<T> {
    Cache(Vec::new())
}

#[provider]
fn roomy<T>() -> Cache<T> {
    Cache(Vec::with_capacity(64))
}

#[provider(fields)]
struct Ports {
    http: Port,
    admin: Port,
}

#[provider]
struct Server {
    port: Port,
}

inject! {
    // Mistake: two bindings of one trait.
    fn bindings() -> Box<dyn Store> { Disk, Memory }

    // Mistake: the form does not tell providers apart.
    fn forms() -> Arc<Pool> { owned, shared }

    // Mistake: three providers are one error.
    fn three() -> Pool { owned, both, || -> Pool { Pool } }

    // Mistake: two generic providers.
    fn generic() -> Cache<Port> { empty, roomy }

    // Mistake: two fields, neither named like the need.
    fn two_fields(ports: Ports) -> Server { fields Ports, Server }

    // Mistake: a tuple holds one type twice.
    fn twins() -> Port { || -> (Port, Port) { (Port, Port) } }
}

fn main() {}
