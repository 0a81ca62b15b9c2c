use di_core::{inject, provider};

#[provider]
fn host() -> String {
    "localhost".into()
}

#[provider]
fn api_key() -> String {
    "secret".into()
}

#[provider]
struct Client {
    host: String,
    api_key: String,
}

inject! {
    // Mistake: a provider's name does not tell two `String`s apart.
    fn init_client() -> Client { host, api_key, Client }
}

fn main() {}
