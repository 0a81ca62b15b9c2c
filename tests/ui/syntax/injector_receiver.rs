use di_core::{inject, provider};

#[provider]
struct Pool;

struct App;

impl App {
    inject! {
        // Mistake: the macro cannot see the type of `self`.
        fn pool(&self) -> Pool { Pool }
    }
}

fn main() {}
