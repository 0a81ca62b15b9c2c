// Wire: MultipleArgsSameType
use di_core::{inject, provider};

struct Greeting(String);

// Mistake: `name` is the name of neither argument.
#[provider]
fn greeting(name: String) -> Greeting {
    Greeting(name)
}

inject! {
    fn init_greeting(first: String, last: String) -> Greeting { greeting }
}

fn main() {}
