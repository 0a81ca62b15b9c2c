use di_core::{Cleanup, inject, provider};

struct Config;
struct Clock;
struct Pool;
struct DbError;

// Mistake: `Config` is missing.
#[provider]
struct Mailer {
    config: Config,
}

#[provider]
struct Users {
    orders: Box<Orders>,
}

// Mistake: a cycle.
#[provider]
struct Orders {
    users: Box<Users>,
}

#[provider]
fn system_clock() -> Clock {
    Clock
}

#[provider]
fn fake_clock() -> Clock {
    Clock
}

// Mistake: the injector is not async.
// Mistake: the injector returns no `Result`.
// Mistake: the injector returns no cleanup.
#[provider]
async fn open() -> Result<(Pool, Cleanup), DbError> {
    Ok((Pool, Cleanup::default()))
}

#[provider]
struct App {
    mailer: Mailer,
    users: Users,
    clock: Clock,
    pool: Pool,
}

inject! {
    fn init_app() -> App {
        Mailer, Users, Orders, open, App,
        // Mistake: a duplicate.
        system_clock, fake_clock,
    }
}

fn main() {}
