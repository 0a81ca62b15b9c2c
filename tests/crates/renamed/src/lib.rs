//! Knows di-core only as `wiring`, and re-exports it as a framework would.

pub use wiring;
use wiring::{Cleanup, Error, Factory, provider, provider_set};

/// The word that opens a line.
pub struct Greeting(pub &'static str);

/// Providers whose set is marked through the renamed path.
#[wiring::provider]
pub mod words {
    use super::{Cleanup, Greeting};

    #[wiring::provider]
    fn greeting() -> Result<(Greeting, Cleanup), String> {
        Ok((Greeting("hello"), Cleanup::default()))
    }
}

#[provider]
fn line(greeting: &Greeting, number: u8) -> String {
    format!("{} {number}", greeting.0)
}

provider_set! { pub providers { words, line } }

wiring::inject! {
    /// Greets each number that it is given.
    pub fn greeter() -> Result<(Factory<String, u8>, Cleanup), Error> { providers }
}

#[test]
fn a_renamed_dependency_works() {
    assert_eq!(greeter().unwrap().0.create(1), "hello 1");
}
