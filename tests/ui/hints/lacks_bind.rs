use std::sync::Arc;

use di_core::{inject, provider};

trait UserStore {}

struct SqlUserStore;

impl UserStore for SqlUserStore {}

#[provider]
struct Clock;

// Mistake: no `bind = UserStore`.
#[provider]
fn users() -> SqlUserStore {
    SqlUserStore
}

#[provider]
struct App {
    users: Arc<dyn UserStore>,
    clock: Clock,
}

inject! {
    fn init_app() -> App { users, Clock, App }
}

fn main() {}
