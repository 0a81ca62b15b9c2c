//! What each shape of return type provides.

use std::fmt::Display;
use std::io;
use std::num::ParseIntError;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use di_core::{Cleanup, inject, provider};

use crate::events::{Dropped, closing, events_of, noted};

#[derive(Debug, PartialEq)]
struct Port(u16);

type AppResult<T> = Result<T, ParseIntError>;

#[test]
fn a_pointer_provides_what_it_points_to() {
    #[provider]
    fn boxed() -> Box<u8> {
        Box::new(1)
    }
    #[provider]
    fn counted() -> Rc<u16> {
        Rc::new(2)
    }
    #[provider]
    fn shared() -> Arc<u32> {
        Arc::new(3)
    }
    #[provider]
    fn borrowed() -> &'static u64 {
        &4
    }
    #[provider]
    fn digits(a: &u8, b: &u16, c: &u32, d: &u64) -> String {
        format!("{a}{b}{c}{d}")
    }
    inject! { fn init() -> String { boxed, counted, shared, borrowed, digits } }
    assert_eq!(init(), "1234");
}

#[test]
fn impl_trait_provides_the_trait() {
    #[provider]
    fn title() -> impl Display {
        12
    }
    #[provider]
    fn render(borrowed: &dyn Display, exact: &impl Display) -> String {
        format!("{borrowed}/{exact}")
    }
    inject! { fn init() -> (String, Box<dyn Display>) { title, render } }
    let (text, boxed) = init();
    assert_eq!((text, boxed.to_string()), ("12/12".into(), "12".into()));
}

#[test]
fn dyn_trait_behind_any_pointer_provides_the_trait() {
    #[provider]
    fn render(title: &dyn Display) -> String {
        title.to_string()
    }
    #[provider]
    fn boxed() -> Box<dyn Display> {
        Box::new("box")
    }
    #[provider]
    fn counted() -> Rc<dyn Display> {
        Rc::new("rc")
    }
    #[provider]
    fn shared() -> Arc<dyn Display + Send + Sync> {
        Arc::new("arc")
    }
    #[provider]
    fn borrowed() -> &'static dyn Display {
        &"ref"
    }
    inject! {
        fn from_box() -> String { render, boxed }
        fn from_rc() -> String { render, counted }
        fn from_arc() -> String { render, shared }
        fn from_ref() -> String { render, borrowed }
    }
    assert_eq!(
        [from_box(), from_rc(), from_arc(), from_ref()],
        ["box", "rc", "arc", "ref"]
    );
}

#[provider]
fn channel() -> (Sender<u8>, Receiver<u8>) {
    noted("channel", mpsc::channel())
}

#[test]
fn a_tuple_provides_each_part_from_one_call() {
    #[provider]
    struct Producer(Sender<u8>);
    #[provider]
    struct Consumer(Receiver<u8>);
    inject! { fn init() -> (Consumer, Producer) { channel, Producer, Consumer } }
    let ((consumer, producer), events) = events_of(init);
    producer.0.send(5).unwrap();
    assert_eq!(consumer.0.try_recv(), Ok(5));
    assert_eq!(events, ["channel"]);
}

#[test]
fn a_tuple_may_be_asked_for_whole() {
    #[provider]
    struct Loopback((Sender<u8>, Receiver<u8>));
    inject! { fn init() -> Loopback { channel, Loopback } }
    let Loopback((sender, receiver)) = init();
    sender.send(6).unwrap();
    assert_eq!(receiver.try_recv(), Ok(6));
}

#[test]
fn an_untaken_part_lives_until_the_injector_returns() {
    #[provider]
    fn guarded() -> (Dropped, Port) {
        (Dropped("guard"), Port(1))
    }
    #[provider]
    fn label(port: Port) -> String {
        noted("label", port.0.to_string())
    }
    inject! { fn init() -> String { guarded, label } }
    assert_eq!(events_of(init).1, ["label", "drop guard"]);
}

