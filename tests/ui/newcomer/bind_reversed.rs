use di_core::{inject, provider};

trait Store {}

#[provider]
struct Memory;

impl Store for Memory {}

inject! {
    // Mistake: the trait goes on the left.
    fn init_store() -> Box<dyn Store> { Memory, bind Memory = Store }
}

fn main() {}
