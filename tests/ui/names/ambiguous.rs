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

// Mistake: outside a `#[provider] mod`, nothing shows which `Service` this is.
#[provider]
struct App {
    service: Service,
}

inject! {
    fn init_app() -> App { user, order, App }
}

fn main() {}
