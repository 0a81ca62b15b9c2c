//! What the compiler tells a macro about where it was called.

use crate::{
    carry::names,
    model::{Home, Id},
};
use std::{
    path::Path,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

/// The variables that tell a crate from another version or target of its package.
const CRATE_VARIABLES: [&str; 4] = [
    "CARGO_PKG_NAME",
    "CARGO_PKG_VERSION",
    "CARGO_CRATE_NAME",
    "CARGO_BIN_NAME",
];

#[derive(Clone, Default)]
pub struct CallSite {
    /// Differs between any two calls, and is the same in every build.
    pub id: Id,
    pub home: Home,
}

impl CallSite {
    pub fn here() -> Self {
        let span = proc_macro::Span::call_site();
        let file = span.file();
        let (krate, mark) = identify(span);
        Self {
            id: krate.with(&file).with(&mark),
            home: Home {
                krate,
                file: module_of(Path::new(&file)),
                ..Home::default()
            },
        }
    }

    /// The home of something that the user wrote at `span`. A function-like macro's own call site is
    /// inside the `macro_rules!` that wraps it.
    pub fn home_at(&self, span: proc_macro2::Span) -> Home {
        let file = file_of(span).map(|file| module_of(Path::new(&file)));
        Home {
            file: file.unwrap_or_else(|| self.home.file.clone()),
            ..self.home.clone()
        }
    }

    /// The id of something that the user named at `span`, in a function-like macro.
    pub fn id_at(&self, span: proc_macro2::Span, name: &str) -> Id {
        self.id.with(&file_of(span).unwrap_or_default()).with(name)
    }

    /// The path by which the attribute being expanded was written, such as `di::provider`.
    pub fn attribute_path() -> Option<String> {
        let text =
            proc_macro::is_available().then(|| proc_macro::Span::call_site().source_text())??;
        let path = text
            .trim_start_matches(['#', '['])
            .split(['(', ']'])
            .next()?
            .replace(char::is_whitespace, "");
        let is_path = path
            .trim_start_matches("::")
            .split("::")
            .all(|segment| names::is_name(segment.trim_start_matches("r#")) || segment == "crate");
        is_path.then_some(path)
    }
}

/// The crate, and a mark that tells apart even calls that a `macro_rules!` stamps out from one text.
fn identify(span: proc_macro::Span) -> (Id, String) {
    static CRATE: OnceLock<Id> = OnceLock::new();
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    // rust-analyzer expands calls of many crates, again and in any order. Only a span's hygiene tells
    // them apart, and only `Debug` shows that.
    let described = format!("{span:?}");
    if !described.contains(" bytes(") {
        return (crate_by_cargo(), described);
    }
    // rustc expands one crate, once and in order. Its hygiene marks count all macro calls, so with
    // those a new `println!` would rename every later hidden item, and cost rustc its cached results.
    let krate = CRATE.get_or_init(|| crate_by_cargo().with(&crate_name_argument()));
    (*krate, CALLS.fetch_add(1, Ordering::Relaxed).to_string())
}

fn crate_by_cargo() -> Id {
    let mut krate = Id::default();
    for name in CRATE_VARIABLES {
        krate = krate.with(&std::env::var(name).unwrap_or_default());
    }
    krate
}

/// A doctest has its library's variables, and other build systems may set none.
fn crate_name_argument() -> String {
    let mut is_next = false;
    for argument in std::env::args_os() {
        let argument = argument.to_string_lossy();
        match argument.strip_prefix("--crate-name") {
            _ if is_next => return argument.into_owned(),
            Some("") => is_next = true,
            Some(name) => return name.into(),
            None => {}
        }
    }
    String::new()
}

fn file_of(span: proc_macro2::Span) -> Option<String> {
    proc_macro::is_available().then(|| span.unwrap().file())
}

fn module_of(file: &Path) -> String {
    let stem = file
        .file_stem()
        .filter(|stem| *stem != "mod")
        .or_else(|| file.parent()?.file_name());
    stem.map_or(String::new(), |stem| stem.to_string_lossy().into_owned())
}
