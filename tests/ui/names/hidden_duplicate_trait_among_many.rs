use di_core::{inject, provider};

macro_rules! stores {
    ($($module:ident)*) => {$(
        #[provider]
        mod $module {
            use di_core::provider;

            pub trait Store {}

            #[provider(bind = Store)]
            pub struct Sql;

            impl Store for Sql {}
        }
    )*};
}

stores!(ads auth billing cart chat feed files geo jobs mail maps news);

#[provider]
mod legacy {
    use di_core::provider;

    pub use super::mail::Store;

    #[provider(bind = Store)]
    pub struct Spool;

    impl Store for Spool {}
}

#[provider]
struct App(
    Box<dyn ads::Store>,
    Box<dyn auth::Store>,
    Box<dyn billing::Store>,
    Box<dyn cart::Store>,
    Box<dyn chat::Store>,
    Box<dyn feed::Store>,
    Box<dyn files::Store>,
    Box<dyn geo::Store>,
    Box<dyn jobs::Store>,
    Box<dyn mail::Store>,
    Box<dyn maps::Store>,
    Box<dyn news::Store>,
);

inject! {
    // Mistake: of thirteen bindings of a `Store`, two bind the same trait.
    fn init_app() -> App {
        ads, auth, billing, cart, chat, feed, files, geo, jobs, legacy, mail, maps, news, App,
    }
}

fn main() {}
