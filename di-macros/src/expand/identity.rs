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

use crate::carry::Arguments;
use crate::model::Fingerprint;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Who expands a macro call, and which call it is.
pub struct Identity {
    pub krate: Fingerprint,
    /// No other call in the crate has it.
    pub mark: String,
    /// rust-analyzer settles on a glob import at once, where rustc waits for macros that may shadow it.
    pub waits_for_macros: bool,
}

pub fn identify(span: proc_macro::Span) -> Identity {
    /// `None` unless the host is rustc.
    static CRATE: OnceLock<Option<Fingerprint>> = OnceLock::new();
    static CALLS: AtomicUsize = AtomicUsize::new(0);

    let described = || format!("{span:?}");
    match *CRATE.get_or_init(|| described().contains(" bytes(").then(crate_by_arguments)) {
        Some(krate) => Identity {
            krate,
            mark: CALLS.fetch_add(1, Ordering::Relaxed).to_string(),
            waits_for_macros: true,
        },
        None => Identity {
            krate: crate_by_cargo(),
            mark: described(),
            waits_for_macros: false,
        },
    }
}

/// The variables that tell a crate from another version or target of its package.
fn crate_by_cargo() -> Fingerprint {
    let mut krate = Fingerprint::default();
    for name in &["PKG_NAME", "PKG_VERSION", "CRATE_NAME", "BIN_NAME"] {
        krate = krate.with(&std::env::var(format!("CARGO_{name}")).unwrap_or_default());
    }
    krate
}

/// rustc refuses to link two libraries that have the same name and `-C metadata`, so those tell
/// crates apart under any build system. A test or a program may share them with its library.
fn crate_by_arguments() -> Fingerprint {
    let (arguments, krate) = (Arguments::of_compiler(), crate_by_cargo());
    let mut krate = match arguments.values(&["--crate-name"]).first() {
        Some(name) => krate.with(name),
        // The name is in the source. Only the places of the files then differ.
        None => krate.with(&format!("{:?} {arguments:?}", std::env::current_dir().ok())),
    };
    for option in &arguments.values(&["-C", "--codegen"]) {
        if option.starts_with("metadata=") {
            krate = krate.with(option);
        }
    }
    for kind in &arguments.values(&["--crate-type"]) {
        krate = krate.with(kind);
    }
    if arguments.has("--test") {
        krate.with("test")
    } else {
        krate
    }
}
