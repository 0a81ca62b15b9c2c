use di_core::{inject, provider};

struct Url;

#[provider]
struct Pool {
    url: Url,
}

trait Store {}

impl Store for Pool {}

inject! {
    // Mistake: a closure's parameter without a type.
    fn untyped(url: Url) -> Pool { |url| -> Pool { Pool { url } } }

    // Mistake: a closure without a return type.
    fn no_return_type(url: Url) -> Pool { |url: Url| Pool { url } }

    // Mistake: a closure without braces.
    fn no_braces(url: Url) -> Pool { |url: Url| -> Pool Pool { url } }

    // Mistake: a pin without a parameter's name.
    fn positional(url: Url) -> Pool { Pool(url) }

    // Mistake: a pin without a source.
    fn no_source(url: Url) -> Pool { Pool(url =) }

    // Mistake: a colon for `=`.
    fn colon(address: Url) -> Pool { Pool(url: address) }

    // Mistake: a literal for a source.
    fn literal() -> Pool { Pool(url = "localhost") }

    // Mistake: a call for a source.
    fn call() -> Pool { Pool(url = Url::parse()) }

    // Mistake: `override` of no entry.
    fn lone_override(url: Url) -> Pool { Pool, override }

    // Mistake: `override` twice.
    fn double_override(url: Url) -> Pool { override override Pool }

    // Mistake: `invoke` of what cannot be called.
    fn invoked_value() { invoke value Url = Url }
}

fn main() {}