#[test]
fn parts_keep_their_forms_inside_a_result_with_a_cleanup() {
    type Failure = String;
    #[provider]
    #[allow(clippy::type_complexity)]
    fn listen() -> Result<((Arc<Port>, Box<dyn Display>), Cleanup), Failure> {
        Ok(((Arc::new(Port(1)), Box::new("up")), closing("listener")))
    }
    #[provider]
    fn status(port: &Port, state: &dyn Display) -> String {
        format!("{} {state}", port.0)
    }
    inject! { fn init() -> Result<(String, Cleanup), Failure> { listen, status } }
    let (status, cleanup) = init().unwrap();
    assert_eq!(status, "1 up");
    assert_eq!(events_of(|| drop(cleanup)).1, ["close listener"]);
}

#[test]
fn a_cleanup_may_follow_several_parts() {
    #[provider]
    fn listen() -> (Port, String, Cleanup) {
        (Port(1), "up".into(), closing("listener"))
    }
    inject! { fn init() -> (String, Port, Cleanup) { listen } }
    let (state, port, cleanup) = init();
    assert_eq!((state.as_str(), port), ("up", Port(1)));
    assert_eq!(events_of(|| drop(cleanup)).1, ["close listener"]);
}

#[test]
fn a_result_is_known_under_any_path() {
    #[provider]
    fn parse(text: &str) -> io::Result<Port> {
        text.parse().map(Port).map_err(io::Error::other)
    }
    #[provider]
    fn halve(port: Port) -> std::result::Result<u16, io::Error> {
        Ok(port.0 / 2)
    }
    inject! { fn init(text: &str) -> std::io::Result<u16> { parse, halve } }
    assert_eq!(init("80").unwrap(), 40);
    assert_eq!(init("x").unwrap_err().kind(), io::ErrorKind::Other);
}

#[provider]
fn parse_port(text: &str) -> AppResult<Port> {
    text.parse().map(Port)
}

#[test]
fn a_name_that_ends_in_result_can_fail() {
    inject! { fn init(text: &str) -> AppResult<Port> { parse_port } }
    assert_eq!(init("80"), Ok(Port(80)));
    assert!(init("x").is_err());
}

#[test]
fn a_name_that_ends_in_result_is_a_value_when_asked_for() {
    struct SearchResult<T>(Vec<T>);
    #[provider]
    fn search() -> SearchResult<Port> {
        SearchResult(vec![Port(1), Port(2)])
    }
    #[provider]
    fn count(found: &SearchResult<Port>) -> usize {
        found.0.len()
    }
    #[provider]
    fn fallback(parsed: AppResult<Port>) -> u16 {
        parsed.map_or(80, |port| port.0)
    }
    inject! {
        fn counted() -> usize { search, count }
        fn found() -> SearchResult<Port> { search }
        fn lenient(text: &str) -> u16 { parse_port, fallback }
    }
    assert_eq!((counted(), found().0.len()), (2, 2));
    assert_eq!((lenient("x"), lenient("1")), (80, 1));
}

#[test]
fn a_name_that_ends_in_result_without_an_argument_is_a_value() {
    struct ScanResult(u8);
    #[provider]
    fn scan() -> ScanResult {
        ScanResult(3)
    }
    inject! { fn init() -> ScanResult { scan } }
    assert_eq!(init().0, 3);
}

#[test]
fn fallible_marks_a_result_of_its_first_argument() {
    type Attempt<T> = Result<T, ParseIntError>;
    #[provider(fallible)]
    fn attempt(text: &str) -> Attempt<Port> {
        text.parse().map(Port)
    }
    inject! { fn init(text: &str) -> Result<Port, ParseIntError> { attempt } }
    assert_eq!(init("80"), Ok(Port(80)));
    assert!(init("x").is_err());
}

#[test]
fn fallible_may_name_the_provided_type() {
    type Parsed = Result<Port, ParseIntError>;
    #[provider(fallible = Port)]
    fn attempt(text: &str) -> Parsed {
        text.parse().map(Port)
    }
    inject! { fn init(text: &str) -> Result<Port, ParseIntError> { attempt } }
    assert_eq!(init("80"), Ok(Port(80)));
    assert!(init("x").is_err());
}

#[test]
fn an_injector_may_ask_for_the_tuple_itself() {
    #[provider]
    fn range() -> (Port, Port) {
        (Port(1), Port(9))
    }
    inject! { fn init() -> (Port, Port) { range } }
    assert_eq!(init(), (Port(1), Port(9)));
}
