// Wire: FieldsOfStructDoNotProvidePtrToField
use di_core::{inject, provider};

struct Url;
struct Config {
    url: Url,
}

#[provider]
fn config() -> Config {
    Config { url: Url }
}

inject! {
    // Mistake: the borrow would outlive the struct.
    fn init_url() -> &'static Url { config, fields Config { url: Url } }
}

fn main() {}
