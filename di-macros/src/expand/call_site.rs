//! What the compiler tells a macro about where it was called.

use crate::{
    carry::names,
    model::{Home, Id},
};
use std::path::Path;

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
        // A `macro_rules!` can stamp out the same provider from the same source text many times. Only
        // the span's hygiene mark tells those apart, and only `Debug` shows it. The byte positions
        // after it are left out, so that editing one function does not rename everything below.
        let described = format!("{span:?}");
        let mark = described.split(" bytes(").next().unwrap_or_default();
        let variable = |name| std::env::var(name).unwrap_or_default();
        let krate = Id::of(&variable("CARGO_PKG_NAME"))
            .with(&variable("CARGO_CRATE_NAME"))
            .with(&variable("CARGO_BIN_NAME"));
        Self {
            id: krate.with(&file).with(mark),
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
        let file = proc_macro::is_available().then(|| module_of(Path::new(&span.unwrap().file())));
        Home {
            file: file.unwrap_or_else(|| self.home.file.clone()),
            ..self.home.clone()
        }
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

fn module_of(file: &Path) -> String {
    let stem = file
        .file_stem()
        .filter(|stem| *stem != "mod")
        .or_else(|| file.parent()?.file_name());
    stem.map_or(String::new(), |stem| stem.to_string_lossy().into_owned())
}
