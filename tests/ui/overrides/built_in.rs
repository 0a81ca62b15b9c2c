use di_core::{Lazy, inject};

struct Index;

inject! {
    // Mistake: the argument is used without it.
    fn init(index: Lazy<Index>) -> Lazy<Index> { override index }
}

fn main() {}
