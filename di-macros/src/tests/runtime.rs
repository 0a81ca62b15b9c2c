//! What generated programs are compiled against. It is copied beside them, and is no module of this crate.

pub use crate::terms::*;
pub use di_core::{AsyncCleanup, AsyncFactory, Cleanup, Factory, Lazy, inject, provider, provider_set};
use std::{cell::{Cell, RefCell}, task::{Context, Poll, Waker}};
pub use std::{collections::BTreeMap, marker::PhantomData, pin::Pin, rc::Rc, sync::Arc};

thread_local! {
    pub static RUN: Cell<usize> = const { Cell::new(0) };
    static FAILING: Cell<&'static str> = const { Cell::new("") };
    static TRACE: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Runs a program with each of `failing` told to fail, and prints what happened, one line a run.
pub fn trace_all(seed: u64, runs: usize, failing: &[&'static str], program: fn() -> String) {
    for failing in failing {
        for run in 0..runs {
            RUN.set(run);
            FAILING.set(failing);
            let result = std::panic::catch_unwind(program).unwrap_or_else(|_| "panicked".into());
            println!("{seed} {run};{failing};{result};{}", TRACE.take().join(" "));
        }
    }
}

fn log(event: String) {
    TRACE.with_borrow_mut(|trace| trace.push(event));
}

pub fn call(name: &str, inputs: &[String]) -> String {
    log(describe(name, inputs));
    digest(name, inputs)
}

/// A value's term, which logs its clones and its drop. The value itself has no `Drop`, so that its
/// fields can be moved.
pub struct Token(pub String);

impl Clone for Token {
    fn clone(&self) -> Self {
        log(format!("{CLONE}{}", self.0));
        Self(self.0.clone())
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        log(format!("{DROP}{}", self.0));
    }
}

pub struct Fault(&'static str);

pub fn attempt(name: &'static str) -> Result<(), Fault> {
    if FAILING.get() == name { Err(Fault(name)) } else { Ok(()) }
}

/// Yields a few times, so that concurrent providers finish in another order on each run.
pub async fn pause(name: &str) {
    let mut left = (0..4).filter(|turn| is_left(name, RUN.get() * 8 + turn * 2)).count();
    std::future::poll_fn(|context| {
        if left == 0 {
            return Poll::Ready(());
        }
        left -= 1;
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await
}

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    for _ in 0..100_000 {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
    panic!("the future makes no progress")
}

pub trait Logging {
    fn logging(name: &'static str) -> Self;
}

impl Logging for Cleanup {
    fn logging(name: &'static str) -> Self {
        Self::new(move || log(format!("{CLEANUP}{name}")))
    }
}

impl Logging for AsyncCleanup {
    fn logging(name: &'static str) -> Self {
        Self::new(async move { log(format!("{CLEANUP}{name}")) })
    }
}

pub trait Traced {
    fn term(&self) -> String;
}

/// An injector's or a factory's result: gives its term, and runs its cleanup.
pub trait Finish {
    fn finish(self) -> String;
}

impl<T: Traced> Finish for T {
    fn finish(self) -> String {
        self.term()
    }
}

impl Finish for Cleanup {
    fn finish(self) -> String {
        self.run().map(|()| String::new()).unwrap()
    }
}

impl Finish for AsyncCleanup {
    fn finish(self) -> String {
        block_on(self.run()).map(|()| String::new()).unwrap()
    }
}

impl<A: Finish, B: Finish> Finish for (A, B) {
    fn finish(self) -> String {
        format!("{} {}", self.0.finish(), self.1.finish()).trim().into()
    }
}

impl<A: Finish, B: Finish, C: Finish> Finish for (A, B, C) {
    fn finish(self) -> String {
        ((self.0, self.1), self.2).finish()
    }
}

impl<T: Finish> Finish for Result<T, Fault> {
    fn finish(self) -> String {
        self.map_or_else(|fault| format!("{} failed", fault.0), T::finish)
    }
}

pub trait Argument: Sized {
    fn pair() -> [Self; 2];
}

impl Argument for () {
    fn pair() -> [Self; 2] {
        [(), ()]
    }
}

impl Argument for Request {
    fn pair() -> [Self; 2] {
        ["first", "second"].map(|term| Self::new(term.into()))
    }
}

fn joined<'a, T: Traced + 'a>(members: impl Iterator<Item = &'a T>) -> String {
    members.map(T::term).collect::<Vec<_>>().join("&")
}

#[macro_export]
macro_rules! traced {
    ($([$($generics:tt)*] $ty:ty, |$this:ident| $term:expr;)*) => {$(
        impl<$($generics)*> Traced for $ty {
            fn term(&self) -> String {
                let $this = self;
                $term
            }
        }
    )*};
}

traced! {
    [T: Traced + ?Sized] &T, |this| T::term(this);
    [T: Traced + ?Sized] Box<T>, |this| T::term(this);
    [T: Traced + ?Sized] Rc<T>, |this| T::term(this);
    [T: Traced + ?Sized] Arc<T>, |this| T::term(this);
    [T: Traced] Option<T>, |this| this.as_ref().map_or("none".into(), T::term);
    [T: Traced] Vec<T>, |this| joined(this.iter());
    [T: Traced] BTreeMap<String, T>, |this| joined(this.values());
    [T: Traced + 'static] Lazy<T>, |this| this.get().term();
    [R: Finish, A: Argument] Factory<R, A>, |this| A::pair().map(|a| this.create(a).finish()).join("&");
    [R: Finish, A: Argument] AsyncFactory<R, A>, |this| A::pair().map(|a| block_on(this.create(a)).finish()).join("&");
    [] u16, |this| this.to_string();
    [] bool, |this| this.to_string();
    [] str, |this| this.into();
    [] String, |this| this.clone();
    [T] Wrap<T>, |this| this.0.0.clone();
    [T: Traced] Keeper<'_, T>, |this| this.0.term();
}

pub struct Wrap<T>(Token, PhantomData<T>);

impl<T> Wrap<T> {
    pub fn new(term: String) -> Self {
        Self(Token(term), PhantomData)
    }
}

impl<T> Clone for Wrap<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

#[derive(Clone)]
pub struct Keeper<'a, T>(pub T, pub &'a dyn Traced);

// With a destructor, rustc holds the borrow until the keeper is dropped.
impl<T> Drop for Keeper<'_, T> {
    fn drop(&mut self) {}
}

/// A trait, so that a program can give the type a `new` of its own.
pub trait FromTerm {
    fn new(term: String) -> Self;
}

#[macro_export]
macro_rules! lends_itself {
    ($name:ident) => {
        impl AsRef<Self> for $name {
            fn as_ref(&self) -> &Self {
                self
            }
        }
    };
}

#[macro_export]
macro_rules! value {
    ($name:ident $(, $derived:ident)?) => {
        $(#[derive($derived)])?
        pub struct $name {
            pub token: Token,
            pub is_left: bool,
        }
        impl FromTerm for $name {
            fn new(term: String) -> Self {
                Self { token: Token(term), is_left: is_left(stringify!($name), RUN.get()) }
            }
        }
        traced! { [] $name, |this| this.token.0.clone(); }
        lends_itself!($name);
    };
}

value!(Request, Clone);

#[macro_export]
macro_rules! role {
    ($name:ident $(, $bound:ident)*) => {
        pub trait $name: Traced $(+ $bound)* {}
        impl<T: Traced $(+ $bound)*> $name for T {}
    };
}

#[macro_export]
macro_rules! record {
    ($name:ident { $($field:ident),* }) => {
        traced! { [] $name, |this| digest(stringify!($name), &[$(this.$field.term()),*]); }
        lends_itself!($name);
    };
}

#[macro_export]
macro_rules! whole {
    ($name:ident, $first:ident, $second:ident) => {
        impl FromTerm for $name {
            fn new(term: String) -> Self {
                Self { first: FromTerm::new(term.clone() + ".0"), second: FromTerm::new(term + ".1") }
            }
        }
        traced! { [] $name, |this| this.first.term().replace(".0", ""); }
    };
}

#[macro_export]
macro_rules! key {
    ($name:ident, $text:literal) => {
        pub enum $name {
            Only,
        }
        impl From<$name> for String {
            fn from(_: $name) -> Self {
                $text.into()
            }
        }
    };
}
