use di_core::{inject, provider};

trait Store {
    type Key;
}

struct Memory;

impl Store for Memory {
    type Key = u8;
}

struct Cursor<T: Store>(T, T::Key);

#[provider]
fn first_key() -> <Memory as Store>::Key {
    0
}

// Mistake: `T::Key` does not name its trait.
#[provider]
fn cursor<T: Store>(store: T, key: T::Key) -> Cursor<T> {
    Cursor(store, key)
}

inject! { fn init(store: Memory) -> Cursor<Memory> { first_key, cursor } }

fn main() {}
