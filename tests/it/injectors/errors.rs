//! How a provider's error reaches the injector's caller.

use std::error::Error;
use std::num::{ParseIntError, TryFromIntError};

use di_core::{inject, provider, provider_set};

use crate::events::{events_of, noted};

pub struct Parsed(i64);
#[derive(Debug, PartialEq)]
pub struct Port(u16);

#[provider]
fn parse(text: &str) -> Result<Parsed, ParseIntError> {
    noted("parse", text.parse().map(Parsed))
}

mod net {
    use super::*;

    #[provider]
    pub fn port(parsed: Parsed) -> Result<Port, TryFromIntError> {
        noted("port", parsed.0.try_into().map(Port))
    }
}

#[provider]
fn refuse() -> Result<Port, &'static str> {
    Err("no port is free")
}

provider_set! { refusing { refuse } }

// Wire: ReturnError
#[test]
fn the_caller_gets_the_providers_own_error() {
    inject! { fn init() -> Result<Port, &'static str> { refusing } }
    assert_eq!(init(), Err("no port is free"));
}

#[test]
fn errors_convert_with_from_and_stop_the_rest() {
    #[derive(Debug, PartialEq)]
    enum Failure {
        Syntax,
        Range,
    }
    impl From<ParseIntError> for Failure {
        fn from(_: ParseIntError) -> Self {
            Self::Syntax
        }
    }
    impl From<TryFromIntError> for Failure {
        fn from(_: TryFromIntError) -> Self {
            Self::Range
        }
    }
    inject! { fn init(text: &str) -> Result<Port, Failure> { parse, net::port } }
    assert_eq!(init("80"), Ok(Port(80)));
    assert_eq!(init("-1"), Err(Failure::Range));
    let (result, events) = events_of(|| init("x"));
    assert_eq!(result, Err(Failure::Syntax));
    assert_eq!(events, ["parse"]);
}

#[test]
fn errors_convert_into_a_boxed_error() {
    inject! { fn init(text: &str) -> Result<Port, Box<dyn Error>> { parse, net::port } }
    assert!(init("x").unwrap_err().is::<ParseIntError>());
    assert!(init("-1").unwrap_err().is::<TryFromIntError>());
}

#[test]
fn an_injector_may_return_a_result_although_nothing_fails() {
    inject! { fn init(port: Port) -> Result<Port, String> {} }
    assert_eq!(init(Port(1)), Ok(Port(1)));
}

#[test]
fn the_library_error_names_the_provider_and_keeps_the_source() {
    inject! { fn init(text: &str) -> Result<Port, di_core::Error> { parse, net::port } }
    let error = init("x").unwrap_err();
    assert_eq!(error.provider(), "parse");
    assert!(error.source().unwrap().is::<ParseIntError>());
    let error = init("-1").unwrap_err();
    assert_eq!(error.provider(), "net::port");
    assert!(error.to_string().contains("net::port"), "{error}");
    assert!(error.source().unwrap().is::<TryFromIntError>());
}

#[test]
fn the_library_error_takes_text_and_boxed_errors_under_any_name() {
    type StartResult<T> = Result<T, di_core::Error>;
    #[provider]
    fn boxed() -> Result<Port, Box<dyn Error + Send + Sync>> {
        Err("boxed".into())
    }
    inject! {
        fn from_text() -> StartResult<Port> { refuse }
        fn from_box() -> StartResult<Port> { boxed }
    }
    let (text, boxed) = (from_text().unwrap_err(), from_box().unwrap_err());
    assert_eq!((text.provider(), boxed.provider()), ("refuse", "boxed"));
    assert_eq!(text.source().unwrap().to_string(), "no port is free");
    assert_eq!(boxed.source().unwrap().to_string(), "boxed");
}

#[test]
fn an_injector_may_be_called_by_another_injectors_provider() {
    inject! {
        fn inner() -> Result<Port, di_core::Error> { refuse }
        fn outer() -> Result<Port, di_core::Error> { nested }
    }
    #[provider]
    fn nested() -> Result<Port, di_core::Error> {
        inner()
    }
    let error = outer().unwrap_err();
    let root = std::iter::successors(Some(&error as &dyn Error), |&error| error.source()).last();
    assert_eq!(root.unwrap().to_string(), "no port is free");
}

#[test]
fn members_that_are_not_built_ask_nothing_of_the_signature() {
    #[provider]
    mod mixed {
        use di_core::provider;

        #[provider]
        fn plain() -> u8 {
            1
        }
        #[provider]
        async fn demanding() -> Result<(u16, di_core::Cleanup), String> {
            Err("never built".into())
        }
    }
    inject! { fn init() -> u8 { mixed } }
    assert_eq!(init(), 1);
}
