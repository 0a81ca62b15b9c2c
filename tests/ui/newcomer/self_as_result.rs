use di_core::{inject, provider};

#[provider]
struct App {
    port: u16,
}

impl App {
    inject! {
        // Mistake: the macro cannot see what `Self` is.
        fn new(port: u16) -> Self { App }

        // Mistake: the same, inside a `Result`.
        fn try_new(port: u16) -> Result<Self, String> { App }
    }
}

fn main() {}
