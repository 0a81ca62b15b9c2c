use std::collections::BTreeMap;

use di_core::{inject, provider};

struct Route;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Name;

#[provider(collect, key = "home")]
fn home() -> Route {
    Route
}

inject! {
    // Mistake: `Name` has no `From<&'static str>`.
    fn routes() -> BTreeMap<Name, Route> { home }
}

fn main() {}
