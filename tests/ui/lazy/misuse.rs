#![allow(unused_variables)]

use di_core::{Cleanup, Lazy, inject, provider};

struct Model;
struct LoadError;
struct Path;

#[provider]
async fn download() -> Model {
    Model
}

#[provider]
fn map_file() -> (Model, Cleanup) {
    (Model, Cleanup::default())
}

#[provider]
fn parse() -> Result<Model, LoadError> {
    Ok(Model)
}

#[provider]
fn read(path: &Path) -> Model {
    Model
}

#[provider]
struct Ranker {
    model: Model,
}

inject! {
    // Mistake: an async provider below a `Lazy`.
    async fn asynchronous() -> Lazy<Ranker> { download, Ranker }

    // Mistake: a cleanup below a `Lazy`.
    fn cleanup() -> (Lazy<Ranker>, Cleanup) { map_file, Ranker }

    // Mistake: a failure below a `Lazy` without a `Result`.
    fn fallible() -> Result<Lazy<Ranker>, LoadError> { parse, Ranker }

    // Mistake: a `Lazy` owns what it captures.
    fn borrowed(path: &Path) -> Lazy<Model> { read }
}

fn main() {}
