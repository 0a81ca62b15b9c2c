//! Tells one macro call from every other. This is the crate's only global state, and the only code
//! that knows who is expanding it.
//!
//! A `pub` provider's carrier is `#[macro_export]`ed, so its name must be unique in its crate, even
//! among providers that one `macro_rules!` stamps out from the same text. Stable Rust gives a macro no
//! such identity, and each host needs another substitute:
//!
//! - rustc expands one crate, once and in order, so a counter is the same in every build. A span's
//!   hygiene mark would do too, but it counts all macro calls: a new `println!` would rename every
//!   later hidden item, and cost rustc its cached results.
//! - rust-analyzer expands calls of many crates in one process, again and in any order, so a counter
//!   would rename items on each keystroke. There the hygiene mark is stable, and only `Debug` shows it.
//!
//! If rustc ever changes how it prints a span, it gets the second way: names stay unique, and
//! `.ci/rebuilds` fails on the lost caching.

use crate::model::Fingerprint;
use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering},
};

/// The variables that tell a crate from another version or target of its package.
const CRATE_VARIABLES: [&str; 4] = [
    "CARGO_PKG_NAME",
    "CARGO_PKG_VERSION",
    "CARGO_CRATE_NAME",
    "CARGO_BIN_NAME",
];

/// The crate of the call at `span`, and a mark that no other call in it has.
pub fn identify(span: proc_macro::Span) -> (Fingerprint, String) {
    static CRATE: OnceLock<Fingerprint> = OnceLock::new();
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let described = format!("{span:?}");
    let is_rustc = described.contains(" bytes(");
    if !is_rustc {
        return (crate_by_cargo(), described);
    }
    let krate =
        CRATE.get_or_init(|| crate_by_cargo().with(&crate_name_argument().unwrap_or_default()));
    (*krate, CALLS.fetch_add(1, Ordering::Relaxed).to_string())
}

fn crate_by_cargo() -> Fingerprint {
    let values = CRATE_VARIABLES.map(|name| std::env::var(name).unwrap_or_default());
    values
        .iter()
        .fold(Fingerprint::default(), |krate, value| krate.with(value))
}

/// A doctest has its library's variables, and other build systems may set none.
fn crate_name_argument() -> Option<String> {
    let mut arguments = std::env::args_os().map(|argument| argument.to_string_lossy().into_owned());
    let attached =
        arguments.find_map(|argument| argument.strip_prefix("--crate-name").map(str::to_owned))?;
    if attached.is_empty() {
        arguments.next()
    } else {
        Some(attached)
    }
}
