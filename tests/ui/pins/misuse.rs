use di_core::{inject, provider, provider_set};

pub struct Pool;
struct Clock;

#[provider(fields)]
struct Config {
    url: String,
}

#[provider]
fn replica() -> Pool {
    Pool
}

#[provider]
fn clock() -> Clock {
    Clock
}

#[provider]
pub struct Reports {
    pool: Pool,
}

#[provider]
struct Client {
    endpoint: String,
}

#[provider]
struct Users {
    pool: Pool,
}

provider_set! { reporting { Reports, replica } }

inject! {
    // Mistake: `Reports` has no `database`.
    fn unknown_parameter() -> Reports { Reports(database = replica) }

    // Mistake: one parameter is pinned twice.
    fn twice(primary: Pool) -> Reports { Reports(pool = replica, pool = primary) }

    // Mistake: two entries pin one parameter differently.
    fn conflicting(primary: Pool) -> Reports { Reports(pool = replica), Reports(pool = primary) }

    // Mistake: the source provides another type.
    fn other_type() -> Reports { Reports(pool = clock) }

    // Mistake: `Config` has no `address`.
    fn unknown_field(config: Config) -> Client { fields Config, Client(endpoint = Config.address) }

    // Mistake: a set has no parameters.
    fn on_a_set(primary: Pool) -> Reports { reporting(pool = primary) }

    // Mistake: a set is no source.
    fn from_a_set() -> Users { Users(pool = reporting) }

    // Mistake: a provider named only in a pin serves nobody else.
    fn only_pinned() -> (Reports, Users) { Reports(pool = replica), Users }
}

fn main() {}
