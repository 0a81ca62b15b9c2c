//! Structs as providers, built from their fields.

use std::sync::{Arc, Mutex};

use di_core::{inject, provider};

#[derive(Debug, Default, PartialEq)]
pub struct Port(u16);
#[derive(Debug, Default, PartialEq)]
pub struct Workers(u8);

#[provider]
fn port() -> Port {
    Port(8080)
}

#[provider]
fn workers() -> Workers {
    Workers(4)
}

#[provider]
#[derive(Debug)]
struct Server {
    port: Port,
    workers: Workers,
    #[provider(default)]
    requests: Mutex<u32>,
}

// Wire: Struct
#[test]
fn default_fields_need_no_provider() {
    #[provider]
    struct Idle {
        port: Port,
        #[provider(default)]
        workers: Workers,
    }
    inject! {
        fn server() -> Server { Server, port, workers }
        fn idle() -> Idle { Idle, port }
    }
    let server = server();
    assert_eq!((server.port, server.workers), (Port(8080), Workers(4)));
    assert_eq!(*server.requests.lock().unwrap(), 0);
    let idle = idle();
    assert_eq!((idle.port, idle.workers), (Port(8080), Workers(0)));
}

// Wire: StructPointer
#[test]
fn a_struct_may_be_asked_for_in_a_box() {
    #[provider]
    #[derive(Debug, PartialEq)]
    struct Empty {}
    inject! {
        fn server() -> Box<Server> { Server, port, workers }
        fn empty() -> Box<Empty> { Empty }
    }
    let server = server();
    assert_eq!((server.port, server.workers), (Port(8080), Workers(4)));
    assert_eq!(empty(), Box::new(Empty {}));
}

#[test]
fn a_default_field_ignores_a_provided_value_of_its_type() {
    #[provider]
    struct Admin {
        #[provider(default = Port(9000))]
        port: Port,
    }
    inject! { fn init() -> (Admin, Port) { Admin, port } }
    let (admin, public) = init();
    assert_eq!((admin.port, public), (Port(9000), Port(8080)));
}

#[test]
fn tuple_and_unit_structs_are_providers() {
    #[provider]
    #[derive(Debug, PartialEq)]
    struct Unit;
    #[provider]
    #[derive(Debug, PartialEq)]
    struct Listener(
        Port,
        #[provider(default = 128)] u32,
        Unit,
        #[provider(default)] bool,
    );
    inject! { fn init() -> Listener { Listener, Unit, port } }
    assert_eq!(init(), Listener(Port(8080), 128, Unit, false));
}

#[test]
fn a_derive_may_come_before_the_mark() {
    #[derive(Debug, Default, PartialEq)]
    #[provider]
    struct Socket {
        port: Port,
        #[provider(default = true)]
        reuse: bool,
    }
    inject! { fn init() -> Socket { Socket, port } }
    assert_eq!(
        init(),
        Socket {
            port: Port(8080),
            reuse: true
        }
    );
    assert!(!Socket::default().reuse);
}

mod sealed {
    use super::{Port, Workers};

    const BACKLOG: u32 = 64;

    struct Secret(u32);

    #[di_core::provider]
    pub struct Acceptor {
        port: Port,
        #[provider(default = Secret(BACKLOG * 2))]
        backlog: Secret,
    }

    #[di_core::provider]
    pub struct Crew(Workers);

    pub fn describe(acceptor: &Acceptor, crew: &Crew) -> (u16, u32, u8) {
        (acceptor.port.0, acceptor.backlog.0, crew.0.0)
    }
}

#[test]
fn private_fields_and_their_defaults_work_from_another_module() {
    inject! {
        fn init() -> (sealed::Acceptor, sealed::Crew) { sealed::Acceptor, sealed::Crew, port, workers }
    }
    let (acceptor, crew) = init();
    assert_eq!(sealed::describe(&acceptor, &crew), (8080, 128, 4));
}

#[test]
fn a_default_may_name_self() {
    #[provider]
    struct Retry {
        #[provider(default = Self::LIMIT)]
        limit: u8,
    }
    impl Retry {
        const LIMIT: u8 = 3;
    }
    inject! { fn init() -> Retry { Retry } }
    assert_eq!(init().limit, 3);
}

#[test]
fn a_field_removed_by_cfg_is_no_need() {
    #[provider]
    struct Named {
        #[cfg(not(test))]
        workers: Workers,
        #[cfg(test)]
        port: Port,
    }
    #[provider]
    struct Positional(Workers, #[cfg(not(test))] Port);
    inject! { fn init() -> (Named, Positional) { Named, Positional, port, workers } }
    let (named, positional) = init();
    assert_eq!((named.port, positional.0), (Port(8080), Workers(4)));
}

#[test]
fn fields_take_every_form() {
    #[provider]
    struct View<'a> {
        name: &'a str,
        hits: &'a mut u32,
        port: Box<Port>,
        workers: Arc<Workers>,
    }
    inject! { fn init<'a>(name: &'a str, hits: &'a mut u32) -> View<'a> { View, port, workers } }
    let mut hits = 0;
    let view = init("front", &mut hits);
    *view.hits += 1;
    assert_eq!((view.name, view.port.0, view.workers.0), ("front", 8080, 4));
    assert_eq!(hits, 1);
}
