// Wire: FieldsOfCycle
#![allow(unused_variables)]

use di_core::{inject, provider};

struct Loader;
struct Root;
struct Config {
    root: Root,
}

#[provider]
fn loader(root: Root) -> Loader {
    Loader
}

// Mistake: the loader needs a field of the `Config` that is made from it.
#[provider]
fn config(loader: Loader) -> Config {
    Config { root: Root }
}

inject! {
    fn init_loader() -> Loader { loader, config, fields Config { root: Root } }
}

fn main() {}
