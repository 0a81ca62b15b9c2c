//! Providers written in place, for other people's constructors.

use std::net::{AddrParseError, IpAddr, SocketAddr};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use di_core::{Cleanup, inject, provider_set};
use futures::executor::block_on;

use crate::events::{closing, events_of, noted};

#[test]
fn parameters_are_needs_and_the_return_type_may_fail() {
    inject! {
        fn init(host: String, port: u16) -> Result<SocketAddr, AddrParseError> {
            |ip: IpAddr, port: u16| -> SocketAddr { SocketAddr::new(ip, port) },
            |host: &str| -> Result<IpAddr, AddrParseError> { host.parse() },
        }
    }
    assert_eq!(
        init("127.0.0.1".into(), 80).unwrap().to_string(),
        "127.0.0.1:80"
    );
    assert!(init("nowhere".into(), 80).is_err());
}

#[test]
fn return_and_question_mark_leave_only_the_closure() {
    inject! {
        fn init(text: &str) -> Result<String, Box<dyn std::error::Error>> {
            |text: &str| -> Result<u8, std::num::ParseIntError> {
                if text.is_empty() {
                    return Ok(0);
                }
                Ok(text.parse::<u8>()? + 1)
            },
            |number: u8| -> String { format!("#{number}") },
        }
    }
    assert_eq!([init("").unwrap(), init("1").unwrap()], ["#0", "#2"]);
    assert!(init("x").is_err());
}

#[test]
fn a_closure_may_return_a_tuple_or_a_cleanup() {
    inject! {
        fn init() -> (Receiver<u8>, bool, Cleanup) {
            || -> (Sender<u8>, Receiver<u8>) { mpsc::channel() },
            |sender: Sender<u8>| -> (bool, Cleanup) { (sender.send(1).is_ok(), closing("sender")) },
        }
    }
    let (receiver, sent, cleanup) = init();
    assert_eq!((receiver.try_recv(), sent), (Ok(1), true));
    assert_eq!(events_of(|| drop(cleanup)).1, ["close sender"]);
}

#[test]
fn a_closure_may_take_and_return_trait_objects() {
    use std::fmt::Display;
    inject! {
        fn init(number: u8) -> String {
            |number: u8| -> Arc<dyn Display> { Arc::new(number) },
            |shown: &dyn Display, again: Arc<dyn Display>| -> String { format!("{shown}{again}") },
        }
    }
    assert_eq!(init(4), "44");
}

#[test]
fn a_closure_may_return_a_borrow_of_its_need() {
    inject! {
        fn init(line: &String) -> usize {
            |line: &String| -> &str { line.trim() },
            |word: &str| -> usize { word.len() },
        }
    }
    assert_eq!(init(&" abc ".to_owned()), 3);
}

#[test]
fn a_closure_may_name_the_injectors_type_parameters() {
    inject! {
        fn init<T: Clone>(item: T, count: usize) -> Vec<T> {
            |item: T, count: usize| -> Vec<T> { vec![item; count] }
        }
    }
    assert_eq!(init('a', 2), ['a', 'a']);
}

#[test]
fn an_async_closure_is_awaited() {
    inject! {
        async fn init(seconds: u64) -> Result<Duration, String> {
            async |seconds: &u64| -> Result<Duration, String> {
                Ok(std::future::ready(Duration::from_secs(*seconds)).await)
            }
        }
    }
    assert_eq!(block_on(init(2)), Ok(Duration::from_secs(2)));
}

mod timeouts {
    use super::*;

    const FACTOR: u64 = 10;

    provider_set! {
        pub providers {
            |seconds: u64| -> Duration { noted("duration", Duration::from_secs(seconds * FACTOR)) },
            async |timeout: &Duration| -> String { noted("label", format!("{timeout:?}")) },
        }
    }
}

#[test]
fn a_sets_closures_see_its_module_and_run_only_if_needed() {
    inject! {
        fn duration(seconds: u64) -> Duration { timeouts::providers }
        async fn label(seconds: u64) -> String { timeouts::providers }
    }
    assert_eq!(events_of(|| duration(1)).1, ["duration"]);
    assert_eq!(block_on(label(2)), "20s");
}
