use std::sync::Arc;

use di_core::{inject, provider};

// Mistake: ten providers miss `Pool`.
struct Pool;

macro_rules! repositories {
    ($($name:ident)*) => {$(
        #[provider]
        struct $name { pool: Arc<Pool> }
    )*};
}

repositories!(Ads Carts Chats Files Jobs Mails Maps Orders Taxes Users);

#[provider]
struct App(
    Ads,
    Carts,
    Chats,
    Files,
    Jobs,
    Mails,
    Maps,
    Orders,
    Taxes,
    Users,
);

inject! {
    fn init_app() -> App { Ads, Carts, Chats, Files, Jobs, Mails, Maps, Orders, Taxes, Users, App }
}

fn main() {}
