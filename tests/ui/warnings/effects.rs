//! Denied here, so that each is recorded.
#![deny(deprecated, unused_variables)]

use di_core::{inject, provider, provider_set};

#[derive(Clone)]
#[provider]
struct Index;

#[provider(transient)]
struct Draft;

struct Search;
struct Editor;
type Done = Result<(), String>;

// Mistake: it runs after `search`.
#[provider]
fn rebuild(_index: Index) {}

#[provider]
fn search(_index: &Index) -> Search {
    Search
}

// Mistake: `editor` gets another draft.
#[provider]
fn stamp(_draft: &mut Draft) {}

#[provider]
fn editor(_draft: Draft) -> Editor {
    Editor
}

// Mistake: `search` does not look into the `Option`.
#[provider]
fn clear(_index: &mut Option<Index>) {}

#[provider]
fn compact(_index: &Index) -> Done {
    Ok(())
}

// Mistake: `compact` is an effect under an alias.
provider_set! { storage { Index, compact } }

inject! {
    fn late() -> Search { Index, rebuild, search }

    fn throwaway() -> Editor { Draft, stamp, editor }

    fn copy() -> Search { Index, clear, search }

    fn hidden() -> Search { storage, search }
}

fn main() {}
