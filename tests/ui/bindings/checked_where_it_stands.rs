use di_core::{provider, provider_set};

pub trait Store {}

// Mistake: the option names a trait that the type lacks; no injector lists it.
#[provider(bind = Store)]
struct Disk;

pub struct Memory;

// Mistake: the same in a set.
provider_set! { stores { bind Store = Memory } }

fn main() {}
