//! What the compiler tells a macro about where it was called.

use super::identity::identify;
use crate::model::{Fingerprint, Home};
use proc_macro2::Span;
use std::path::Path;

#[derive(Clone, Default)]
pub struct CallSite {
    /// Differs between any two calls, and is the same in every build.
    pub id: Fingerprint,
    pub home: Home,
    /// A name that a macro defines can replace one from a glob import.
    pub waits_for_macros: bool,
}

impl CallSite {
    pub fn here() -> Self {
        let span = proc_macro::Span::call_site();
        let (file, identity) = (span.file(), identify(span));
        let home = Home {
            krate: identity.krate,
            file: module_of(&file),
            ..Home::default()
        };
        Self {
            id: identity.krate.with(&file).with(&identity.mark),
            home,
            waits_for_macros: identity.waits_for_macros,
        }
    }

    /// The home of something that the user wrote at `span`. A function-like macro's own call site is
    /// inside the `macro_rules!` that wraps it.
    pub fn home_at(&self, span: Span) -> Home {
        let mut home = self.home.clone();
        if let Some(file) = file_of(span) {
            home.file = module_of(&file);
        }
        home
    }

    /// The id of something that the user named at `span`, in a function-like macro.
    pub fn id_at(&self, span: Span, name: &str) -> Fingerprint {
        self.id.with(&file_of(span).unwrap_or_default()).with(name)
    }
}

/// The path by which the attribute being expanded was written, such as `di::provider`.
pub fn attribute_path() -> Option<syn::Path> {
    let text = proc_macro::is_available().then(|| Span::call_site().source_text())??;
    let path = text.trim_start_matches(['#', '[']);
    let path = path.split(['(', ']']).next()?;
    // The compiler's lexer would report anything else as an error of its own.
    let is_odd = |it: char| !it.is_alphanumeric() && !it.is_whitespace() && !"_:#".contains(it);
    (!path.contains(is_odd)).then(|| syn::parse_str(path).ok())?
}

fn file_of(span: Span) -> Option<String> {
    proc_macro::is_available().then(|| span.unwrap().file())
}

fn module_of(file: &str) -> String {
    let file = Path::new(file);
    let name = match file.file_stem() {
        Some(stem) if stem != "mod" => Some(stem),
        _ => file.parent().and_then(Path::file_name),
    };
    name.unwrap_or_default().to_string_lossy().into_owned()
}

/// Whether the macro call starts its line, as one that stands directly in a file does.
pub fn is_unindented() -> bool {
    proc_macro::is_available() && proc_macro::Span::call_site().column() == 1
}
