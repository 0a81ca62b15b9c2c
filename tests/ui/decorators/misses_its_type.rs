use di_core::{inject, provider};

pub struct Client;
pub type Http = Client;

#[provider]
mod clients {
    use di_core::provider;

    use super::{Client, Http};

    #[provider]
    pub fn client() -> Client {
        Client
    }

    #[provider(decorate)]
    pub fn retrying(inner: Http) -> Http {
        inner
    }
}

inject! {
    // Mistake: `retrying` decorates `Client` under another name.
    fn init_client() -> Client { clients }
}

fn main() {}
