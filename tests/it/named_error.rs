//! `di_core::Error`, which names the provider that failed.

use std::error::Error as _;
use std::io;
use std::num::ParseIntError;

use di_core::{AsyncCleanup, AsyncFactory, Error, Factory, Lazy, inject, provider};

use crate::journal::Journal;

#[derive(Debug)]
struct Port(u16);
#[derive(Debug)]
struct Listener(u16);

#[provider]
fn parse_port(text: &str) -> Result<Port, ParseIntError> {
    text.parse().map(Port)
}

#[provider]
impl Port {
    #[provider]
    fn free() -> Result<Self, &'static str> {
        Err("none is free")
    }
}

#[provider]
mod net {
    use super::*;

    #[provider]
    pub(super) fn listen(port: Port) -> io::Result<Listener> {
        match port.0 {
            80 => Err(io::ErrorKind::PermissionDenied.into()),
            port => Ok(Listener(port)),
        }
    }
}

inject! {
    fn start(text: &str) -> Result<Listener, Error> { parse_port, net::listen }
}

#[test]
fn it_names_the_provider_and_keeps_the_source() {
    assert_eq!(start("81").unwrap().0, 81);

    let error = start("x").unwrap_err();
    assert_eq!(error.provider(), "parse_port");
    assert!(error.to_string().contains("`parse_port`"), "{error}");
    assert!(error.source().unwrap().is::<ParseIntError>());

    let error = start("80").unwrap_err();
    assert_eq!(error.provider(), "net::listen");
    let source = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(source.kind(), io::ErrorKind::PermissionDenied);
}

#[test]
fn members_of_sets_and_methods_are_named_by_their_path() {
    inject! {
        fn from_set(port: Port) -> Result<Listener, Error> { net }
        fn from_method() -> Result<Port, Error> { Port }
    }
    assert_eq!(from_set(Port(80)).unwrap_err().provider(), "net::listen");
    assert_eq!(from_method().unwrap_err().provider(), "Port::free");
}

#[test]
fn it_takes_whatever_converts_into_a_boxed_error() {
    type Boxed = Box<dyn std::error::Error + Send + Sync>;
    inject! {
        fn text() -> Result<Port, Error> { || -> Result<Port, String> { Err("busy".into()) } }
        fn boxed() -> Result<Port, Error> { || -> Result<Port, Boxed> { Err("busy".into()) } }
    }
    for error in [text().unwrap_err(), boxed().unwrap_err()] {
        assert!(error.provider().contains("Port"), "{error}");
        assert_eq!(error.source().unwrap().to_string(), "busy");
        assert!(Boxed::from(error).is::<Error>());
    }
}

#[test]
fn it_is_known_by_its_real_type_and_not_by_its_spelling() {
    type StartResult<T> = Result<T, di_core::Error>;
    use di_core::Error as StartError;
    mod own {
        pub struct Error;
        impl From<super::ParseIntError> for Error {
            fn from(_: super::ParseIntError) -> Self {
                Self
            }
        }
    }
    inject! {
        fn aliased(text: &str) -> StartResult<Port> { parse_port }
        fn renamed(text: &str) -> Result<Port, StartError> { parse_port }
        fn namesake(text: &str) -> Result<Port, own::Error> { parse_port }
    }
    assert_eq!(aliased("x").unwrap_err().provider(), "parse_port");
    assert_eq!(renamed("x").unwrap_err().provider(), "parse_port");
    assert!(matches!(namesake("x"), Err(own::Error)));
}

#[test]
fn the_error_of_an_inner_injector_stays_in_the_chain() {
    #[provider]
    fn restart(text: &str) -> Result<Listener, Error> {
        start(text)
    }
    inject! {
        fn outer(text: &str) -> Result<Listener, Error> { restart }
    }
    let error = outer("x").unwrap_err();
    let inner = error.source().unwrap().downcast_ref::<Error>().unwrap();
    assert_eq!(
        (error.provider(), inner.provider()),
        ("restart", "parse_port")
    );
}

#[tokio::test]
async fn async_injectors_name_the_provider_after_cleaning_up() {
    #[provider]
    async fn log(journal: &Journal) -> AsyncCleanup {
        journal.async_cleanup("flush")
    }
    #[provider]
    async fn text(_journal: &Journal) -> String {
        "80".into()
    }
    inject! {
        async fn sequential(journal: Journal) -> Result<(Listener, AsyncCleanup), Error> { log, text, parse_port, net }
        #[concurrent]
        async fn concurrent(journal: Journal) -> Result<(Listener, AsyncCleanup), Error> { log, text, parse_port, net }
    }
    let journal = Journal::default();
    for task in [
        tokio::spawn(sequential(journal.clone())),
        tokio::spawn(concurrent(journal.clone())),
    ] {
        assert_eq!(task.await.unwrap().err().unwrap().provider(), "net::listen");
    }
    assert_eq!(journal.take(), ["flush", "flush"]);
}

#[tokio::test]
async fn factories_and_lazies_name_the_provider() {
    #[provider]
    struct Ports {
        now: Factory<Result<Port, Error>, String>,
        later: AsyncFactory<Result<Listener, Error>, String>,
        once: Lazy<Result<Port, Error>>,
    }
    inject! {
        fn ports(text: String) -> Ports { Ports, parse_port, net }
    }
    let ports = ports("x".into());
    assert_eq!(
        ports.now.create("x".into()).unwrap_err().provider(),
        "parse_port"
    );
    assert_eq!(
        ports
            .later
            .create("80".into())
            .await
            .unwrap_err()
            .provider(),
        "net::listen"
    );
    assert_eq!(
        ports.once.get().as_ref().unwrap_err().provider(),
        "parse_port"
    );
}
