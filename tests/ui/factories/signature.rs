#![allow(unused_variables)]

use di_core::{Cleanup, Factory, inject, provider};

struct Session;
struct Denied;
struct Request;

#[provider]
async fn connect() -> Session {
    Session
}

#[provider]
fn authorize() -> Result<Session, Denied> {
    Ok(Session)
}

#[provider]
fn lease() -> (Session, Cleanup) {
    (Session, Cleanup::default())
}

#[provider]
fn parse(request: &Request) -> Session {
    Session
}

struct View<'a>(&'a Request);

#[provider]
fn view(request: &Request) -> View<'_> {
    View(request)
}

inject! {
    // Mistake: an async provider needs an `AsyncFactory`.
    async fn not_async() -> Factory<Session> { connect }

    // Mistake: the factory's result has no `Result`.
    fn no_result() -> Result<Factory<Session>, Denied> { authorize }

    // Mistake: the factory's result has no cleanup.
    fn no_cleanup() -> (Factory<Session>, Cleanup) { lease }

    // Mistake: the argument is a borrow.
    fn borrowed_argument<'a>() -> Factory<Session, &'a Request> { parse }

    // Mistake: the result holds a borrow.
    fn borrowed_result() -> Factory<View<'static>, Request> { view }

    // Mistake: a factory owns what it captures.
    fn borrowed_capture(request: &Request) -> Factory<Session> { parse }

    // Mistake: two arguments of one type.
    fn twin_arguments() -> Factory<Session, (Request, Request)> { parse }
}

fn main() {}
