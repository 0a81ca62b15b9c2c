use di_core::{inject, provider};

#[provider]
mod user {
    use di_core::provider;

    #[provider]
    pub struct Service;
}

#[provider]
mod order {
    use di_core::provider;

    #[provider]
    pub struct Service;
}

use user::Service;

#[provider]
fn fake() -> Service {
    Service
}

inject! {
    // Mistake: the spelling does not say which `Service` is replaced.
    fn init() -> (user::Service, order::Service) { user, order, override fake }
}

fn main() {}
