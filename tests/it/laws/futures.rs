//! A function that returns a future is awaited, and no provider is starved.

use di_core::{inject, provider, provider_set};
use futures::future::BoxFuture;
use std::{
    cell::{Cell, RefCell},
    future::poll_fn,
    pin::Pin,
    task::Poll,
};

struct Port(u16);
struct Socket(u16);

#[provider]
fn port() -> BoxFuture<'static, Port> {
    Box::pin(async { Port(80) })
}

#[provider]
fn socket(port: &Port) -> Pin<Box<dyn Future<Output = Result<Socket, String>> + '_>> {
    Box::pin(async { Ok(Socket(port.0)) })
}

#[provider]
#[allow(clippy::manual_async_fn)]
fn announce(socket: &Socket, heard: &Cell<u16>) -> impl Future<Output = ()> {
    async { heard.set(socket.0) }
}

provider_set! { network { port, socket, announce } }

#[tokio::test]
async fn each_kind_of_future_is_awaited() {
    inject! {
        async fn sequential(heard: &Cell<u16>) -> Result<Socket, String> { network }

        #[concurrent]
        async fn concurrent(heard: &Cell<u16>) -> Result<Socket, String> { network }
    }
    let heard = [Cell::new(0), Cell::new(0)];
    assert_eq!(sequential(&heard[0]).await.unwrap().0, 80);
    assert_eq!(concurrent(&heard[1]).await.unwrap().0, 80);
    assert_eq!(heard.map(Cell::into_inner), [80, 80]);
}

#[tokio::test]
async fn a_future_that_is_asked_for_stays_whole() {
    #[provider(collect)]
    fn task() -> BoxFuture<'static, ()> {
        Box::pin(async {})
    }
    inject! { fn init() -> (BoxFuture<'static, Port>, Vec<BoxFuture<'static, ()>>) { port, task } }
    let (port, tasks) = init();
    assert_eq!((port.await.0, tasks.len()), (80, 1));
}

/// Whether `is_set` came true while this kept using up the task's budget.
async fn spin_until(is_set: &Cell<bool>) -> bool {
    for _ in 0..50_000 {
        tokio::task::consume_budget().await;
        if is_set.get() {
            return true;
        }
    }
    false
}

#[tokio::test]
async fn two_busy_providers_do_not_starve_a_third() {
    struct First(bool);
    struct Second(bool);
    inject! {
        #[concurrent]
        async fn init(flag: Cell<bool>) -> (First, Second, Port) {
            async |flag: &Cell<bool>| -> First { First(spin_until(flag).await) },
            async |flag: &Cell<bool>| -> Second { Second(spin_until(flag).await) },
            async |flag: &Cell<bool>| -> Port {
                tokio::task::consume_budget().await;
                flag.set(true);
                Port(1)
            },
        }
    }
    assert!(matches!(
        init(Cell::new(false)).await,
        (First(true), Second(true), Port(1))
    ));
}

#[test]
fn providers_that_wait_briefly_are_polled_in_their_own_order() {
    async fn wait(name: char, polls: &RefCell<String>) {
        let mut left = 3;
        poll_fn(|context| {
            polls.borrow_mut().push(name);
            context.waker().wake_by_ref();
            left -= 1;
            if left == 0 {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
    }
    inject! {
        #[concurrent]
        async fn init(polls: &RefCell<String>) -> (Port, Socket) {
            async |polls: &RefCell<String>| -> Port {
                wait('p', polls).await;
                Port(1)
            },
            async |polls: &RefCell<String>| -> Socket {
                wait('s', polls).await;
                Socket(2)
            },
        }
    }
    let polls = RefCell::default();
    let (port, socket) = futures::executor::block_on(init(&polls));
    assert_eq!((port.0, socket.0), (1, 2));
    assert_eq!(polls.into_inner(), "pspsps");
}

#[test]
fn what_is_awaited_holds_no_borrow_that_its_future_held() {
    struct Session<'a>(&'a u8);
    #[provider]
    fn session(port: &u8) -> Session<'_> {
        Session(port)
    }
    #[provider]
    fn look(session: Session<'_>) -> impl Future<Output = u16> {
        std::future::ready(u16::from(*session.0))
    }
    inject! { async fn init(port: u8) -> u16 { session, look } }
    assert_eq!(futures::executor::block_on(init(7)), 7);
}
