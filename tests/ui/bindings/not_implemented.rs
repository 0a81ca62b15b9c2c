// Wire: InterfaceBindingDoesntImplement
use di_core::{inject, provider};

trait Store {}

#[provider]
struct Memory;

inject! {
    // Mistake: `Memory` does not implement `Store`.
    fn init_store() -> Box<dyn Store> { Memory, bind Store = Memory }
}

fn main() {}
