use di_core::{inject, provider};

#[provider]
mod user {
    #[provider]
    pub struct Service;
}

#[provider]
mod order {
    #[provider]
    pub struct Service;
}

inject! {
    // Mistake: `order` is unused. Its `Service` is another type, so this is no duplicate.
    fn init() -> user::Service { user, order }
}

fn main() {}
