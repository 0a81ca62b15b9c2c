// Wire: InterfaceValueDoesntImplement
use di_core::inject;

trait Store {}

struct Memory;

inject! {
    // Mistake: `Memory` does not implement `Store`.
    fn init_store() -> Box<dyn Store> { value Box<dyn Store> = Box::new(Memory) }
}

fn main() {}
