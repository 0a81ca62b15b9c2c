use di_core::{inject, provider};

macro_rules! services {
    ($($module:ident)*) => {$(
        #[provider]
        mod $module {
            use di_core::provider;

            #[provider]
            pub struct Service;
        }
    )*};
}

services!(ads auth billing cart chat feed files geo jobs mail maps news orders search tax users);

#[provider]
mod legacy {
    use di_core::provider;

    pub use super::mail::Service;

    #[provider]
    pub fn service() -> Service {
        Service
    }
}

#[provider]
struct App(
    ads::Service,
    auth::Service,
    billing::Service,
    cart::Service,
    chat::Service,
    feed::Service,
    files::Service,
    geo::Service,
    jobs::Service,
    mail::Service,
    maps::Service,
    news::Service,
    orders::Service,
    search::Service,
    tax::Service,
    users::Service,
);

inject! {
    // Mistake: of seventeen providers of a `Service`, two provide the same type.
    fn init_app() -> App {
        ads, auth, billing, cart, chat, feed, files, geo, jobs, legacy, mail, maps, news, orders,
        search, tax, users, App,
    }
}

fn main() {}
