#![allow(unused_variables)]

use di_core::{inject, provider};

struct Nested<T>(Option<T>);
struct Report;
struct Cache<T>(Vec<T>);
struct Handle;

trait Read {}
trait Write {}

#[provider(bind = Read)]
struct Input;

#[provider(bind = Write)]
struct Output;

impl Read for Input {}
impl Write for Output {}

#[provider]
fn nested<T>(inner: Nested<Vec<T>>) -> Nested<T> {
    Nested(None)
}

#[provider]
fn report<S: Read + Write>(stream: S) -> Report {
    Report
}

#[provider]
fn unbounded<T>(seed: T) -> Report {
    Report
}

#[provider]
fn cache<T: Clone>() -> Cache<T> {
    Cache(Vec::new())
}

inject! {
    // Mistake: each instance needs a larger one.
    fn ever_larger() -> Nested<u8> { nested }

    // Mistake: none of the bounds is served.
    fn no_bound() -> Report { report }

    // Mistake: both bounds are served, by different values.
    fn two_bounds() -> Report { report, Input, Output }

    // Mistake: nothing fixes `T`.
    fn not_fixed() -> Report { unbounded }

    // Mistake: `Handle` is not `Clone`.
    fn bound_not_met() -> Cache<Handle> { cache }
}

fn main() {}
