#![allow(unused_variables)]

use di_core::{inject, provider};

pub trait Store {}

#[provider]
mod disk {
    use di_core::provider;

    pub use super::Store;

    #[provider(bind = Store)]
    pub struct Files;

    impl Store for Files {}
}

#[provider]
mod memory {
    use di_core::provider;

    pub use super::Store;

    #[provider(bind = Store)]
    pub struct Map;

    impl Store for Map {}
}

#[provider]
struct App {
    store: Box<dyn disk::Store>,
}

struct Index;

#[provider]
fn index(store: impl memory::Store) -> Index {
    Index
}

inject! {
    // Mistake: the qualifier picks one of two bindings of the same trait.
    fn dynamic() -> App { disk, memory, App }

    // Mistake: the same, for a need without `dyn`.
    fn concrete() -> Index { disk, memory, index }
}

fn main() {}
