//! A provided `Box` that is taken both as its trait and as itself.

use di_core::{inject, provider};

trait Store {
    fn size(&self) -> u8;
}

#[derive(Clone)]
struct Memory(u8);

impl Store for Memory {
    fn size(&self) -> u8 {
        self.0
    }
}

#[provider]
fn memory() -> Box<Memory> {
    Box::new(Memory(7))
}

inject! {
    fn both() -> (Box<dyn Store>, Box<Memory>) { memory, bind Store = Memory }
}

#[test]
fn the_trait_object_is_a_boxed_clone() {
    let (store, memory) = both();
    assert_eq!((store.size(), memory.0), (7, 7));
}
