//! No feature takes an auto trait from our types or from an injector's future. `.ci/run` also runs
//! these with `tracing`. The checks are made when they compile.

use std::panic::{RefUnwindSafe, UnwindSafe};

use di_core::{
    AsyncCleanup, AsyncFactory, Cleanup, CleanupError, Error, Factory, Graph, Lazy, inject,
    provider,
};
use futures::executor::block_on;

const fn crosses_threads<T: Send + Sync + Unpin>() {}
const fn moves_to_a_thread<T: Send + Unpin>() {}
const fn survives_a_panic<T: UnwindSafe + RefUnwindSafe>() {}

const _: () = {
    crosses_threads::<Error>();
    crosses_threads::<CleanupError>();
    crosses_threads::<Graph>();
    crosses_threads::<Lazy<u8>>();
    crosses_threads::<Factory<u8>>();
    crosses_threads::<AsyncFactory<u8>>();
    moves_to_a_thread::<Cleanup>();
    moves_to_a_thread::<AsyncCleanup>();
    survives_a_panic::<Graph>();
};

#[provider]
async fn port() -> u16 {
    80
}

#[provider]
fn address(port: u16) -> String {
    format!(":{port}")
}

fn run<F: Future + Send + Sync + UnwindSafe + RefUnwindSafe>(future: F) -> F::Output {
    block_on(future)
}

#[test]
fn an_injectors_future_has_the_auto_traits_of_its_providers() {
    inject! { async fn init() -> String { port, address } }
    assert_eq!(run(init()), ":80");
}

#[test]
fn so_has_a_concurrent_one() {
    inject! { #[concurrent] async fn init() -> String { port, address } }
    assert_eq!(run(init()), ":80");
}
