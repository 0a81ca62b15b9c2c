use di_core::provider;

struct Pool;
struct Clock;

trait Store {}

impl Store for Pool {}

// Mistake: `bind` on several values.
#[provider(bind = Store)]
fn pair() -> (Pool, Clock) {
    (Pool, Clock)
}

// Mistake: `bind` on what is the trait already.
#[provider(bind = Store)]
fn boxed() -> Box<dyn Store> {
    Box::new(Pool)
}

// Mistake: a decorator of several values.
#[provider(decorate)]
fn both(pool: Pool, clock: Clock) -> (Pool, Clock) {
    (pool, clock)
}

// Mistake: a module without providers.
#[provider]
mod empty {
    pub fn open() {}
}

#[provider]
impl Clock {
    // Mistake: a constant in a block.
    #[provider]
    const SYSTEM: Clock = Clock;

    #[provider]
    fn system() -> Self {
        Clock
    }
}

fn main() {}
